fuzz_sources = files(
  'console.c',
  'mutate.c',
  'programs.c',
  'projects.c',
  'seeds.c',
  'stored.c',
  'target.c',
  'training.c',
  'typed.c',
  'workbench.c',
)
fuzz_args = []
foreach name, driver : drivers
  fuzz_sources += [files(name + '.c'), driver['decoders']]
  fuzz_args += '-DKL_HAS_' + name.to_upper()
endforeach

fuzz_dep = declare_dependency(
  link_with: static_library('fuzz', fuzz_sources,
    c_args: fuzz_args,
    dependencies: [support_dep, cli_dep],
  ),
  dependencies: [support_dep, cli_dep],
)
c_tests += {'suite': 'fuzz', 'name': 'seeded', 'sources': files('seeded.c'), 'dependencies': fuzz_dep}

# Only Clang has libFuzzer; elsewhere this is just compiled, so that it cannot rot.
guided = static_library('guided', 'guided.c', dependencies: fuzz_dep)
if cc.get_id() == 'clang'
  executable('fuzz-guided',
    link_whole: guided,
    link_args: '-fsanitize=fuzzer',
    dependencies: fuzz_dep,
    build_by_default: false,
  )
endif
