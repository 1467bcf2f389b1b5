if get_option('hart').allowed()
  drivers += {'hart': {
    'sources': files('command.c', 'driver.c', 'frame.c', 'port.c'),
    'decoders': files('frame.c'),
    'dependencies': [gio_dep, math_dep],
  }}
endif
