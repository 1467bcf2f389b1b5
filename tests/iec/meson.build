c_tests += {'suite': 'iec', 'name': 'language', 'sources': case_runner, 'args': ['tests/iec/language']}
c_tests += {'suite': 'iec', 'name': 'damage', 'sources': files('damage.c')}
script_tests += {'suite': 'iec', 'name': 'random-programs', 'script': files('test_random_programs.py')}
