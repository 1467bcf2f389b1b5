c_tests += {'suite': 'diagram', 'name': 'layout', 'sources': files('layout.c', 'geometry.c')}
