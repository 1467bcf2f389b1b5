c_tests += {
  'suite': 'drivers',
  'name': 'iec104-protocol',
  'sources': files('protocol.c') + iec104_protocol,
}
script_tests += {
  'suite': 'drivers',
  'name': 'iec104',
  'script': files('test_iec104.py'),
  'timeout': 600,
}
