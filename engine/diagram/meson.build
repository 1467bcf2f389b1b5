engine_sources += files(
  'measure.c',
  'scene.c',
)
