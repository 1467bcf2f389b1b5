engine_sources += files(
  'attribute.c',
  'point-table.c',
  'point.c',
)
