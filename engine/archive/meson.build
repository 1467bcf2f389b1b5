engine_deps += dependency('sqlite3', version: '>= 3.40', include_type: 'system')
engine_deps += dependency('pangocairo', include_type: 'system')

engine_sources += files(
  'archive.c',
  'batch.c',
  'connection.c',
  'documents.c',
  'pdf.c',
  'periods.c',
  'printer.c',
  'reading.c',
  'recorders.c',
  'recording.c',
  'schema.c',
  'service.c',
  'state-folder.c',
  'statistics.c',
  'summaries.c',
  'template-fill.c',
  'template-parse.c',
  'trend.c',
  'undo.c',
  'writer.c',
)
