foreach name : [
  'damage',
  'debugging',
  'library',
  'mistakes',
  'random_diagrams',
  'rules',
  'snapshots',
  'spellings',
]
  script_tests += {'suite': 'fbd', 'name': name, 'script': files('test_@0@.py'.format(name))}
endforeach
