#include "tests/support/rig.h"

#include "engine/base/time.h"
#include "simio/plant/plant.h"
#include "simio/sim/sim.h"

char *kl_rig_wrap(const char *text) {
  if (g_regex_match_simple("^[ \\t]*(Программа|Процедура|Функция)\\b", text,
                           G_REGEX_CASELESS | G_REGEX_MULTILINE, 0))
    return g_strdup(text);
  return g_strconcat("Программа Тест Начало ", text, "\nКонец\n", NULL);
}

static char *wrap_kaskad(const char *text) {
  if (g_regex_match_simple("^[ \\t]*(VAR|BEGIN|FUNCTION_BLOCK)", text, G_REGEX_MULTILINE, 0))
    return g_strdup(text);
  return g_strconcat("VAR i, j, k : INTEGER; x, y, z : FLOAT; a, b, c : BOOLEAN; t, u : TIME; d, e "
                     ": DATETIME; END_VAR BEGIN ",
                     text, "\nEND;\n", NULL);
}

static char *wrap_iec(const char *text) {
  if (g_regex_match_simple("^[ \\t]*(PROGRAM|FUNCTION)", text, G_REGEX_MULTILINE, 0))
    return g_strdup(text);
  return g_strconcat("PROGRAM main VAR i, j, k : INT; n, m : DINT; x, y, z : REAL; a, b, c : BOOL; "
                     "t, u : TIME; s : STRING; w : WORD; END_VAR ",
                     text, "\nEND_PROGRAM\n", NULL);
}

KlTree *kl_rig_analyse(const char *path, const char *text, const KlAnalysisOptions *options,
                       KlDiagnostics *diagnostics) {
  g_autofree char *wrapped = g_str_has_suffix(path, ".xml")   ? g_strdup(text)
                             : g_str_has_suffix(path, ".kst") ? wrap_kaskad(text)
                             : g_str_has_suffix(path, ".st")  ? wrap_iec(text)
                                                              : kl_rig_wrap(text);
  g_autoptr(KlSource) source = kl_source_new(path, wrapped);
  g_autoptr(GPtrArray) sources = g_ptr_array_new();
  g_ptr_array_add(sources, source);
  const KlAnalysisOptions defaults = { 0 };
  return kl_analyse(sources, options != NULL ? options : &defaults, diagnostics);
}

KlProgram *kl_rig_try_compile(const char *path, const char *text, const KlAnalysisOptions *options,
                              KlDiagnostics *diagnostics) {
  g_autoptr(KlTree) tree = kl_rig_analyse(path, text, options, diagnostics);
  return kl_program_new_full(tree, &(KlProjectSettings){ .plant = &kl_plant_service }, diagnostics);
}

KlProgram *kl_rig_compile_as(const char *path, const char *text) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlProgram *program = kl_rig_try_compile(path, text, NULL, diagnostics);
  if (program == NULL)
    g_error("the program does not compile:\n%s", kl_diagnostics_format(diagnostics, false));
  return program;
}

KlProgram *kl_rig_compile(const char *text) { return kl_rig_compile_as(KL_RIG_PATH, text); }

KlRuntimeSettings kl_rig_default_settings(void) {
  KlRuntimeSettings settings = { .period_us = G_USEC_PER_SEC };
  g_assert_true(kl_time_parse("2026-01-01T00:00:00", &settings.start_us, NULL));
  return settings;
}

static void keep_event(const KlEvent *event, void *events) {
  g_ptr_array_add(events, kl_event_copy(event));
}

KlRig *kl_rig_new_full(KlProgram *program, const KlRuntimeSettings *settings, KlJournal *journal) {
  KlRuntimeSettings chosen = settings != NULL ? *settings : kl_rig_default_settings();
  KlRig *rig = g_new(KlRig, 1);
  rig->program = kl_program_ref(program);
  rig->runtime = kl_runtime_new(program, &chosen, kl_sim_new(), journal);
  rig->events = g_ptr_array_new_with_free_func((GDestroyNotify)kl_event_free);
  kl_runtime_set_event_func(rig->runtime, keep_event, rig->events);
  return rig;
}

KlRig *kl_rig_new(const char *text) {
  g_autoptr(KlProgram) program = kl_rig_compile(text);
  return kl_rig_new_full(program, NULL, NULL);
}

void kl_rig_free(KlRig *rig) {
  kl_runtime_free(rig->runtime);
  kl_program_unref(rig->program);
  g_ptr_array_unref(rig->events);
  g_free(rig);
}

KlPlace kl_rig_find(const KlRig *rig, const char *name) {
  KlPlace place = { 0 };
  g_autoptr(GError) error = NULL;
  kl_program_find(rig->program, name, NULL, &place, &error);
  g_assert_no_error(error);
  return place;
}

double kl_rig_get(const KlRig *rig, const char *name) {
  const uint8_t *image = kl_runtime_get_image(rig->runtime);
  return kl_value_to_double(kl_value_load(image, kl_rig_find(rig, name)));
}

void kl_rig_set(KlRig *rig, const char *name, double value) {
  KlPlace place = kl_rig_find(rig, name);
  kl_runtime_write(rig->runtime, place, kl_value_real(place.type, value));
}

void kl_rig_run(KlRig *rig, int cycles) {
  for (int i = 0; i < cycles; i++) {
    if (!kl_runtime_run_cycle(rig->runtime))
      g_error("the runtime stopped: %s", kl_runtime_get_fault(rig->runtime)->text);
  }
}

char *kl_test_source_path(const char *relative) {
  const char *root = g_getenv("KLAPAN_SOURCE_ROOT");
  return g_build_filename(root != NULL ? root : ".", relative, NULL);
}
