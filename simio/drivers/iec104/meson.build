if get_option('iec104').allowed()
  iec104_protocol = files('apci.c', 'asdu.c', 'backlog.c', 'frame.c', 'time-tag.c')
  drivers += {
    'iec104': {
      'sources': iec104_protocol + files(
        'client.c',
        'commands.c',
        'connection.c',
        'dial.c',
        'driver.c',
        'requests.c',
        'server.c',
        'station.c',
      ),
      'decoders': iec104_protocol + files('connection.c', 'requests.c', 'station.c'),
      'dependencies': engine_deps,
    },
  }
endif
