puppet = shared_module('puppet', 'puppet.c',
  name_prefix: '',
  link_args: module_link_args,
  dependencies: [driver_header_dep, gio_dep],
)
# So that the compiler's warnings and the lint reach it too.
sample_driver = shared_module('sample', meson.project_source_root() / 'docs/sample-driver/files.c',
  name_prefix: '',
  link_args: module_link_args,
  dependencies: driver_header_dep,
)
test_needs += [puppet, sample_driver]

c_tests += {'suite': 'drivers', 'name': 'hub', 'sources': files('hub.c')}
script_tests += [
  {'suite': 'drivers', 'name': 'service', 'script': files('test_service.py')},
  {'suite': 'drivers', 'name': 'modules', 'script': files('test_modules.py')},
]
