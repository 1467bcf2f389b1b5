/* From a project's files to a tree and a program. */
#include "engine/base/limits.h"
#include "engine/base/source-file.h"
#include "engine/points/profile-check.h"
#include "engine/project/document.h"

KlSource *kl_project_find_edited(const GPtrArray *edited, const char *path) {
  g_autofree char *wanted = g_canonicalize_filename(path, NULL);
  for (guint i = 0; edited != NULL && i < edited->len; i++) {
    g_autofree char *found = g_canonicalize_filename(kl_source_get_path(edited->pdata[i]), NULL);
    if (g_str_equal(found, wanted))
      return edited->pdata[i];
  }
  return NULL;
}

static void unref_source(gpointer source) { kl_source_unref(source); }

static KlPointTable *read_points(const char *path, const GPtrArray *edited,
                                 KlDiagnostics *diagnostics) {
  if (path == NULL)
    return NULL;
  KlSource *source = kl_project_find_edited(edited, path);
  return source != NULL ? kl_point_table_parse(source, diagnostics)
                        : kl_point_table_read(path, diagnostics);
}

static GPtrArray *list_sources(const GArray *indices, KlSource *const *by_index) {
  GPtrArray *sources = g_ptr_array_new();
  for (guint i = 0; i < indices->len; i++) {
    int index = g_array_index(indices, int, i);
    g_ptr_array_add(sources, index >= 0 ? by_index[index] : NULL);
  }
  return sources;
}

KlTree *kl_project_analyse(const KlProject *project, const GPtrArray *edited,
                           KlDiagnostics *diagnostics) {
  g_autoptr(KlPointTable) points = read_points(project->variables_path, edited, diagnostics);
  if (points != NULL)
    kl_profile_check(project->profile, points, diagnostics);
  g_autofree KlSource **by_index = g_new0(KlSource *, project->programs->len);
  g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func(unref_source);
  for (guint i = 0; i < project->programs->len; i++) {
    const char *path = project->programs->pdata[i];
    KlSource *source = kl_project_find_edited(edited, path);
    source = source != NULL ? kl_source_ref(source)
                            : kl_source_read(path, KL_MAX_SOURCE_BYTES, NULL, diagnostics);
    by_index[i] = source;
    if (source != NULL)
      g_ptr_array_add(sources, source);
  }
  if (sources->len == 0)
    return kl_tree_new(points, project->attributes);
  g_autoptr(GPtrArray) listed = list_sources(project->listed, by_index);
  g_autoptr(GPtrArray) plant = list_sources(project->plant_programs, by_index);
  const KlAnalysisOptions options = { .platform = project->platform,
                                      .listed = listed,
                                      .plant = plant,
                                      .points = points,
                                      .attributes = project->attributes };
  return kl_analyse(sources, &options, diagnostics);
}

KlProgram *kl_project_compile(const KlProject *project, KlTree *tree, const KlServiceClass *plant,
                              KlDiagnostics *diagnostics) {
  g_autofree char *folder = g_path_get_dirname(project->path);
  const KlProjectSettings settings = { .root = project->document != NULL ? project->document->root
                                                                         : NULL,
                                       .folder = folder,
                                       .platform = project->platform,
                                       .plant = plant,
                                       .is_plant_only = project->is_plant_only };
  return kl_program_new_full(tree, &settings, diagnostics);
}

KlProgram *kl_project_build(const KlProject *project, const GPtrArray *edited,
                            const KlServiceClass *plant, KlDiagnostics *diagnostics) {
  g_autoptr(KlTree) tree = kl_project_analyse(project, edited, diagnostics);
  return kl_project_compile(project, tree, plant, diagnostics);
}
