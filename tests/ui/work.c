/* Long work, with no display: what is shown of it, cancelling, and waiting for the compiler. */
#include "tests/support/scratch.h"
#include "tests/ui/run-bench.h"
#include "ui/model/kl-runner.h"
#include "ui/model/kl-state-file.h"

#define PROGRAM(value) "Программа П Начало пв1 = " value " Конец\n"

enum { AGES_MS = 600000 };

typedef struct {
  KlScratch *scratch;
  KlWorkList *list;
  const char *path; /* of a program */
  KlWorkspace *workspace;
  KlRunner *runner;
} Fixture;

static void set_up(Fixture *fixture, const void *data) {
  fixture->scratch = kl_scratch_new();
  fixture->list = kl_work_list_new();
  kl_work_list_set_patience(fixture->list, 0);
  fixture->path = kl_scratch_write(fixture->scratch, "main.krg", PROGRAM("1"));
  fixture->workspace = kl_workspace_open(fixture->path, NULL);
  fixture->runner = kl_runner_new(fixture->workspace);
}

static void finish(Fixture *fixture) { KL_BENCH_WAIT(kl_work_list_is_idle(fixture->list)); }

static void tear_down(Fixture *fixture, const void *data) {
  finish(fixture);
  g_object_unref(fixture->runner);
  g_object_unref(fixture->workspace);
  g_object_unref(fixture->list);
  kl_scratch_free(fixture->scratch);
}

static KlWorkStatus get_status(Fixture *fixture) { return kl_work_list_get_status(fixture->list); }

static void count(void *owner, void *counter) { ++*(int *)counter; }

/* The list */

static void stall_at_a_quarter(void *data, KlMeter *meter) {
  while (kl_meter_report(meter, 1, 4, NULL))
    g_usleep(1000);
}

static void do_nothing(void *data, KlMeter *meter) {}

static KlWork make_work(Fixture *fixture, const char *text, void (*run)(void *, KlMeter *),
                        int *counter) {
  return (KlWork){ .text = text,
                   .run = run,
                   .sequel = kl_sequel_new(count, fixture->list, counter, NULL) };
}

static void test_quick_work_is_never_shown(Fixture *fixture, const void *data) {
  int followed = 0;
  kl_work_list_set_patience(fixture->list, AGES_MS);
  kl_work_list_await(fixture->list, make_work(fixture, "a", do_nothing, &followed));
  g_assert_cmpint(followed, ==, 1);
  kl_work_list_start(fixture->list, make_work(fixture, "b", do_nothing, &followed));
  g_assert_null(get_status(fixture).text);
  finish(fixture);
  g_assert_cmpint(followed, ==, 2);
}

static void test_slow_work_is_shown_and_cancelled(Fixture *fixture, const void *data) {
  int followed = 0;
  kl_work_list_set_patience(fixture->list, 1);
  kl_work_list_start(fixture->list, make_work(fixture, "a", stall_at_a_quarter, &followed));
  KL_BENCH_WAIT(get_status(fixture).fraction == 0.25);
  kl_work_list_await(fixture->list, make_work(fixture, "b", stall_at_a_quarter, &followed));
  g_assert_cmpstr(get_status(fixture).text, ==, "b");
  kl_work_list_cancel(fixture->list);
  g_assert_cmpstr(get_status(fixture).text, ==, "a");
  kl_work_list_cancel(fixture->list);
  g_assert_null(get_status(fixture).text);
  finish(fixture);
  g_assert_cmpint(followed, ==, 0);
}

static void test_no_sequel_without_its_owner(Fixture *fixture, const void *data) {
  int followed = 0;
  GObject *owner = g_object_new(G_TYPE_OBJECT, NULL);
  kl_work_list_start(fixture->list,
                     (KlWork){ .text = "a",
                               .run = do_nothing,
                               .sequel = kl_sequel_new(count, owner, &followed, NULL) });
  g_object_unref(owner);
  finish(fixture);
  g_assert_cmpint(followed, ==, 0);
}

/* Files */

static GBytes *make_text(void *text, KlMeter *meter, GError **error) {
  return g_bytes_new(text, strlen(text));
}

static void cancel_too_late(KlWorkList *list, int *tries) {
  KlWorkStatus status = kl_work_list_get_status(list);
  if (status.text != NULL && !status.can_cancel && ++*tries == 1)
    kl_work_list_cancel(list);
}

static void test_a_write_that_has_begun_is_finished(Fixture *fixture, const void *data) {
  int tries = 0;
  KlBenchExport export = kl_bench_export_to(kl_scratch_write(fixture->scratch, "file", "old"));
  g_signal_connect(export.list, "changed", G_CALLBACK(cancel_too_late), &tries);
  kl_export_start(export.export, "a", make_text, "new", NULL);
  g_assert_true(kl_bench_finish_export(export));
  g_assert_cmpint(tries, ==, 1);
  g_assert_cmpstr(kl_scratch_read(fixture->scratch, "file"), ==, "new");
}

static void keep_file(void *owner, void *file) {
  g_object_set_data_full(owner, "file", kl_state_file_ref(file), kl_state_file_unref);
}

static const KlStateFile *read_record(Fixture *fixture, const char *path, bool is_cancelled) {
  kl_state_file_read_record(path, fixture->list, NULL, keep_file, fixture->list);
  g_assert_cmpstr(get_status(fixture).text, ==, "Reading the recorded run…");
  if (is_cancelled)
    kl_work_list_cancel(fixture->list);
  finish(fixture);
  return g_object_get_data(G_OBJECT(fixture->list), "file");
}

static void test_a_recorded_run(Fixture *fixture, const void *data) {
  KlRunModel *run = kl_runner_get_run_model(fixture->runner);
  const char *path = kl_scratch_path(fixture->scratch, "run");
  kl_bench_resume(run, KL_RESUME_CYCLE);
  KlBenchExport export = kl_bench_export_to(path);
  kl_run_model_save_record(run, export.export);
  kl_bench_cancel_export(export);
  g_assert_null(read_record(fixture, path, true));
  g_assert_nonnull(read_record(fixture, path, false)->error);

  export = kl_bench_export_to(path);
  kl_run_model_save_record(run, export.export);
  g_assert_true(kl_bench_finish_export(export));
  const KlRunRecord *record = read_record(fixture, path, false)->record;
  g_assert_cmpuint(kl_run_record_get_last_cycle(record), ==, 1);

  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(GError) error = NULL;
  g_cancellable_cancel(cancellable);
  g_assert_null(kl_run_record_pack(record, &(KlMeter){ .cancellable = cancellable }, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

/* The compiler */

static void run_a_cycle(void *runner, void *nothing) {
  g_assert_true(kl_runner_resume(runner, KL_RESUME_CYCLE));
}

static void build_and_run(Fixture *fixture) {
  kl_workspace_build_then(fixture->workspace, fixture->list,
                          kl_sequel_new(run_a_cycle, fixture->runner, NULL, NULL));
  g_assert_cmpstr(get_status(fixture).text, ==, "Compiling the project…");
}

static void edit(Fixture *fixture, const char *text) {
  kl_document_set_text(kl_workspace_get_document(fixture->workspace, fixture->path, NULL), text);
}

static double get_result(Fixture *fixture) {
  KlRunModel *run = kl_runner_get_run_model(fixture->runner);
  finish(fixture);
  kl_bench_settle(run);
  return kl_bench_get(run, "пв1");
}

static void count_build(KlWorkspace *workspace, int *builds) { ++*builds; }

static void test_a_run_waits_for_one_build(Fixture *fixture, const void *data) {
  int builds = 0, followed = 0;
  g_signal_connect(fixture->workspace, "built", G_CALLBACK(count_build), &builds);
  kl_scratch_write(fixture->scratch, "main.krg", PROGRAM("2"));
  build_and_run(fixture);
  kl_workspace_build_then(fixture->workspace, fixture->list,
                          kl_sequel_new(count, fixture->list, &followed, NULL));
  g_assert_cmpint(builds + followed, ==, 0);
  g_assert_cmpfloat(get_result(fixture), ==, 2);
  g_assert_cmpint(builds, ==, 1);
  g_assert_cmpint(followed, ==, 1);
}

static void test_a_run_has_the_edits_made_meanwhile(Fixture *fixture, const void *data) {
  build_and_run(fixture);
  edit(fixture, PROGRAM("3"));
  g_assert_cmpfloat(get_result(fixture), ==, 3);
}

static void test_a_cancelled_build_starts_nothing(Fixture *fixture, const void *data) {
  edit(fixture, PROGRAM("4"));
  build_and_run(fixture);
  kl_work_list_cancel(fixture->list);
  build_and_run(fixture);
  kl_runner_stop(fixture->runner);
  g_assert_null(get_status(fixture).text);
  finish(fixture);
  KL_BENCH_WAIT(kl_workspace_has_built_edits(fixture->workspace));
  g_assert_false(kl_run_model_is_started(kl_runner_get_run_model(fixture->runner)));
  build_and_run(fixture);
  g_assert_cmpfloat(get_result(fixture), ==, 4);
}

static void add(const char *path, void (*test)(Fixture *, const void *)) {
  g_test_add(path, Fixture, NULL, set_up, test, tear_down);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add("/work/quick-work-is-never-shown", test_quick_work_is_never_shown);
  add("/work/slow-work-is-shown-and-cancelled", test_slow_work_is_shown_and_cancelled);
  add("/work/no-sequel-without-its-owner", test_no_sequel_without_its_owner);
  add("/work/a-write-that-has-begun-is-finished", test_a_write_that_has_begun_is_finished);
  add("/work/a-recorded-run", test_a_recorded_run);
  add("/work/a-run-waits-for-one-build", test_a_run_waits_for_one_build);
  add("/work/a-run-has-the-edits-made-meanwhile", test_a_run_has_the_edits_made_meanwhile);
  add("/work/a-cancelled-build-starts-nothing", test_a_cancelled_build_starts_nothing);
  return g_test_run();
}
