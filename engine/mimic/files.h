/* A project's panels: the .mimic files in its folder “mimics”. */
#pragma once

#include "engine/mimic/panel.h"
#include "engine/project/project.h"

#define KL_MIMIC_EXTENSION ".mimic"

/* By its extension, in any letter case. */
bool kl_path_is_mimic(const char *path);
/* The folder of the project that a panel's file would belong to. */
char *kl_mimic_find_project(const char *path);

/* Their paths, by name. A lone program has none. */
GPtrArray *kl_mimics_list(const KlProject *project, KlDiagnostics *diagnostics);
/* The KlMimicPanel elements of those that can be read, in their order. `program` may be NULL.
 * Their errors are no reason not to run: keep these diagnostics apart from the build's. */
GPtrArray *kl_mimic_panels_load(const KlProject *project, KlProgram *program,
                                KlDiagnostics *diagnostics);
/* The same; see kl_project_analyse() for `edited`. */
GPtrArray *kl_mimic_panels_load_edited(const KlProject *project, KlProgram *program,
                                       const GPtrArray *edited, KlDiagnostics *diagnostics);
/* Breaks the links that lead to none of `panels`. */
void kl_mimic_panel_check_links(KlMimicPanel *panel, const GPtrArray *panels,
                                KlDiagnostics *diagnostics);
/* The index of the one that a link names, or -1. */
int kl_mimic_panels_find(const GPtrArray *panels, const char *name);

/* Writes an empty panel in a new file named after `title`, and returns its path. */
char *kl_mimics_add(const KlProject *project, const char *title, GError **error);
