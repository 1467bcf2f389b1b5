if not have_studio
  subdir_done()
endif

foreach name : ['bench', 'debugging', 'diagrams', 'drawing', 'editing', 'events', 'forcing',
                'history', 'kaskad', 'plant', 'scenarios', 'state', 'table', 'trend']
  c_tests += {
    'suite': 'window',
    'name': name,
    'sources': files(name + '.c', 'driver.c'),
    'dependencies': [ui_dep, dependency('gtk4-x11', include_type: 'system')],
    'window': true,
    'timeout': 600,
  }
endforeach
