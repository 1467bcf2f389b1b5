if not have_studio
  subdir_done()
endif

foreach name : ['bench', 'mimic-draft', 'workspace']
  c_tests += {
    'suite': 'ui',
    'name': name,
    'sources': files(name + '.c'),
    'dependencies': ui_dep,
  }
endforeach

foreach name : ['debugging', 'desk', 'events', 'history', 'trend', 'trend-archive', 'run-model',
                'plant', 'panels', 'training', 'work']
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

test_needs += shared_module('echo', 'echo.c',
  name_prefix: '',
  link_args: module_link_args,
  dependencies: driver_header_dep,
  include_directories: root_include,
)
echo_project = files('echo-project.c')
c_tests += {
  'suite': 'ui',
  'name': 'hardware',
  'sources': [files('hardware.c', 'run-bench.c'), echo_project],
  'dependencies': ui_dep,
}

# For ./dev bench.
executable('bench-trend', '../bench/trend.c', dependencies: ui_dep, build_by_default: false)
