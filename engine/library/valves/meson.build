engine_sources += files(
  'buz.c',
  'drive.c',
  'fzadv.c',
  'fzadv2-logic.c',
  'fzadv2.c',
  'valve.c',
)
