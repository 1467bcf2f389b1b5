driver_folder = get_option('libdir') / 'klapan' / 'drivers'
driver_header_dep = declare_dependency(include_directories: include_directories('include'))
install_headers('include/klapan/driver.h', subdir: 'klapan')
import('pkgconfig').generate(
  name: 'klapan-driver',
  description: 'The interface between Klapan and its drivers',
  variables: {'driverdir': '${prefix}' / driver_folder},
)

simio_sources += files(
  'host/peer-cycle.c',
  'host/peer-host.c',
  'host/peer-setup.c',
  'host/peer-thread.c',
  'host/hub-setup.c',
  'host/hub.c',
  'host/modules.c',
  'host/settings.c',
  'host/troubles.c',
)

# The sources and dependencies of each driver whose feature is on, by its name. Its 'decoders'
# are the sources that its fuzz target needs.
drivers = {}
subdir('exchange')
subdir('hart')
subdir('iec104')
subdir('modbus')

# The last of -shared and -no-pie wins, and a sanitised build gives every link the second.
module_link_args = ['-shared', '-Wl,--exclude-libs,ALL']

# Modules are built here, in the one folder where a program of this tree looks for them.
driver_modules = []
foreach name, driver : drivers
  driver_modules += shared_module(name, driver['sources'],
    name_prefix: '',
    dependencies: [driver_header_dep, driver['dependencies']],
    include_directories: root_include,
    gnu_symbol_visibility: 'hidden',
    link_args: module_link_args,
    install: true,
    install_dir: driver_folder,
  )
endforeach
