#pragma once

#include <glib.h>

/* The path of a file that a project names. It need not exist. NULL if it lies outside `folder`,
 * by its spelling or through a symbolic link. */
char *kl_path_resolve(const char *folder, const char *name, GError **error);
