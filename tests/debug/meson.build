foreach name : ['breakpoints', 'expressions', 'forces', 'history', 'names', 'probe', 'walks', 'why']
  c_tests += {'suite': 'debug', 'name': name, 'sources': files(name + '.c', 'archives.c', 'desk.c')}
endforeach

executable('bench-history', files('../bench/history.c'),
  dependencies: support_dep,
  build_by_default: false,
)

executable('bench-soak', files('../bench/soak.c', '../bench/soak-audit.c', '../bench/soak-shifts.c'),
  dependencies: support_dep,
  build_by_default: false,
)
