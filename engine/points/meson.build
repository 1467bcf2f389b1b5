engine_sources += files(
  'attribute.c',
  'database.c',
  'point-table.c',
  'point.c',
)
