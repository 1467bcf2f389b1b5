script_tests += {'suite': 'drivers', 'name': 'hart', 'script': files('test_hart.py')}
c_tests += {'suite': 'drivers', 'name': 'hart-frame',
  'sources': files('frame.c', '../../../simio/drivers/hart/frame.c'),
  'dependencies': driver_header_dep,
}
