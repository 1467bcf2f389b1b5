script_tests += {'suite': 'drivers', 'name': 'exchange', 'script': files('test_exchange.py')}
c_tests += {'suite': 'drivers', 'name': 'exchange-data',
  'sources': files('data.c', '../../../simio/drivers/exchange/data.c'),
  'dependencies': driver_header_dep,
}
