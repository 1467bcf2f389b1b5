c_tests += {'suite': 'kaskad', 'name': 'library', 'sources': case_runner, 'args': ['tests/kaskad/library']}
script_tests += {'suite': 'kaskad', 'name': 'dates', 'script': files('test_dates.py')}
