ui_sources += files(
  'kl-dialogs.c',
  'kl-snapshot-dialog.c',
)
