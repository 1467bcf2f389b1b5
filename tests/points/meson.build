foreach name : ['alarms', 'channels', 'regulator']
  c_tests += {'suite': 'points', 'name': name, 'sources': files(name + '.c', 'plant.c')}
endforeach
