c_tests += {
  'suite': 'equipment',
  'name': 'valve-cases',
  'sources': case_runner,
  'args': ['tests/equipment/valves'],
}
foreach name : ['closed-loop', 'invariants']
  c_tests += {'suite': 'equipment', 'name': 'valve-' + name, 'sources': files(name + '.c')}
endforeach
