ui_sources += files(
  'kl-attempt-list.c',
  'kl-debrief-story.c',
  'kl-debrief-window.c',
  'kl-exercise-chooser.c',
  'kl-replay-bar.c',
  'kl-replay-mimics.c',
  'kl-task-list.c',
  'kl-trainee-pane.c',
  'kl-training-parts.c',
)
