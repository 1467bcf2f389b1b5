/* Where this program's own files are. */
#pragma once

#include <stdbool.h>

bool kl_installation_is_build_tree(void);

/* In a build tree, the folder `built`, counted from its top. Otherwise the folder that was to be
 * installed at the absolute path `configured`, followed to wherever the installation is now. */
char *kl_installation_find(const char *built, const char *configured);
