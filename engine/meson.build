engine_sources = []
engine_deps = [gio_dep, math_dep]

subdir('base')
subdir('points')
subdir('archive')
subdir('library')
subdir('links')
subdir('lang')
subdir('vm')
subdir('runtime')
subdir('state')
subdir('debug')
subdir('diagram')
subdir('project')
subdir('scenario')
subdir('mimic')

engine_dep = declare_dependency(
  link_with: static_library('engine', engine_sources,
    objects: interpreter.extract_all_objects(recursive: false),
    dependencies: engine_deps,
    include_directories: root_include,
  ),
  dependencies: engine_deps,
  include_directories: root_include,
)
