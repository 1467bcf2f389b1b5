engine_sources += files(
  'emit.c',
  'find-stops.c',
  'generate-call.c',
  'generate-case.c',
  'generate-element.c',
  'generate-expression.c',
  'generate-loop.c',
  'generate.c',
  'instances.c',
  'layout.c',
  'link.c',
  'listed.c',
  'lookup.c',
  'machine.c',
  'place-name.c',
  'program.c',
  'retained.c',
  'services.c',
  'tied.c',
  'writes.c',
)

# With a sanitizer's checks in each of its handlers, optimising it takes more than ten minutes.
interpreter = static_library('interpreter', 'interpreter.c',
  c_args: get_option('b_sanitize') != 'none' ? ['-O0'] : [],
  dependencies: engine_deps,
  include_directories: root_include,
)
