c_tests += {'suite': 'lang', 'name': 'cases', 'sources': case_runner, 'args': ['tests/lang']}
c_tests += {'suite': 'lang', 'name': 'diagnostics', 'sources': files('diagnostics.c')}
c_tests += {'suite': 'lang', 'name': 'words', 'sources': files('words.c')}
script_tests += {'suite': 'lang', 'name': 'random', 'script': files('test_random_programs.py')}
