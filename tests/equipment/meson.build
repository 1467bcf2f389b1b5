subdir('motors')
subdir('supervision')
subdir('valves')
