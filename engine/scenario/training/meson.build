engine_sources += files(
  'attempt-writer.c',
  'attempts.c',
  'coach.c',
  'debrief.c',
  'exercise-read.c',
  'exercise.c',
  'play.c',
  'pulses.c',
  'referee-status.c',
  'referee.c',
  'rule-read.c',
  'standing.c',
)
