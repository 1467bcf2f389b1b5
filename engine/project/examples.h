/* The example projects that come with Klapan. */
#pragma once

#include "engine/project/project.h"

/* KlProject elements, from the checkout or installation that this executable is in, or else from
 * klapan/projects in the system's data folders. */
GPtrArray *kl_examples_list(void);

/* The folder of an unchanged copy in the user's data folder, made if need be. The example itself
 * is never edited, and a copy that the user has changed is never overwritten. */
char *kl_examples_copy(const char *folder, GError **error);
/* Copies an example into the folder `copy`; or writes nothing, if one of its files is there. */
bool kl_examples_copy_to(const char *folder, const char *copy, GError **error);
/* `path` itself; or, if it is an installed example or a file of one, the folder of its copy. */
char *kl_examples_make_editable(const char *path, GError **error);
