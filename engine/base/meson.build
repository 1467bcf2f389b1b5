engine_sources += files(
  'diagnostics-format.c',
  'diagnostics.c',
  'error.c',
  'event.c',
  'image.c',
  'name.c',
  'operator.c',
  'platform.c',
  'source.c',
  'type.c',
  'value-text.c',
  'value.c',
)

engine_sources += files('i18n.c')
