script_tests += {'suite': 'docs', 'name': 'manual', 'script': files('test_manual.py')}
