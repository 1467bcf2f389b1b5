# A real Russian locale, with its decimal comma, whatever locales the machine has generated.
test_locale_path = meson.current_build_dir()
localedef = find_program('localedef', required: false)
if localedef.found() and import('fs').exists('/usr/share/i18n/locales/ru_RU')
  test_needs += custom_target(
    output: 'ru_RU.UTF-8',
    command: [localedef, '--inputfile=ru_RU', '--charmap=UTF-8', '@OUTPUT@'],
    build_by_default: true,
  )
endif

c_tests += {'suite': 'i18n', 'name': 'translation', 'sources': files('translation.c')}
script_tests += {'suite': 'i18n', 'name': 'catalogue', 'script': files('test_catalogue.py')}
