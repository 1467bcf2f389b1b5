#include "ui/panels/kl-scheme.h"

static const struct {
  const char *id, *fallback;
} schemes[] = { { "klapan-light", "Adwaita" }, { "klapan-dark", "Adwaita-dark" } };

/* GtkSourceView 5.6 reads schemes only from real files, so they go through the cache folder. */
void kl_scheme_install(void) {
  g_autofree char *folder = g_build_filename(g_get_user_cache_dir(), "klapan", "styles", NULL);
  g_mkdir_with_parents(folder, 0700);
  for (size_t i = 0; i < G_N_ELEMENTS(schemes); i++) {
    g_autofree char *resource = g_strdup_printf("/org/klapan/Studio/styles/%s.xml", schemes[i].id);
    g_autofree char *path = g_strdup_printf("%s/%s.xml", folder, schemes[i].id);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(resource, 0, NULL);
    if (!g_file_set_contents(path, g_bytes_get_data(bytes, NULL), -1, NULL))
      return;
  }
  gtk_source_style_scheme_manager_append_search_path(gtk_source_style_scheme_manager_get_default(),
                                                     folder);
}

GtkSourceStyleScheme *kl_scheme_get(bool is_dark) {
  GtkSourceStyleSchemeManager *manager = gtk_source_style_scheme_manager_get_default();
  GtkSourceStyleScheme *scheme =
      gtk_source_style_scheme_manager_get_scheme(manager, schemes[is_dark].id);
  return scheme != NULL
             ? scheme
             : gtk_source_style_scheme_manager_get_scheme(manager, schemes[is_dark].fallback);
}
