if get_option('exchange').allowed()
  drivers += {'exchange': {
    'sources': files('data.c', 'driver.c', 'reader.c', 'writer.c'),
    'decoders': files('data.c'),
    'dependencies': [engine_dep],
  }}
endif
