engine_sources += files(
  'build.c',
  'edit.c',
  'inputs.c',
  'program-list.c',
  'project.c',
)
