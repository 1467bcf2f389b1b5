foreach name : ['boiler', 'gas-metering', 'pump-station', 'tank']
  c_tests += {'suite': 'projects', 'name': name, 'sources': files(name + '.c')}
endforeach
