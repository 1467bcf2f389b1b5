engine_sources += files(
  'files.c',
  'line-coverage.c',
  'read-step.c',
  'read.c',
  'record.c',
  'stepper.c',
  'suite.c',
  'verdict.c',
  'words.c',
)

subdir('training')
