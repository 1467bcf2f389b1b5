ui_sources += files(
  'kl-table-cell.c',
  'kl-table-form.c',
  'kl-table-grid.c',
  'kl-table-reading.c',
  'kl-table-tab.c',
)
