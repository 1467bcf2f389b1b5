ui_sources += files(
  'kl-mimic-draft.c',
  'kl-mimic-drafting.c',
  'kl-mimic-form.c',
  'kl-mimic-hand.c',
  'kl-mimic-tab-commands.c',
  'kl-mimic-tab-paint.c',
  'kl-mimic-tab-pointer.c',
  'kl-mimic-tab.c',
)
