foreach name : ['record', 'steps']
  c_tests += {'suite': 'scenario', 'name': name, 'sources': files(name + '.c')}
endforeach

script_tests += {'suite': 'scenario', 'name': 'cli', 'script': files('../cli/test_scenarios.py')}

foreach name : ['attempts', 'exercises']
  c_tests += {'suite': 'scenario', 'name': name, 'sources': files(name + '.c', 'classroom.c')}
endforeach

script_tests += {'suite': 'scenario', 'name': 'training', 'needs': 'scenario-attempts',
                 'script': files('../cli/test_exercises.py')}
