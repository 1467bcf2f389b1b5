engine_sources += files(
  'breakpoint.c',
  'coverage.c',
  'debugger.c',
  'expression-parse.c',
  'expression.c',
  'history.c',
  'report.c',
  'reporter.c',
  'session.c',
  'stops.c',
  'travel.c',
  'why.c',
)
