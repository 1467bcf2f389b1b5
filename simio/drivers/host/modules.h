/* Finding drivers. Loading one opens no socket or device, and none is taken from a project. */
#pragma once

#include <glib.h>
#include <klapan/driver.h>

/* From the folders of KLAPAN_DRIVER_PATH, and then the build tree's or the installed ones. It stays
 * loaded. The error is KL_ERROR_NOT_FOUND if there is no such module. */
const KlDriver *kl_module_load(const char *name, GError **error);
/* The names of all modules in those folders, sorted. */
GStrv kl_modules_list(void);
