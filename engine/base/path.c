/* NOLINTNEXTLINE: the C library hides realpath() without it. */
#define _XOPEN_SOURCE 700

#include "engine/base/path.h"

#include "engine/base/error.h"

#include <glib/gi18n-lib.h>
#include <stdbool.h>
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
