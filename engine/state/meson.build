engine_sources += files(
  'carrier.c',
  'carry-over.c',
  'container.c',
  'digest.c',
  'map-calls.c',
  'map.c',
  'matching.c',
  'online-change.c',
  'replay.c',
  'run-record.c',
  'snapshot-file.c',
  'snapshot.c',
)
