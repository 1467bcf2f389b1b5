if not have_studio
  subdir_done()
endif

foreach name : ['bench', 'workspace']
  c_tests += {
    'suite': 'ui',
    'name': name,
    'sources': files(name + '.c'),
    'dependencies': ui_dep,
  }
endforeach

foreach name : ['trend', 'run-model', 'panels']
  c_tests += {
    'suite': 'ui',
    'name': name,
    'sources': files(name + '.c', 'run-bench.c'),
    'dependencies': ui_dep,
    'window': name == 'panels',
  }
endforeach

c_tests += {
  'suite': 'ui',
  'name': 'sheet',
  'sources': files('sheet.c'),
  'dependencies': ui_dep,
}
