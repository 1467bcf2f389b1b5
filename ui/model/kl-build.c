#include "ui/model/kl-build.h"

#include "engine/base/limits.h"
#include "engine/mimic/files.h"
#include "engine/scenario/files.h"
#include "simio/drivers/host/hub.h"
#include "simio/plant/plant.h"
#include "simio/sim/sim.h"
#include "simio/sim/world.h"

static void add_text(GChecksum *checksum, const char *text) {
  g_checksum_update(checksum, (const guchar *)text, (gssize)strlen(text) + 1);
}

static void add_file(GChecksum *checksum, const char *path) {
  g_autofree char *text = path != NULL ? kl_text_read(path, KL_MAX_TABLE_BYTES, NULL, NULL) : NULL;
  add_text(checksum, text != NULL ? text : "");
}

static void add_table(GChecksum *checksum, const char *path, const GPtrArray *edited) {
  const KlSource *source = path != NULL ? kl_project_find_edited(edited, path) : NULL;
  if (source != NULL)
    add_text(checksum, kl_source_get_text(source));
  else
    add_file(checksum, path);
}

static KlProgram *compile(KlBuild *build) {
  g_autoptr(KlProgram) program =
      kl_project_compile(build->project, build->tree, &kl_plant_service, build->diagnostics);
  g_autoptr(KlJournal) unused = kl_journal_new();
  if (program == NULL || !kl_sim_configure(build->project, program, unused, build->diagnostics))
    return NULL;
  return g_steal_pointer(&program);
}

static void read_scenarios(KlBuild *build, const GPtrArray *edited) {
  g_autoptr(GPtrArray) paths = kl_scenarios_list(build->project, build->diagnostics);
  build->suite = kl_suite_new(build->project, build->program, &kl_sim_world);
  for (guint i = 0; i < paths->len; i++)
    kl_suite_add_file(build->suite, paths->pdata[i], edited, build->diagnostics);
  build->exercises = kl_exercises_read(build->suite, build->project, edited, build->diagnostics);
}

static void read_panels(KlBuild *build, const GPtrArray *edited) {
  g_autoptr(KlDiagnostics) repeated = kl_diagnostics_new();
  build->panel_paths = kl_mimics_list(build->project, repeated);
  build->panels =
      kl_mimic_panels_load_edited(build->project, build->program, edited, build->diagnostics);
}

KlBuild *kl_build_new(const char *path, const GPtrArray *edited, const KlMeter *meter) {
  g_autoptr(KlBuild) build = g_new0(KlBuild, 1);
  g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA1);
  build->diagnostics = kl_diagnostics_new();
  build->project = kl_project_open(path, build->diagnostics);
  if (build->project != NULL) {
    if (build->project->folder != NULL)
      add_file(checksum, build->project->path);
    add_table(checksum, build->project->variables_path, edited);
    build->tree = kl_project_analyse(build->project, edited, build->diagnostics);
    if (!kl_meter_check(meter, NULL))
      return NULL;
    build->words = kl_words_new(build->tree);
    build->program = compile(build);
    if (!kl_meter_check(meter, NULL))
      return NULL;
    if (build->program != NULL)
      kl_hub_check(build->program, build->diagnostics);
    read_scenarios(build, edited);
    read_panels(build, edited);
    for (guint i = 0; i < build->tree->sources->len; i++)
      add_text(checksum, kl_source_get_text(build->tree->sources->pdata[i]));
  }
  build->fingerprint = g_strdup(g_checksum_get_string(checksum));
  return g_steal_pointer(&build);
}

void kl_build_free(KlBuild *build) {
  g_clear_pointer(&build->panels, g_ptr_array_unref);
  g_clear_pointer(&build->panel_paths, g_ptr_array_unref);
  g_clear_pointer(&build->exercises, g_ptr_array_unref);
  g_clear_pointer(&build->suite, kl_suite_unref);
  g_clear_pointer(&build->program, kl_program_unref);
  g_clear_pointer(&build->words, kl_words_free);
  g_clear_pointer(&build->tree, kl_tree_unref);
  g_clear_pointer(&build->project, kl_project_free);
  kl_diagnostics_free(build->diagnostics);
  g_free(build->fingerprint);
  g_free(build);
}
