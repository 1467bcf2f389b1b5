engine_sources += files(
  'links-setup.c',
  'links.c',
)
