# The run model and what it feeds need no display.
ui_sources += files(
  '../model/kl-axis.c',
  '../model/kl-display.c',
  '../model/kl-event-list.c',
  '../model/kl-generator-form.c',
  '../model/kl-history.c',
  '../model/kl-io-list.c',
  '../model/kl-run-model-inputs.c',
  '../model/kl-run-model.c',
  '../model/kl-stimuli.c',
  '../model/kl-trend.c',
  '../model/kl-watch-list.c',
  'kl-passport-strip.c',
  'kl-state-badge.c',
)

ui_sources += files(
  'kl-checked-entry.c',
  'kl-event-panel.c',
  'kl-event-row.c',
  'kl-generator-popover.c',
  'kl-io-panel.c',
  'kl-live-row.c',
  'kl-panel.c',
  'kl-parts.c',
  'kl-pen-row.c',
  'kl-slider.c',
  'kl-speed.c',
  'kl-stack-panel.c',
  'kl-transmitter-row.c',
  'kl-trend-panel.c',
  'kl-trend-plot.c',
  'kl-variable-row.c',
  'kl-watch-panel.c',
  'kl-watch-row.c',
)

ui_sources += gnome.compile_resources('kl-panels-resources', 'panels.gresource.xml',
  c_name: 'kl_panels',
)
