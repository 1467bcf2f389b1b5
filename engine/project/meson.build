engine_deps += dependency('libxml-2.0', include_type: 'system')

engine_sources += files(
  'build.c',
  'edit.c',
  'inputs.c',
  'path.c',
  'project.c',
  'xml.c',
)
