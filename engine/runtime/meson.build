engine_sources += files(
  'entries.c',
  'host.c',
  'journal.c',
  'pacer.c',
  'replay.c',
  'resume.c',
  'runtime.c',
)
