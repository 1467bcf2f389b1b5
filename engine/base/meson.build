engine_sources += files(
  'error.c',
)

engine_sources += files('i18n.c')
