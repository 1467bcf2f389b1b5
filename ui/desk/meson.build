ui_sources += files(
  'kl-attempt-panel.c',
  'kl-desk-bar.c',
  'kl-desk-list.c',
  'kl-desk-rows.c',
  'kl-desk-window.c',
  'kl-desk.c',
  'kl-fault-form.c',
  'kl-fault-plan.c',
)
