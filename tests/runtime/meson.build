foreach name : ['debugger', 'runtime', 'session']
  c_tests += {'suite': 'runtime', 'name': name, 'sources': files(name + '.c')}
endforeach
