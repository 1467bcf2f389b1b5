#include "tests/points/plant.h"

KlProgram *kl_plant_try_compile(const char *table, const char *text, KlDiagnostics *diagnostics) {
  g_autoptr(KlSource) source = kl_source_new("variables.csv", table);
  g_autoptr(KlPointTable) points = kl_point_table_parse(source, diagnostics);
  const KlAnalysisOptions options = { .points = points };
  return points != NULL ? kl_rig_try_compile(KL_RIG_PATH, text, &options, diagnostics) : NULL;
}

KlRig *kl_plant_new(const char *table, const char *text) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProgram) program = kl_plant_try_compile(table, text, diagnostics);
  if (program == NULL)
    g_error("the plant does not compile:\n%s", kl_diagnostics_format(diagnostics, false));
  return kl_rig_new_full(program, NULL, NULL);
}

char *kl_plant_play(KlRig *rig, const char *input, const char *values, const char *output) {
  GString *found = g_string_new(NULL);
  g_auto(GStrv) words = g_strsplit(values, " ", -1);
  for (char **word = words; *word != NULL; word++) {
    if (!g_str_equal(*word, "."))
      kl_rig_set(rig, input, g_ascii_strtod(*word, NULL));
    kl_rig_run(rig, 1);
    g_string_append_printf(found, "%s%g", word == words ? "" : " ", kl_rig_get(rig, output));
  }
  return g_string_free(found, FALSE);
}

char *kl_plant_take_events(KlRig *rig) {
  GString *found = g_string_new(NULL);
  for (guint i = 0; i < rig->events->len; i++) {
    const KlEvent *event = rig->events->pdata[i];
    g_string_append_printf(found, "%d %s %s: %s\n", (int)event->cycle,
                           kl_status_name(event->status), event->position, event->text);
  }
  g_ptr_array_set_size(rig->events, 0);
  return g_string_free(found, FALSE);
}
