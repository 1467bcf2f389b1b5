studio_feature = get_option('studio')
toolkit_deps = [
  dependency('gsound', include_type: 'system', required: studio_feature),
  dependency('gtk4', version: '>= 4.8', include_type: 'system', required: studio_feature),
  dependency('libadwaita-1', version: '>= 1.2', include_type: 'system', required: studio_feature),
  dependency('gtksourceview-5', version: '>= 5.6', include_type: 'system',
    required: studio_feature,
  ),
]

have_studio = true
foreach toolkit_dep : toolkit_deps
  have_studio = have_studio and toolkit_dep.found()
endforeach
if not have_studio
  subdir_done()
endif

gnome = import('gnome')

# With these, a call that Debian 12 lacks fails to compile on newer systems too.
ui_args = [
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-DGTK_SOURCE_VERSION_MIN_REQUIRED=GTK_SOURCE_VERSION_5_6',
  '-DGTK_SOURCE_VERSION_MAX_ALLOWED=GTK_SOURCE_VERSION_5_6',
]
ui_deps = [engine_dep, simio_dep, toolkit_deps]
ui_sources = [
  gnome.compile_resources('kl-ui-resources', 'ui.gresource.xml', c_name: 'kl_ui'),
  gnome.compile_resources('kl-data-resources', '../data/data.gresource.xml',
    c_name: 'kl_data',
    source_dir: '../data',
  ),
]

subdir('model')
subdir('editor')
subdir('panels')
subdir('dialogs')
subdir('bench')
subdir('table')
subdir('diagram')
subdir('mimic-editor')
subdir('devices')
subdir('training')
subdir('operator')
subdir('desk')
subdir('window')

# Linked whole, because nothing refers to the resources by name.
ui_dep = declare_dependency(
  link_whole: static_library('ui', ui_sources,
    c_args: ui_args,
    c_pch: 'pch/toolkit.h',
    dependencies: ui_deps,
  ),
  compile_args: ui_args,
  dependencies: ui_deps,
)
