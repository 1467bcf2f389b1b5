engine_sources += files(
  'journal.c',
  'pacer.c',
  'runtime.c',
)
