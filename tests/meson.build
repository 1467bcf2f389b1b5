# Each area's meson.build adds its test programs, which all speak TAP, to one of two lists:
#
#   c_tests += {'suite': 'base', 'name': 'value', 'sources': files('value.c')}
#   script_tests += {'suite': 'cli', 'name': 'run', 'script': files('test_run.py')}
#
# Optional keys: 'args'; 'window': true runs it on its own X server; 'timeout' is in seconds;
# 'dependencies' adds to a C test's, which are the engine, simio and tests/support.
# 'depends' lists other targets to build first.
# Scripts are unittest modules that end with `tap.main()`: see support/tap.py.
c_tests = []
script_tests = []
# What `meson test` builds first, besides the test programs.
test_needs = [translations, driver_modules]

python = find_program('/usr/bin/python3', 'python3')
with_display = find_program('with-display')

subdir('support')

subdir('base')
subdir('lang')
subdir('runtime')
subdir('debug')
subdir('diagram')
subdir('state')
subdir('project')
subdir('archive')
subdir('cli')
subdir('ui')
subdir('window')
subdir('i18n')
subdir('library')
subdir('docs')
subdir('drivers')
subdir('equipment')
subdir('fbd')
subdir('formats')
subdir('fuzz')
subdir('iec')
subdir('install')
subdir('kaskad')
subdir('mimic')
subdir('plant')
subdir('points')
subdir('projects')
subdir('scenario')
subdir('sensors')
subdir('sim')
subdir('tools')

test_env = {
  'KLAPAN_SOURCE_ROOT': meson.project_source_root(),
  'KLAPAN_BUILD_ROOT': meson.project_build_root(),
  'KLAPAN': meson.project_build_root() / 'app' / 'klapan',
  'KLAPAN_STUDIO': meson.project_build_root() / 'app' / 'klapan-studio',
  # With this as LOCPATH, the locale ru_RU.UTF-8 exists.
  'KLAPAN_LOCPATH': test_locale_path,

  'TZ': 'UTC',
  'LC_ALL': 'C.UTF-8',
  'LANGUAGE': '',
  'DISPLAY': '',
  'WAYLAND_DISPLAY': '',
  'NOTIFY_SOCKET': '',
  'KLAPAN_DRIVER_PATH': '',
  # However loaded the machine is, a command has had its effect before the next one comes.
  'KLAPAN_PATIENCE_MS': '600000',
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'PYTHONDONTWRITEBYTECODE': '1',

  'G_DEBUG': 'gc-friendly,fatal-criticals',
  'G_SLICE': 'always-malloc',
  # An exit status that no test expects of the program itself.
  'ASAN_OPTIONS': 'exitcode=97:detect_stack_use_after_return=1',
  'UBSAN_OPTIONS': 'exitcode=97:halt_on_error=1:print_stacktrace=1',
  'TSAN_OPTIONS': 'exitcode=97:suppressions="@0@"'.format(meson.current_source_dir() / 'races.supp'),
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@"'.format(
    meson.current_source_dir() / 'leaks.supp',
  ),
}

# A script's 'needs' names a C test's program that it runs, as 'suite-name'.
programs = {}
foreach entry : c_tests + script_tests
  if entry.has_key('script')
    program = python
    arguments = [entry['script']]
  else
    program = executable('test-@0@-@1@'.format(entry['suite'], entry['name']), entry['sources'],
      dependencies: [support_dep, entry.get('dependencies', [])],
    )
    programs += {'@0@-@1@'.format(entry['suite'], entry['name']): program}
    arguments = ['--tap', '--keep-going']
  endif
  if entry.get('window', false)
    arguments = [entry.has_key('script') ? python.full_path() : program] + arguments
    program = with_display
  endif
  test(entry['name'], program,
    args: arguments + entry.get('args', []),
    suite: entry['suite'],
    protocol: 'tap',
    env: test_env,
    depends: [test_needs, entry.get('depends', []), programs.get(entry.get('needs', ''), [])],
    timeout: entry.get('timeout', 180),
    # The longest go first, so that no core idles at the end.
    priority: entry.get('window', false) ? 1 : 0,
  )
endforeach
