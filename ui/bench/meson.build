ui_sources += files(
  'kl-bench-block.c',
  'kl-bench-call.c',
  'kl-bench-details.c',
  'kl-bench-diagram.c',
  'kl-bench-events.c',
  'kl-bench-parts.c',
  'kl-bench-text.c',
  'kl-bench-window.c',
  'kl-bench.c',
  'kl-library-list.c',
  'kl-library-search.c',
)
