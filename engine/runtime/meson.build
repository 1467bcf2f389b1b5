engine_sources += files(
  'host.c',
  'journal.c',
  'pacer.c',
  'runtime.c',
)
