#include "ui/model/kl-snapshots.h"

#include "engine/base/error.h"
#include "engine/base/path.h"
#include "engine/state/snapshot.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#define FOLDER "snapshots"
#define FORBIDDEN "/\\:*?\"<>|"

enum { MOST_NAME_BYTES = 200 };

static void clear_snapshot(gpointer data) {
  g_free(((KlNamedSnapshot *)data)->name);
  g_free(((KlNamedSnapshot *)data)->path);
}

static int compare_newest_first(gconstpointer a, gconstpointer b) {
  const KlNamedSnapshot *left = a, *right = b;
  return left->saved_us != right->saved_us
             ? (left->saved_us < right->saved_us) - (left->saved_us > right->saved_us)
             : g_utf8_collate(left->name, right->name);
}

GArray *kl_snapshots_list(const char *project_folder) {
  GArray *list = g_array_new(FALSE, FALSE, sizeof(KlNamedSnapshot));
  g_array_set_clear_func(list, clear_snapshot);
  g_autofree char *folder = kl_path_resolve(project_folder, FOLDER, NULL);
  g_autoptr(GDir) dir = folder != NULL ? g_dir_open(folder, 0, NULL) : NULL;
  for (const char *file; dir != NULL && (file = g_dir_read_name(dir)) != NULL;) {
    g_autofree char *path = g_build_filename(folder, file, NULL);
    GStatBuf status;
    if (!g_str_has_suffix(file, KL_SNAPSHOT_EXTENSION) || g_stat(path, &status) != 0 ||
        !S_ISREG(status.st_mode))
      continue;
    KlNamedSnapshot snapshot = { g_utf8_make_valid(
                                     file, (gssize)(strlen(file) - strlen(KL_SNAPSHOT_EXTENSION))),
                                 g_steal_pointer(&path), status.st_mtime * G_USEC_PER_SEC };
    g_array_append_val(list, snapshot);
  }
  g_array_sort(list, compare_newest_first);
  return list;
}

static const char *find_objection(const char *name) {
  if (name[0] == '\0')
    return _("give the snapshot a name");
  if (strlen(name) > MOST_NAME_BYTES)
    return _("the name is too long");
  bool is_plain = name[0] != '.' && strpbrk(name, FORBIDDEN) == NULL;
  for (const char *at = name; *at != '\0'; at++)
    is_plain &= !g_ascii_iscntrl(*at);
  return is_plain ? NULL : _("a name cannot start with a dot, or have any of / \\ : * ? \" < > |");
}

char *kl_snapshots_get_path(const char *project_folder, const char *name, GError **error) {
  const char *objection = find_objection(name);
  if (objection != NULL) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, objection);
    return NULL;
  }
  g_autofree char *relative = g_strconcat(FOLDER "/", name, KL_SNAPSHOT_EXTENSION, NULL);
  return kl_path_resolve(project_folder, relative, error);
}
