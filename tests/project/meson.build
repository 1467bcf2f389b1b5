foreach name : ['point-table', 'project']
  c_tests += {'suite': 'project', 'name': name, 'sources': files(name + '.c')}
endforeach
