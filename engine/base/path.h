/* The names of users' files, which may come from Windows in any letter case. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The path of a file that a project names. It need not exist. NULL if it lies outside `folder`,
 * by its spelling or through a symbolic link. */
char *kl_path_resolve(const char *folder, const char *name, GError **error);

/* The name by which `folder` has that file, in any letter case; NULL if it has none. Of several
 * spellings, the exact one wins, and then the first in byte order. */
char *kl_path_find_spelling(const char *folder, const char *name);

/* In any letter case. `extension` starts with its dot. */
bool kl_path_has_extension(const char *path, const char *extension);
/* For people: the file's own name, up to its last dot. */
char *kl_path_get_stem(const char *path);

/* A path after `name` that no file has. */
char *kl_path_make_unused(const char *folder, const char *prefix, const char *name,
                          const char *extension);
