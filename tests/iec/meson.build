c_tests += {'suite': 'iec', 'name': 'language', 'sources': case_runner, 'args': ['tests/iec/language']}
