ui_sources += files(
  'kl-canvas-input.c',
  'kl-canvas-overview.c',
  'kl-canvas.c',
  'kl-diagram-picture.c',
  'kl-diagram-tab-debug.c',
  'kl-diagram-tab-input.c',
  'kl-diagram-tab-path.c',
  'kl-diagram-tab-search.c',
  'kl-diagram-tab.c',
  'kl-diagram-tip.c',
  'kl-drawing-selection.c',
  'kl-drawing.c',
  'kl-live-diagram.c',
  'kl-prober.c',
)

# The editor.
ui_sources += files(
  'kl-diagram-editor-commands.c',
  'kl-diagram-editor-keys.c',
  'kl-diagram-editor-menus.c',
  'kl-diagram-editor-overlay.c',
  'kl-diagram-editor-pointer.c',
  'kl-diagram-editor-prompts.c',
  'kl-diagram-editor.c',
  'kl-diagram-variables.c',
  'kl-drafting.c',
  'kl-stencil-list.c',
  'kl-stencil.c',
)
