foreach name : ['debugging', 'mistakes', 'random_diagrams', 'rules', 'snapshots']
  script_tests += {'suite': 'fbd', 'name': name, 'script': files('test_@0@.py'.format(name))}
endforeach
