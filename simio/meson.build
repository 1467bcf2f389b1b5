simio_sources = files(
  'plant/configure.c',
  'plant/failure.c',
  'plant/instruments.c',
  'plant/model-memory.c',
  'plant/model.c',
  'plant/motors.c',
  'plant/piping.c',
  'plant/plant.c',
  'plant/process.c',
  'plant/signals.c',
  'plant/solver.c',
  'plant/valves.c',
  'plant/vessels.c',
  'sim/configure.c',
  'sim/counter-boards.c',
  'sim/generator.c',
  'sim/hart-bus.c',
  'sim/hart-device.c',
  'sim/sim.c',
  'sim/world.c',
)

subdir('drivers')

simio_deps = [engine_dep, driver_header_dep, dependency('gmodule-no-export-2.0', include_type: 'system')]
simio_dep = declare_dependency(
  link_with: static_library('simio', simio_sources,
    c_args: '-DKL_DRIVERDIR="@0@"'.format(get_option('prefix') / driver_folder),
    dependencies: simio_deps,
  ),
  dependencies: simio_deps,
)
