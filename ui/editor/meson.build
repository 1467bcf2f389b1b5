ui_sources += files(
  'kl-completion.c',
  'kl-coverage-gutter.c',
  'kl-editor.c',
  'kl-gutter.c',
  'kl-instance-button.c',
  'kl-line-notes.c',
  'kl-search-bar.c',
  'kl-source-view.c',
  'kl-text-views.c',
)
