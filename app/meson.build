cli_sources = files(
  'cli/attempts.c',
  'cli/check.c',
  'cli/cli.c',
  'cli/debug-breaks.c',
  'cli/debug-changes.c',
  'cli/debug-chronicle.c',
  'cli/debug-commands.c',
  'cli/debug-motion.c',
  'cli/debug-places.c',
  'cli/debug-values.c',
  'cli/debug-words.c',
  'cli/debug.c',
  'cli/drivers.c',
  'cli/functions-json.c',
  'cli/functions.c',
  'cli/hardware.c',
  'cli/import.c',
  'cli/job.c',
  'cli/monitor.c',
  'cli/new.c',
  'cli/output.c',
  'cli/recorder.c',
  'cli/render-mimic.c',
  'cli/render.c',
  'cli/run-options.c',
  'cli/run.c',
  'cli/state-files.c',
  'cli/status-line.c',
  'cli/stimuli.c',
  'cli/test-report.c',
  'cli/test.c',
)
cli_deps = [simio_dep, dependency('json-glib-1.0', include_type: 'system')]
cli_dep = declare_dependency(
  link_with: static_library('cli', cli_sources, dependencies: cli_deps),
  dependencies: cli_deps,
)
klapan = executable('klapan', 'klapan.c', dependencies: cli_dep, install: true)

if have_studio
  klapan_studio = executable('klapan-studio', 'klapan-studio.c',
    dependencies: ui_dep,
    install: true,
    install_tag: 'studio',
  )
endif

alias_target('drivers', klapan, driver_modules)
