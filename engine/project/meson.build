engine_sources += files(
  'build.c',
  'edit.c',
  'inputs.c',
  'project.c',
)
