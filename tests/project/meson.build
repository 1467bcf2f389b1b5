foreach name : ['point-table']
  c_tests += {'suite': 'project', 'name': name, 'sources': files(name + '.c')}
endforeach
