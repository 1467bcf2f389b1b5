test_needs += klapan

foreach name : ['commands', 'controller', 'documents', 'events', 'faults', 'import', 'render', 'run', 'samples']
  script_tests += {'suite': 'cli', 'name': name, 'script': files('test_@0@.py'.format(name))}
endforeach

script_tests += {'suite': 'debug', 'name': 'terminal', 'script': files('test_debug.py')}
script_tests += {'suite': 'state', 'name': 'cli', 'script': files('test_snapshots.py')}
script_tests += {'suite': 'kaskad', 'name': 'points', 'script': files('test_points.py')}

foreach name : ['recorders', 'state']
  script_tests += {'suite': 'archive', 'name': name, 'script': files('test_' + name + '.py')}
endforeach
script_tests += {'suite': 'mimic', 'name': 'cli', 'script': files('test_mimics.py')}
script_tests += {'suite': 'iec', 'name': 'debugging', 'script': files('test_iec_debug.py')}
script_tests += {'suite': 'cli', 'name': 'limits', 'script': files('test_limits.py'), 'timeout': 600}
