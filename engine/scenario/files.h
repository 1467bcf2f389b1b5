/* Which scenario files go with which project. */
#pragma once

#include "engine/project/project.h"

#define KL_SCENARIO_EXTENSION ".scenario"
#define KL_EXERCISE_EXTENSION ".exercise"
#define KL_EXERCISE_FOLDER "exercises"

/* By its extension, in any letter case. */
bool kl_path_is_scenario(const char *path);
bool kl_path_is_exercise(const char *path);
/* The paths of a project's exercises, by name. A lone program has none. */
GPtrArray *kl_exercises_list(const KlProject *project, KlDiagnostics *diagnostics);
/* Where scenarios lie: the project's “scenarios”, or the folder of a lone program. */
char *kl_scenarios_get_folder(const KlProject *project);
/* Their paths, by name. */
GPtrArray *kl_scenarios_list(const KlProject *project, KlDiagnostics *diagnostics);
/* The project's folder or the lone program that a file is about; NULL if that is not clear. */
char *kl_scenario_find_subject(const char *path);
/* A path for a new file, after `name`, that kl_scenarios_list() will give and no file has. */
char *kl_scenarios_make_path(const KlProject *project, const char *name);
/* Writes a file there, and returns its path. */
char *kl_scenarios_add(const KlProject *project, const char *name, const char *text,
                       GError **error);
