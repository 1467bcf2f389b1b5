c_tests += {
  'suite': 'equipment',
  'name': 'supervision-cases',
  'sources': case_runner,
  'args': ['tests/equipment/supervision'],
}
foreach name : ['closed-loop', 'properties']
  c_tests += {'suite': 'equipment', 'name': 'supervision-' + name, 'sources': files(name + '.c')}
endforeach
