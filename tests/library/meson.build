c_tests += {'suite': 'library', 'name': 'cases', 'sources': case_runner, 'args': ['tests/library']}
foreach name : ['descriptors', 'hart-frames', 'hostile', 'pid', 'time']
  c_tests += {'suite': 'library', 'name': name, 'sources': files(name + '.c')}
endforeach
script_tests += {'suite': 'library', 'name': 'properties', 'script': files('test_properties.py')}
