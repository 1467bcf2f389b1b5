foreach name : ['panel', 'faceplate', 'paint', 'edit']
  c_tests += {'suite': 'mimic', 'name': name, 'sources': files(name + '.c', 'stage.c')}
endforeach
