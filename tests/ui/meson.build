if not have_studio
  subdir_done()
endif

c_tests += {
  'suite': 'ui',
  'name': 'workspace',
  'sources': files('workspace.c'),
  'dependencies': ui_dep,
}
