foreach name : ['configure', 'drives', 'faults', 'piping', 'process']
  c_tests += {'suite': 'plant', 'name': name, 'sources': files(name + '.c')}
endforeach
