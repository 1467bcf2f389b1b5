engine_sources += files(
  'bud-core.c',
  'bud2.c',
  'bud3.c',
)
