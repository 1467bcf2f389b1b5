engine_sources += files(
  'attribute.c',
  'database.c',
  'point-table.c',
  'point.c',
  'profile.c',
  'sensor-coefficients.c',
  'sensor-curve.c',
  'sensor-types.c',
  'sensor.c',
)
