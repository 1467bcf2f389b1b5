libmodbus_dep = dependency('libmodbus',
  version: '>= 3.1.6',
  required: get_option('modbus'),
  include_type: 'system',
)
if libmodbus_dep.found()
  # What needs no host, and is also tested alone.
  modbus_pure_sources = files('blocks.c', 'place.c', 'request.c')
  drivers += {'modbus': {
    'sources': modbus_pure_sources + files(
      'device.c',
      'driver.c',
      'line.c',
      'map.c',
      'poller.c',
      'server.c',
      'tables.c',
    ),
    'decoders': modbus_pure_sources,
    'dependencies': [libmodbus_dep, gio_dep, math_dep],
  }}
endif
