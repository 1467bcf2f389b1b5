/* A project's named snapshots: the files in its folder “snapshots”. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  char *name, *path;
  int64_t saved_us;
} KlNamedSnapshot;

/* KlNamedSnapshot, newest first. It opens none of them. */
GArray *kl_snapshots_list(const char *project_folder);
/* Where one of that name is or would be. NULL for a name that no file can have on every system. */
char *kl_snapshots_get_path(const char *project_folder, const char *name, GError **error);
