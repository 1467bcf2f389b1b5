subdir('host')
foreach name : drivers.keys()
  subdir(name)
endforeach
