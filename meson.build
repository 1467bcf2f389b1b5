project('klapan', 'c',
  version: '0.1.0',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=2', 'werror=true', 'buildtype=release'],
)

cc = meson.get_compiler('c')
i18n = import('i18n')

add_project_arguments(
  '-D_POSIX_C_SOURCE=200809L',
  '-DGETTEXT_PACKAGE="klapan"',
  '-DKL_LOCALEDIR="@0@"'.format(get_option('prefix') / get_option('localedir')),
  '-DKL_VERSION="@0@"'.format(meson.project_version()),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  # A fused multiply-add rounds differently, and a run must give the same bits on every machine.
  '-ffp-contract=off',
  '-Wformat=2',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wvla',
  # Callbacks and vtables dictate their parameters.
  '-Wno-unused-parameter',
  language: 'c',
)

root_include = include_directories('.')
gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
math_dep = cc.find_library('m')

example_folder = get_option('datadir') / 'klapan' / 'projects'
doc_folder = get_option('datadir') / 'doc' / 'klapan'

subdir('po')
subdir('engine')
subdir('simio')
subdir('ui')
subdir('app')
subdir('data')
subdir('tests')

install_subdir('projects', install_dir: example_folder, strip_directory: true)
install_subdir('docs', install_dir: doc_folder)
install_data('README.md', install_dir: doc_folder)

summary('Studio', have_studio, bool_yn: true)
