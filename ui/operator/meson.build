ui_sources += files(
  'kl-operator-window.c',
)
