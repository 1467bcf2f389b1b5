engine_sources += files(
  'scene.c',
)
