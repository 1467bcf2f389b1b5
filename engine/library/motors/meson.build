engine_sources += files(
  'bud2.c',
  'bud3.c',
)
