engine_sources += files(
  'call.c',
  'catalogue.c',
  'function.c',
)
