foreach name : ['curves', 'queue', 'types']
  c_tests += {'suite': 'sensors', 'name': name, 'sources': files(name + '.c')}
endforeach
