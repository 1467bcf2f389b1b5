# What has the tag 'studio' goes into the package klapan-studio, and the rest into klapan.
data_folder = get_option('datadir')

# All that must be built before `meson install --no-rebuild`.
product = [klapan, driver_modules, translations]

configure_file(
  input: 'systemd/klapan@.service.in',
  output: 'klapan@.service',
  configuration: {'bindir': get_option('prefix') / get_option('bindir')},
  install_dir: doc_folder / 'examples',
)

bash_folder = data_folder / 'bash-completion' / 'completions'
install_data('completion/klapan.sh', rename: 'klapan', install_dir: bash_folder)
install_data('completion/_klapan', install_dir: data_folder / 'zsh' / 'site-functions')

documented = {'klapan': [klapan, 'man']}

if have_studio
  product += klapan_studio
  documented += {'klapan-studio': [klapan_studio, 'studio']}

  install_data('completion/klapan.sh',
    rename: 'klapan-studio',
    install_dir: bash_folder,
    install_tag: 'studio',
  )
  install_data('icons/org.klapan.Studio.svg',
    install_dir: data_folder / 'icons' / 'hicolor' / 'scalable' / 'apps',
    install_tag: 'studio',
  )
  foreach name, kind : {
    'org.klapan.Studio.desktop': ['desktop', 'applications'],
    'org.klapan.Studio.metainfo.xml': ['xml', 'metainfo'],
    'org.klapan.Studio.mime.xml': ['xml', 'mime/packages'],
  }
    product += i18n.merge_file(
      input: name + '.in',
      output: name,
      type: kind[0],
      po_dir: '../po',
      install: true,
      install_dir: data_folder / kind[1],
      install_tag: 'studio',
    )
  endforeach

  gnome.post_install(
    gtk_update_icon_cache: find_program('gtk4-update-icon-cache', 'gtk-update-icon-cache',
      required: false,
    ).found(),
    update_desktop_database: find_program('update-desktop-database', required: false).found(),
    update_mime_database: find_program('update-mime-database', required: false).found(),
  )
endif

# The pages are made from what the programs print for --help.
if meson.can_run_host_binaries()
  foreach name, entry : documented
    product += custom_target(
      input: ['../tools/man_page.py', 'man' / name + '.man'],
      output: name + '.1',
      command: [find_program('python3'), '@INPUT@', entry[0], '@OUTPUT@'],
      install: true,
      install_dir: get_option('mandir') / 'man1',
      install_tag: entry[1],
    )
  endforeach
endif

alias_target('product', product)
