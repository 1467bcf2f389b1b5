foreach name : ['configure', 'generators', 'hart']
  c_tests += {'suite': 'sim', 'name': name, 'sources': files(name + '.c')}
endforeach
