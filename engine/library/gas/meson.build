engine_sources += files(
  'compressibility.c',
  'corrections.c',
  'devices.c',
  'flow.c',
  'gas.c',
  'properties.c',
)
