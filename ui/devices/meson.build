ui_sources += files(
  'kl-devices-window.c',
  'kl-hardware-banner.c',
  'kl-link-page.c',
  'kl-link-text.c',
  'kl-settings-form.c',
)
