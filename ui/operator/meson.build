ui_sources += files(
  'kl-alarm-banner.c',
  'kl-alarm-row.c',
  'kl-faceplate-card.c',
  'kl-mimic-view.c',
  'kl-operator-window.c',
  'kl-page-tabs.c',
  'kl-priority-mark.c',
  'kl-station-alarms.c',
  'kl-station.c',
)
