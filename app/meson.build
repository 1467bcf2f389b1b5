klapan = executable('klapan',
  'klapan.c',
  'cli/check.c',
  'cli/cli.c',
  'cli/functions-json.c',
  'cli/functions.c',
  'cli/job.c',
  'cli/new.c',
  'cli/output.c',
  'cli/recorder.c',
  'cli/run-options.c',
  'cli/run.c',
  'cli/stimuli.c',
  'cli/test-report.c',
  'cli/test.c',
  dependencies: [simio_dep, dependency('json-glib-1.0', include_type: 'system')],
  install: true,
)

if have_studio
  klapan_studio = executable('klapan-studio', 'klapan-studio.c',
    dependencies: ui_dep,
    install: true,
  )
endif
