engine_sources += files(
  'buz.c',
  'fzadv.c',
  'fzadv2.c',
)
