foreach name : ['carrying', 'files', 'online']
  c_tests += {'suite': 'state', 'name': name, 'sources': files(name + '.c', 'stand.c')}
endforeach
