/* A project folder, or a lone program standing in for one. Opening it runs nothing. */
#pragma once

#include "engine/lang/language.h"
#include "engine/points/profile.h"
#include "engine/vm/program.h"

typedef struct {
  char *path;             /* of project.xml, or of the lone program */
  char *folder;           /* NULL for a lone program */
  char *name;             /* never NULL: by default, the folder's or the file's name */
  char *description;      /* never NULL */
  GPtrArray *programs;    /* paths, in the order in which they run */
  GArray *listed;         /* int: for each line of programs.lst, an index in `programs`, or -1 */
  GArray *plant_programs; /* int: indices in `programs` of the plant's own */
  char *variables_path;   /* of the variable table, or NULL */
  int64_t period_us;
  uint32_t loop_limit;
  size_t history_budget; /* 0 for the usual one */
  KlPlatform platform;
  bool is_plant_only;       /* its user's to set: see KlProjectSettings */
  const KlProfile *profile; /* NULL if no controller is named */
  KlAttributeTable *attributes;
  GPtrArray *simulation;              /* KlXmlElement: the children of <simulation>, for simio */
  GPtrArray *pens;                    /* the names that the trend starts with */
  struct KlProjectDocument *document; /* project.xml as it was read; NULL for a lone program */
} KlProject;

/* Windows and memory sticks do not keep letter case, so project.xml may be spelt in any. */
bool kl_path_is_project_file(const char *path);
/* The path of the folder's project.xml, which need not exist. */
char *kl_project_find_file(const char *folder);

/* `path` is a folder, its project.xml, or a lone program. Reads only project.xml and
 * programs.lst. NULL after errors. */
KlProject *kl_project_open(const char *path, KlDiagnostics *diagnostics);
void kl_project_free(KlProject *project);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlProject, kl_project_free)

/* The controller that it names, or the usual one. */
const KlProfile *kl_project_get_profile(const KlProject *project);
/* `index` is in `programs`. */
bool kl_project_is_plant_program(const KlProject *project, int index);

/* Writes a small project that runs. Never overwrites a file. */
bool kl_project_create(const char *folder, const KlLanguage *language, GError **error);
/* Adds a program of that name inside the folder, creating the file if it is missing, and saves
 * project.xml with all else in it kept. */
bool kl_project_add_program(KlProject *project, const char *file_name, GError **error);
/* Likewise gives a project that has no variable table one, “variables.csv”. */
bool kl_project_add_table(KlProject *project, GError **error);

/* Reads the variable table and the programs, and analyses them. `edited` (may be NULL) holds
 * KlSource elements that stand in for the files at their paths. Always returns a tree. Only reads
 * the project, so it is safe on any thread. */
KlTree *kl_project_analyse(const KlProject *project, const GPtrArray *edited,
                           KlDiagnostics *diagnostics);
/* The element of `edited` that stands in for a file, or NULL. */
KlSource *kl_project_find_edited(const GPtrArray *edited, const char *path);
/* Compiles that tree. `plant` (may be NULL) reads the project's <plant>. NULL after errors. */
KlProgram *kl_project_compile(const KlProject *project, KlTree *tree, const KlServiceClass *plant,
                              KlDiagnostics *diagnostics);
/* Both at once. */
KlProgram *kl_project_build(const KlProject *project, const GPtrArray *edited,
                            const KlServiceClass *plant, KlDiagnostics *diagnostics);
