engine_sources += files(
  'calendar.c',
  'call.c',
  'catalogue.c',
  'comparisons.c',
  'conversions.c',
  'dynamics.c',
  'function.c',
  'hart.c',
  'maths.c',
  'messages.c',
  'timers.c',
)
