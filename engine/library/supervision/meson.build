engine_sources += files(
  'running-hours.c',
  'sequence.c',
  'standby.c',
  'voting.c',
)
