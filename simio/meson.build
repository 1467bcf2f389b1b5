simio_sources = files(
  'sim/configure.c',
  'sim/counter-boards.c',
  'sim/generator.c',
  'sim/hart-bus.c',
  'sim/hart-device.c',
  'sim/sim.c',
)

simio_dep = declare_dependency(
  link_with: static_library('simio', simio_sources, dependencies: engine_dep),
  dependencies: engine_dep,
)
