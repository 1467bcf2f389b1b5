c_tests += {'suite': 'tools', 'name': 'case-runner', 'sources': files('case-runner.c')}
script_tests += {'suite': 'tools', 'name': 'summary', 'script': files('test_summary.py')}
script_tests += {'suite': 'tools', 'name': 'library-docs', 'script': files('test_library_docs.py')}
script_tests += {'suite': 'tools', 'name': 'structure', 'script': files('test_structure.py')}
