foreach name : ['check-values', 'limits']
  c_tests += {'suite': 'kaskad', 'name': 'gas-' + name, 'sources': files(name + '.c', 'block.c')}
endforeach
c_tests += {'suite': 'kaskad', 'name': 'gas-calls', 'sources': case_runner, 'args': ['tests/kaskad/gas']}
