ui_sources += files(
  'kl-canvas-input.c',
  'kl-canvas.c',
  'kl-diagram-tab.c',
  'kl-drawing.c',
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
