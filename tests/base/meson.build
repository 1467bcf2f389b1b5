foreach name : ['format', 'number', 'table', 'text', 'time', 'value']
  c_tests += {'suite': 'base', 'name': name, 'sources': files(name + '.c')}
endforeach
