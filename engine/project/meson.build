engine_sources += files(
  'build.c',
  'document.c',
  'edit.c',
  'examples.c',
  'folders.c',
  'inputs.c',
  'period.c',
  'program-list.c',
  'project.c',
)
