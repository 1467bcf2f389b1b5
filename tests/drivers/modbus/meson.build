c_tests += {
  'suite': 'drivers',
  'name': 'modbus-frames',
  'sources': files('frames.c') + modbus_pure_sources,
}
foreach name : ['device', 'server', 'station']
  script_tests += {
    'suite': 'drivers',
    'name': 'modbus-' + name,
    'script': files(f'test_@name@.py'),
    'timeout': 600,
  }
endforeach
