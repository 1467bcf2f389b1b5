c_tests += {'suite': 'diagram', 'name': 'layout', 'sources': files('layout.c', 'geometry.c')}
c_tests += {'suite': 'diagram', 'name': 'text', 'sources': files('text.c', 'geometry.c')}
c_tests += {'suite': 'diagram', 'name': 'index', 'sources': files('index.c')}
c_tests += {'suite': 'diagram', 'name': 'paint', 'sources': files('paint.c', 'sketch.c')}
c_tests += {
  'suite': 'diagram',
  'name': 'from-diagram',
  'sources': files('from-diagram.c', 'geometry.c', 'sketch.c'),
}

executable('bench-diagram', files('../bench/diagram.c', 'sketch.c'),
  dependencies: support_dep,
  build_by_default: false,
)
c_tests += {'suite': 'diagram', 'name': 'edit', 'sources': files('edit.c', 'editing.c', 'geometry.c')}
c_tests += {'suite': 'diagram', 'name': 'edit-files', 'sources': files('edit-files.c', 'editing.c')}
if have_studio
  c_tests += {
    'suite': 'diagram',
    'name': 'edit-random',
    'sources': files('edit-random.c', 'editing.c'),
    'dependencies': ui_dep,
  }
endif
