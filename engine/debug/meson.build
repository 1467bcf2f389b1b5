engine_sources += files(
  'debugger.c',
  'report.c',
  'reporter.c',
  'session.c',
)
