c_tests += {'suite': 'diagram', 'name': 'layout', 'sources': files('layout.c', 'geometry.c')}
c_tests += {'suite': 'diagram', 'name': 'text', 'sources': files('text.c', 'geometry.c')}
