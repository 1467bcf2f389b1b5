if not have_studio
  subdir_done()
endif

c_tests += {
  'suite': 'ui',
  'name': 'workspace',
  'sources': files('workspace.c'),
  'dependencies': ui_dep,
}

foreach name : ['trend', 'run-model', 'panels']
  c_tests += {
    'suite': 'ui',
    'name': name,
    'sources': files(name + '.c', 'run-bench.c'),
    'dependencies': ui_dep,
    'window': name == 'panels',
  }
endforeach
