#pragma once

#include <glib.h>

/* The path of a file that a project names. It need not exist. NULL if it lies outside `folder`,
 * by its spelling or through a symbolic link. */
char *kl_path_resolve(const char *folder, const char *name, GError **error);
/* A folder of the build tree that this program runs from; NULL if it is installed. */
char *kl_path_find_built(const char *name);
