c_tests += {'suite': 'kaskad', 'name': 'language', 'sources': case_runner, 'args': ['tests/kaskad/language']}

foreach name : ['expressions', 'projects']
  script_tests += {'suite': 'kaskad', 'name': name, 'script': files('test_' + name + '.py')}
endforeach
