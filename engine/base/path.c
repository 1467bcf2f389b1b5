/* NOLINTNEXTLINE: the C library hides realpath() without it. */
#define _XOPEN_SOURCE 700

#include "engine/base/path.h"

#include "engine/base/error.h"
#include "engine/base/name.h"

#include <glib/gi18n-lib.h>
#include <stdlib.h>
#include <string.h>

/* NULL unless `path` lies below `folder`. GFile would load modules that talk to D-Bus. */
static char *relative_to(const char *folder, const char *path) {
  g_autofree char *parent = g_canonicalize_filename(folder, NULL);
  g_autofree char *prefix = g_build_filename(parent, G_DIR_SEPARATOR_S, NULL);
  g_autofree char *child = g_canonicalize_filename(path, NULL);
  return g_str_has_prefix(child, prefix) ? g_strdup(child + strlen(prefix)) : NULL;
}

/* Judges a missing file by the nearest folder above it that exists. */
static bool really_lies_in(const char *folder, const char *path) {
  g_autofree char *real_folder = realpath(folder, NULL);
  g_autofree char *existing = g_strdup(path);
  g_autofree char *real = NULL;
  while (real_folder != NULL && (real = realpath(existing, NULL)) == NULL) {
    if (g_file_test(existing, G_FILE_TEST_IS_SYMLINK))
      return false;
    g_autofree char *missing = existing;
    existing = g_path_get_dirname(missing);
  }
  if (real == NULL)
    return false;
  g_autofree char *inside = relative_to(real_folder, real);
  return inside != NULL || g_str_equal(real, real_folder);
}

char *kl_path_resolve(const char *folder, const char *name, GError **error) {
  /* Projects travel from Windows. */
  g_autofree char *slashed = g_strdelimit(g_strdup(name), "\\", '/');
  bool is_absolute = slashed[0] == '/' || (g_ascii_isalpha(slashed[0]) && slashed[1] == ':');
  g_autofree char *joined = g_build_filename(folder, slashed, NULL);
  g_autofree char *relative = is_absolute ? NULL : relative_to(folder, joined);
  if (relative == NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” is not a relative path inside the project’s folder"), name);
    return NULL;
  }
  g_autofree char *path = g_build_filename(folder, relative, NULL);
  if (!really_lies_in(folder, path)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” goes through a link that is broken or leads out of the project’s folder"),
                name);
    return NULL;
  }
  return g_steal_pointer(&path);
}

char *kl_path_find_spelling(const char *folder, const char *name) {
  g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
  g_autofree char *key = kl_name_key(name, -1);
  char *best = NULL;
  for (const char *child; dir != NULL && (child = g_dir_read_name(dir)) != NULL;) {
    g_autofree char *child_key = g_utf8_validate(child, -1, NULL) ? kl_name_key(child, -1) : NULL;
    if (g_strcmp0(key, child_key) != 0 || g_strcmp0(best, name) == 0)
      continue;
    if (best == NULL || g_str_equal(child, name) || strcmp(child, best) < 0) {
      g_free(best);
      best = g_strdup(child);
    }
  }
  return best;
}

bool kl_path_has_extension(const char *path, const char *extension) {
  const char *dot = strrchr(path, '.');
  return dot != NULL && g_ascii_strcasecmp(dot, extension) == 0;
}

char *kl_path_get_stem(const char *path) {
  char *name = g_filename_display_basename(path);
  char *dot = strrchr(name, '.');
  if (dot != NULL)
    *dot = '\0';
  return name;
}

char *kl_path_make_unused(const char *folder, const char *prefix, const char *name,
                          const char *extension) {
  enum { MOST_CHARACTERS = 60 };
  g_autofree char *safe = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), MOST_CHARACTERS));
  g_strdelimit(safe, "/\\:*?\"<>|.\t\n", '_');
  for (int number = 1;; number++) {
    g_autofree char *suffix = number > 1 ? g_strdup_printf("-%d", number) : g_strdup("");
    g_autofree char *file = g_strconcat(prefix, safe, suffix, extension, NULL);
    g_autofree char *path = g_build_filename(folder, file, NULL);
    if (!g_file_test(path, G_FILE_TEST_EXISTS | G_FILE_TEST_IS_SYMLINK))
      return g_steal_pointer(&path);
  }
}
