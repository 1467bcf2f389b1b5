c_tests += {'suite': 'projects', 'name': 'tank', 'sources': files('tank.c')}
