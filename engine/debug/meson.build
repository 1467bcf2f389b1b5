engine_sources += files(
  'debugger.c',
  'recorder.c',
  'report.c',
  'session.c',
)
