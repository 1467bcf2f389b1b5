ui_sources += files(
  'kl-canvas-input.c',
  'kl-canvas.c',
  'kl-diagram-tab.c',
  'kl-drawing.c',
)
