engine_sources += files(
  'build.c',
  'edit.c',
  'examples.c',
  'inputs.c',
  'period.c',
  'program-list.c',
  'project.c',
)
