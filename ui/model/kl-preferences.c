#include "ui/model/kl-preferences.h"

#include <stdbool.h>

#define GROUP "Studio"
enum { VERSION = 1, MAX_RECENT = 8 };

static char *get_path(void) {
  return g_build_filename(g_get_user_state_dir(), "klapan", "studio.ini", NULL);
}

/* A missing or damaged file means the defaults. */
static GKeyFile *load(void) {
  g_autofree char *path = get_path();
  GKeyFile *file = g_key_file_new();
  g_key_file_load_from_file(file, path, G_KEY_FILE_NONE, NULL);
  return file;
}

/* Nothing here is worth interrupting the user for, so a failure is only logged. */
static void save(GKeyFile *file) {
  if (g_key_file_get_integer(file, GROUP, "version", NULL) > VERSION)
    return;
  g_autofree char *path = get_path();
  g_autofree char *folder = g_path_get_dirname(path);
  g_autoptr(GError) error = NULL;
  g_key_file_set_integer(file, GROUP, "version", VERSION);
  g_mkdir_with_parents(folder, 0700);
  if (!g_key_file_save_to_file(file, path, &error))
    g_info("%s", error->message);
}

/* Paths are stored as URIs because a key file holds only UTF-8. */
GStrv kl_preferences_list_recent(void) {
  g_autoptr(GKeyFile) file = load();
  g_auto(GStrv) uris = g_key_file_get_string_list(file, GROUP, "recent", NULL, NULL);
  g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
  for (guint i = 0; uris != NULL && uris[i] != NULL && i < MAX_RECENT; i++) {
    g_autofree char *path = g_filename_from_uri(uris[i], NULL, NULL);
    if (path != NULL && g_file_test(path, G_FILE_TEST_EXISTS))
      g_strv_builder_add(paths, path);
  }
  return g_strv_builder_end(paths);
}

void kl_preferences_add_recent(const char *path) {
  g_autoptr(GKeyFile) file = load();
  g_auto(GStrv) old = g_key_file_get_string_list(file, GROUP, "recent", NULL, NULL);
  g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
  g_return_if_fail(uri != NULL);
  const char *uris[MAX_RECENT] = { uri };
  gsize count = 1;
  for (guint i = 0; old != NULL && old[i] != NULL && count < MAX_RECENT; i++) {
    if (!g_str_equal(old[i], uri))
      uris[count++] = old[i];
  }
  g_key_file_set_string_list(file, GROUP, "recent", uris, count);
  save(file);
}

char *kl_preferences_dup_style(void) {
  g_autoptr(GKeyFile) file = load();
  g_autofree char *style = g_key_file_get_string(file, GROUP, "style", NULL);
  bool is_chosen = g_strcmp0(style, "light") == 0 || g_strcmp0(style, "dark") == 0;
  return g_strdup(is_chosen ? style : "system");
}

void kl_preferences_set_style(const char *style) {
  g_autoptr(GKeyFile) file = load();
  g_key_file_set_string(file, GROUP, "style", style);
  save(file);
}

char *kl_preferences_dup_trainee(void) {
  g_autoptr(GKeyFile) file = load();
  char *name = g_key_file_get_string(file, GROUP, "trainee", NULL);
  return name != NULL ? name : g_strdup("");
}

void kl_preferences_set_trainee(const char *name) {
  g_autoptr(GKeyFile) file = load();
  g_key_file_set_string(file, GROUP, "trainee", name);
  save(file);
}
