engine_sources += files(
  'conversions.c',
  'dates.c',
  'local-time.c',
  'maths.c',
  'points.c',
  'schedules.c',
  'selection.c',
  'signals.c',
  'stopwatch.c',
  'system.c',
)
