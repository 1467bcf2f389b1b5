engine_deps += dependency('sqlite3', version: '>= 3.40', include_type: 'system')

engine_sources += files(
  'archive.c',
  'batch.c',
  'connection.c',
  'periods.c',
  'reading.c',
  'recorders.c',
  'recording.c',
  'schema.c',
  'service.c',
  'statistics.c',
  'summaries.c',
  'trend.c',
  'writer.c',
)
