engine_sources += files(
  'layout.c',
  'maze.c',
  'measure.c',
  'network.c',
  'obstacles.c',
  'route.c',
  'scene.c',
)
