ui_sources += files(
  'kl-build.c',
  'kl-document.c',
  'kl-examples.c',
  'kl-line-map.c',
  'kl-link.c',
  'kl-marks.c',
  'kl-preferences.c',
  'kl-runner.c',
  'kl-symbol.c',
  'kl-workspace.c',
)
