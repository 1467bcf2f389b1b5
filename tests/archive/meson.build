c_tests += {'suite': 'archive', 'name': 'store', 'sources': files('store.c')}
c_tests += {'suite': 'archive', 'name': 'recording', 'sources': files('recording.c')}

executable('bench-archive', files('../bench/archive.c'),
  dependencies: support_dep,
  build_by_default: false,
)
