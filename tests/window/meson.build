if not have_studio
  subdir_done()
endif

driver_deps = [ui_dep, support_dep, dependency('gtk4-x11', include_type: 'system')]
driver_dep = declare_dependency(
  link_with: static_library('driver', 'controls.c', 'driver.c', dependencies: driver_deps),
  dependencies: driver_deps,
)

foreach name : ['bench', 'debugging', 'desk', 'diagrams', 'drawing', 'editing', 'events', 'forcing',
                'history', 'iec', 'kaskad', 'mimic-editor', 'operator', 'plant', 'scenarios', 'state',
                'sturdiness', 'table', 'training', 'trend']
  c_tests += {
    'suite': 'window',
    'name': name,
    'sources': files(name + '.c'),
    'dependencies': driver_dep,
    'window': true,
    'timeout': 600,
  }
endforeach

c_tests += {
  'suite': 'window',
  'name': 'hardware',
  'sources': [files('hardware.c'), echo_project],
  'dependencies': driver_dep,
  'window': true,
  'timeout': 600,
}
