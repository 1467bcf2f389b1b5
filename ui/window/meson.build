ui_sources += files(
  'kl-application.c',
  'kl-dialogs.c',
  'kl-link-list.c',
  'kl-run-bar.c',
  'kl-saving.c',
  'kl-table-files.c',
  'kl-tabs.c',
  'kl-welcome.c',
  'kl-window-actions.c',
  'kl-window-keys.c',
  'kl-window.c',
  'kl-workbench.c',
)
