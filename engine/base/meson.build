engine_deps += dependency('libxml-2.0', include_type: 'system')

install_folders = configuration_data()
install_folders.set_quoted('KL_BINDIR', get_option('prefix') / get_option('bindir'))
install_folders.set_quoted('KL_EXAMPLEDIR', get_option('prefix') / example_folder)
configure_file(output: 'install-folders.h', configuration: install_folders)

engine_sources += files(
  'arena.c',
  'code-page.c',
  'diagnostics-format.c',
  'diagnostics.c',
  'error.c',
  'event.c',
  'forces.c',
  'format.c',
  'i18n.c',
  'iec-text.c',
  'image.c',
  'installation.c',
  'memory.c',
  'name.c',
  'number.c',
  'operator.c',
  'path.c',
  'pid.c',
  'platform.c',
  'service.c',
  'source-file.c',
  'source.c',
  'status.c',
  'table.c',
  'text-file.c',
  'text.c',
  'time.c',
  'type.c',
  'value-show.c',
  'value-text.c',
  'value.c',
  'xml-rules.c',
  'xml.c',
)
