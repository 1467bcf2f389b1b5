/* The files that a project has by their being in a folder: scenarios, exercises and panels. */
#pragma once

#include "engine/project/project.h"

typedef bool (*KlNameFilter)(const char *name);

/* Sorted, and without hidden files. A missing folder has none. `diagnostics` may be NULL. */
GPtrArray *kl_folder_list_names(const char *folder, KlNameFilter is_wanted,
                                KlDiagnostics *diagnostics);
/* The paths in a folder of the project, of which a lone program has none. */
GPtrArray *kl_project_list_folder(const KlProject *project, const char *name,
                                  KlNameFilter is_wanted, KlDiagnostics *diagnostics);
