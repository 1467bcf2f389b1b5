engine_sources += files(
  'gas.c',
)
