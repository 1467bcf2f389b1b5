engine_sources += files(
  'emit.c',
  'generate-call.c',
  'generate-expression.c',
  'generate.c',
  'interpreter.c',
  'layout.c',
  'link.c',
  'listed.c',
  'lookup.c',
  'machine.c',
  'program.c',
  'services.c',
)
