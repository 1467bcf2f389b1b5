script_tests += {'suite': 'formats', 'name': 'frozen', 'script': files('test_frozen.py')}
script_tests += {'suite': 'formats', 'name': 'saved', 'script': files('test_saved.py'), 'timeout': 600}
