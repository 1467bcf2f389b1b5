#include "tests/ui/run-bench.h"

#include "simio/plant/plant.h"
#include "tests/support/rig.h"
#include "ui/model/kl-display.h"

KlRunModel *kl_bench_new(const char *text) {
  KlRunModel *model = kl_run_model_new();
  kl_run_model_set_speed(model, 0);
  kl_bench_load(model, text);
  return model;
}

void kl_bench_load(KlRunModel *model, const char *text) {
  g_autoptr(GPtrArray) none = g_ptr_array_new();
  KlProject project = { .period_us = 100000, .loop_limit = 1000, .simulation = none, .pens = none };
  g_autoptr(KlProgram) program = kl_rig_compile(text);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_assert_true(kl_run_model_load(model, &project, program, diagnostics));
  kl_bench_settle(model);
}

void kl_bench_load_tank(KlRunModel *model) {
  g_autofree char *path = kl_test_source_path("projects/tank");
  kl_bench_load_project(model, path);
}

void kl_bench_load_project(KlRunModel *model, const char *path) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProject) project = kl_project_open(path, diagnostics);
  g_autoptr(KlProgram) program = kl_project_build(project, NULL, &kl_plant_service, diagnostics);
  g_assert_true(kl_run_model_load(model, project, program, diagnostics));
  kl_bench_settle(model);
}

void kl_bench_iterate(int64_t deadline_us) {
  g_assert_cmpint(g_get_monotonic_time(), <, deadline_us);
  if (!g_main_context_iteration(NULL, FALSE))
    g_usleep(500);
}

void kl_bench_settle(KlRunModel *model) { KL_BENCH_WAIT(kl_run_model_is_settled(model)); }

void kl_bench_resume(KlRunModel *model, KlResume how) {
  kl_run_model_resume(model, how);
  kl_bench_settle(model);
}

void kl_bench_break_at(KlRunModel *model, int line) {
  kl_run_model_set_breakpoints(model, &(KlBreakpoint){ .path = KL_RIG_PATH, .line = line }, 1);
}

const KlVariable *kl_bench_find(KlRunModel *model, const char *name) {
  KlPlace place;
  g_assert_true(kl_program_find(kl_run_model_get_program(model), name, NULL, &place, NULL));
  return kl_display_find_variable(kl_run_model_get_program(model), place);
}

double kl_bench_get(KlRunModel *model, const char *name) {
  return kl_value_to_double(kl_run_model_get_value(model, kl_bench_find(model, name)));
}

void kl_bench_set(KlRunModel *model, const char *name, double value) {
  kl_run_model_set_value(model, kl_bench_find(model, name), kl_value_real(KL_TYPE_F64, value));
}

static void on_exported(void *list, const GError *error) {
  g_object_set_data(list, "outcome", error == NULL ? "written" : "failed");
}

KlBenchExport kl_bench_export_to(const char *path) {
  KlWorkList *list = kl_work_list_new();
  kl_work_list_set_patience(list, 0);
  return (KlBenchExport){ list, kl_export_new(list, path, on_exported, list) };
}

bool kl_bench_finish_export(KlBenchExport export) {
  g_autoptr(GObject) list = G_OBJECT(export.list);
  KL_BENCH_WAIT(g_object_get_data(list, "outcome") != NULL);
  return g_str_equal(g_object_get_data(list, "outcome"), "written");
}

void kl_bench_cancel_export(KlBenchExport export) {
  g_autoptr(KlWorkList) list = export.list;
  KL_BENCH_WAIT(kl_work_list_get_status(list).text != NULL);
  g_assert_true(kl_work_list_get_status(list).can_cancel);
  kl_work_list_cancel(list);
  g_assert_null(kl_work_list_get_status(list).text);
  KL_BENCH_WAIT(kl_work_list_is_idle(list));
  g_assert_null(g_object_get_data(G_OBJECT(list), "outcome"));
}
