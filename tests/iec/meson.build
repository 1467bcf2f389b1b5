c_tests += {'suite': 'iec', 'name': 'language', 'sources': case_runner, 'args': ['tests/iec/language']}
c_tests += {'suite': 'iec', 'name': 'damage', 'sources': files('damage.c')}
c_tests += {
  'suite': 'iec',
  'name': 'tools',
  'sources': files('tools.c', '../debug/desk.c', '../diagram/geometry.c'),
}
script_tests += {'suite': 'iec', 'name': 'random-programs', 'script': files('test_random_programs.py')}
c_tests += {'suite': 'iec', 'name': 'library', 'sources': case_runner, 'args': ['tests/iec/library']}
script_tests += {'suite': 'iec', 'name': 'properties', 'script': files('test_properties.py')}
script_tests += {'suite': 'iec', 'name': 'projects', 'script': files('test_projects.py')}
script_tests += {'suite': 'iec', 'name': 'plcopen', 'script': files('test_plcopen.py')}
