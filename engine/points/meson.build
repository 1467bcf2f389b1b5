engine_sources += files(
  'attribute.c',
  'point.c',
)
