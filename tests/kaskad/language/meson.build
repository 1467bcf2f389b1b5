c_tests += {'suite': 'kaskad', 'name': 'language', 'sources': case_runner, 'args': ['tests/kaskad/language']}
