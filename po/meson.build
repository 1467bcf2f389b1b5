translations = i18n.gettext('klapan', preset: 'glib')[0]
