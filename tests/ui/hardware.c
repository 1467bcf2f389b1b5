/* Runs with devices and servers, and the editing of <hardware>, with no display. */
#include "simio/drivers/host/hub.h"
#include "tests/support/scratch.h"
#include "tests/ui/echo.h"
#include "tests/ui/run-bench.h"
#include "ui/model/kl-bindings.h"
#include "ui/model/kl-run-model-forces.h"
#include "ui/model/kl-run-model-hardware.h"
#include "ui/model/kl-runner.h"

#include <glib-unix.h>

typedef struct {
  KlScratch *scratch;
  KlEcho *echo;
  KlWorkspace *workspace;
  KlRunner *runner;
  KlRunModel *run;
  bool is_done; /* these three are of the last piece of work */
  GError *error;
  KlReplayOutcome replay;
} Rig;

static void set_up(Rig *rig, const void *data) {
  *rig = (Rig){ .scratch = kl_scratch_new(), .echo = kl_echo_reset() };
  for (size_t i = 0; i < G_N_ELEMENTS(kl_echo_files); i++)
    kl_scratch_write(rig->scratch, kl_echo_files[i][0], kl_echo_files[i][1]);
  rig->workspace = kl_workspace_open(rig->scratch->folder, NULL);
  rig->runner = kl_runner_new(rig->workspace);
  rig->run = kl_runner_get_run_model(rig->runner);
  g_assert_nonnull(kl_run_model_get_program(rig->run));
}

static void stop(Rig *rig) {
  kl_runner_stop(rig->runner);
  KL_BENCH_WAIT(kl_run_model_get_stage(rig->run) != KL_WIRED_STOPPING);
}

static void tear_down(Rig *rig, const void *data) {
  if (rig->runner != NULL)
    stop(rig);
  g_clear_object(&rig->runner);
  g_object_unref(rig->workspace);
  g_clear_error(&rig->error);
  kl_scratch_free(rig->scratch);
}

static void await(Rig *rig) {
  KL_BENCH_WAIT(rig->is_done);
  rig->is_done = false;
}

static void on_started(GObject *run, GAsyncResult *result, void *data) {
  Rig *rig = data;
  g_clear_error(&rig->error);
  kl_run_model_start_wired_finish(result, &rig->error);
  rig->is_done = true;
}

static void on_done(const KlStateOutcome *outcome, void *data) {
  Rig *rig = data;
  g_clear_error(&rig->error);
  rig->error = outcome->error != NULL ? g_error_copy(outcome->error) : NULL;
  rig->replay = outcome->replay;
  rig->is_done = true;
}

static void start(Rig *rig, bool with_devices) {
  g_assert_true(kl_runner_prepare(rig->runner));
  kl_run_model_start_wired(rig->run, with_devices, on_started, rig);
  await(rig);
}

static void wait_until_live(Rig *rig) {
  KL_BENCH_WAIT(rig->echo->contact == 1 && rig->echo->level == 40 &&
                kl_run_model_get_stage(rig->run) == KL_WIRED_LIVE);
}

static void go_live(Rig *rig) {
  rig->echo->input = 80;
  start(rig, true);
  g_assert_no_error(rig->error);
  wait_until_live(rig);
}

static void wait_until_safe(Rig *rig) {
  KL_BENCH_WAIT(rig->echo->contact == 0 && rig->echo->level == 7);
}

static uint64_t get_cycle(Rig *rig) { return kl_run_model_get_report(rig->run)->moment.cycle; }

static void run_cycles(Rig *rig, uint64_t count) {
  uint64_t end = get_cycle(rig) + count;
  KL_BENCH_WAIT(get_cycle(rig) >= end);
}

static void change_file(Rig *rig, const char *name, const char *old, const char *text) {
  g_autoptr(GString) content = g_string_new(kl_scratch_read(rig->scratch, name));
  g_assert_cmpuint(g_string_replace(content, old, text, 1), ==, 1);
  kl_scratch_write(rig->scratch, name, content->str);
}

static void test_outputs_follow_only_a_free_run(Rig *rig, const void *data) {
  g_assert_cmpint(rig->echo->runs, ==, 0);
  go_live(rig);
  kl_run_model_pause(rig->run);
  wait_until_safe(rig);
  kl_bench_settle(rig->run);
  kl_bench_resume(rig->run, KL_RESUME_CYCLE);
  g_assert_cmpint(kl_run_model_get_stage(rig->run), ==, KL_WIRED_HELD);
  kl_run_model_resume(rig->run, KL_RESUME_RUN);
  wait_until_live(rig);

  const KlBreakpoint line = { .path = kl_scratch_path(rig->scratch, "main.krg"), .line = 5 };
  kl_run_model_set_breakpoints(rig->run, &line, 1);
  KL_BENCH_WAIT(kl_run_model_get_state(rig->run) == KL_RUN_BREAKPOINT);
  wait_until_safe(rig);
  kl_run_model_set_breakpoints(rig->run, NULL, 0);
  kl_run_model_resume(rig->run, KL_RESUME_RUN);
  wait_until_live(rig);
  stop(rig);
  g_assert_cmpint(rig->echo->contact, ==, 0);
  g_assert_cmpint(rig->echo->runs, ==, 0);

  int writes = rig->echo->writes;
  kl_runner_resume(rig->runner, KL_RESUME_RUN);
  run_cycles(rig, 3);
  g_assert_cmpint(kl_run_model_get_stage(rig->run), ==, KL_WIRED_OFF);
  g_assert_cmpint(rig->echo->writes, ==, writes);
}

static void test_fault_holds_the_outputs(Rig *rig, const void *data) {
  change_file(rig, "main.krg", "пц1 = пц1 + 1", "Пока ВА1 > 90 { пц1 = пц1 + 1 }");
  go_live(rig);
  rig->echo->input = 95;
  KL_BENCH_WAIT(kl_run_model_get_state(rig->run) == KL_RUN_FAULT);
  wait_until_safe(rig);
  g_assert_false(kl_runner_resume(rig->runner, KL_RESUME_RUN));
  change_file(rig, "main.krg", "> 90", "> 99");
  g_assert_true(kl_runner_apply(rig->runner, on_done, rig));
  await(rig);
  g_assert_nonnull(strstr(rig->error->message, "After a fault"));
  g_assert_cmpint(kl_run_model_get_stage(rig->run), ==, KL_WIRED_HELD);
}

static void test_time_goes_forwards(Rig *rig, const void *data) {
  kl_run_model_set_speed(rig->run, 0);
  go_live(rig);
  kl_run_model_set_speed(rig->run, 10);
  g_assert_cmpfloat(kl_run_model_get_speed(rig->run), ==, 1);
  run_cycles(rig, 3);
  kl_run_model_go_to_cycle(rig->run, 1);
  kl_run_model_seek(rig->run, (KlMoment){ .cycle = 1 });
  kl_run_model_resume(rig->run, KL_RESUME_BACK_CYCLE);
  g_assert_false(kl_trail_ask(kl_runner_get_trail(rig->runner), "ДВ1", NULL));
  g_assert_false(kl_runner_restart(rig->runner));
  run_cycles(rig, 3);
  g_assert_false(kl_run_model_is_in_past(rig->run));
  g_assert_cmpint(kl_run_model_get_stage(rig->run), ==, KL_WIRED_LIVE);
  g_assert_cmpuint(kl_run_model_get_report(rig->run)->pace.cycles, ==, get_cycle(rig));
}

static void test_leftovers_stay_out(Rig *rig, const void *data) {
  kl_bench_set(rig->run, "ВА2", 33);
  go_live(rig);
  g_assert_cmpfloat(kl_bench_get(rig->run, "ВА2"), ==, 0);
  kl_bench_set(rig->run, "ВА2", 66);
  stop(rig);
  g_assert_cmpfloat(kl_bench_get(rig->run, "ВА2"), ==, 33);
}

static void test_forces_and_changes_reach_the_device(Rig *rig, const void *data) {
  go_live(rig);
  change_file(rig, "main.krg", "АВ1 = 40", "пв9 = 41 АВ1 = пв9");
  g_assert_true(kl_runner_apply(rig->runner, on_done, rig));
  await(rig);
  g_assert_no_error(rig->error);
  KL_BENCH_WAIT(rig->echo->level == 41);
  rig->echo->input = 10;
  KL_BENCH_WAIT(rig->echo->contact == 0);

  g_autoptr(KlSubject) pump =
      kl_subject_find(kl_run_model_get_program(rig->run), "ДВ1", NULL, NULL);
  g_assert_true(kl_run_model_force(rig->run, pump, "1", NULL));
  KL_BENCH_WAIT(rig->echo->contact == 1);

  change_file(rig, "project.xml", "boards='1'", "boards='1 2'");
  g_assert_true(kl_runner_apply(rig->runner, on_done, rig));
  await(rig);
  g_assert_nonnull(strstr(rig->error->message, "other boards"));
  g_assert_true(kl_runner_is_outdated(rig->runner));
  run_cycles(rig, 2);
}

static void trace(KlDebugger *debugger, void *data) {
  g_autoptr(KlCoverage) coverage = kl_debugger_trace_cycle(debugger);
}

static void test_record_replays_offline(Rig *rig, const void *data) {
  go_live(rig);
  int writes = rig->echo->writes;
  for (int input = 60; input < 64; input++) {
    rig->echo->input = input;
    kl_run_model_call(rig->run, (KlSessionCall){ .work = trace });
    KL_BENCH_WAIT(kl_bench_get(rig->run, "ВА1") == input);
  }
  const char *path = kl_scratch_path(rig->scratch, "run" KL_RUN_RECORD_EXTENSION);
  KlBenchExport export = kl_bench_export_to(path);
  kl_run_model_save_record(rig->run, export.export);
  g_assert_true(kl_bench_finish_export(export));
  /* The count may have been read just before the driver added the last write to it. */
  g_assert_cmpint(rig->echo->writes, <=, writes + 1);
  stop(rig);

  kl_run_model_start_record(rig->run, kl_run_record_read(path, NULL), on_done, rig);
  await(rig);
  g_assert_no_error(rig->error);
  g_assert_cmpint(rig->replay, ==, KL_REPLAY_SAME);
  g_assert_cmpfloat(kl_bench_get(rig->run, "ВА1"), ==, 63);
  while (kl_bench_get(rig->run, "ВА1") == 63)
    kl_bench_resume(rig->run, KL_RESUME_BACK_CYCLE);
  g_assert_cmpfloat(kl_bench_get(rig->run, "ВА1"), ==, 62);
  g_assert_cmpint(rig->echo->runs, ==, 0);
}

static void test_closing_sends_safe_values(Rig *rig, const void *data) {
  go_live(rig);
  g_clear_object(&rig->runner);
  wait_until_safe(rig);
  KL_BENCH_WAIT(rig->echo->runs == 0);
}

static gboolean count_signal(gpointer count) {
  ++*(guint *)count;
  return G_SOURCE_CONTINUE;
}

static void test_signal_sends_safe_values(Rig *rig, const void *data) {
  /* Another watcher keeps the process alive when the model passes the signal on. */
  guint signals = 0;
  guint source = g_unix_signal_add(SIGTERM, count_signal, &signals);
  go_live(rig);
  raise(SIGTERM);
  KL_BENCH_WAIT(signals == 2);
  g_assert_cmpint(rig->echo->contact, ==, 0);
  g_assert_cmpint(rig->echo->runs, ==, 0);
  g_source_remove(source);
}

static void test_dead_link_is_left_unsafe(Rig *rig, const void *data) {
  go_live(rig);
  rig->echo->is_cut = true;
  KL_BENCH_WAIT(kl_hub_get_status(kl_run_model_get_hub(rig->run), 0).state == KL_LINK_DOWN);
  stop(rig);
  g_assert_cmpint(kl_run_model_get_stage(rig->run), ==, KL_WIRED_LEFT_UNSAFE);
}

static void test_stop_cancels_a_start(Rig *rig, const void *data) {
  rig->echo->input = 80;
  kl_run_model_start_wired(rig->run, true, on_started, rig);
  stop(rig);
  await(rig);
  g_assert_error(rig->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_false(kl_run_model_is_started(rig->run));
  g_assert_cmpint(rig->echo->runs, ==, 0);
}

static void test_servers_alone(Rig *rig, const void *data) {
  kl_bench_set(rig->run, "ВА1", 33);
  start(rig, false);
  run_cycles(rig, 2);
  g_assert_cmpint(kl_run_model_get_stage(rig->run), ==, KL_WIRED_SERVING);
  g_assert_cmpuint(kl_hub_count(kl_run_model_get_hub(rig->run)), ==, 1);
  g_assert_cmpfloat(kl_bench_get(rig->run, "ВА1"), ==, 33);
  g_assert_cmpint(rig->echo->writes, ==, 0);
}

static void test_bad_setting_stops_only_hardware(Rig *rig, const void *data) {
  change_file(rig, "project.xml", "boards='1'", "boards='1' unit='999'");
  start(rig, true);
  g_assert_nonnull(strstr(rig->error->message, "project.xml:7"));
  g_autofree char *problems = kl_bindings_list_problems(rig->workspace, 0);
  g_assert_nonnull(strstr(problems, "unit"));
  g_assert_true(kl_runner_resume(rig->runner, KL_RESUME_RUN));
  run_cycles(rig, 2);
}

static bool set(Rig *rig, KlBinding binding, const char *name, const char *text) {
  g_autoptr(GPtrArray) options = kl_bindings_list_options(rig->workspace, binding);
  for (guint i = 0; i < options->len; i++)
    if (g_str_equal(((const KlDriverOption *)options->pdata[i])->name, name))
      return kl_bindings_set(rig->workspace, binding, options->pdata[i], text, NULL);
  g_assert_not_reached();
}

static void test_editing(Rig *rig, const void *data) {
  const KlBinding device = { 0, NULL };
  g_assert_false(set(rig, device, "unit", "248"));
  g_assert_false(set(rig, device, "boards", "1-x"));
  g_assert_false(set(rig, device, "name", "SCADA"));
  g_assert_cmpstr(kl_scratch_read(rig->scratch, "project.xml"), ==, kl_echo_files[0][1]);

  g_assert_true(set(rig, device, "name", "A<\"&>"));
  g_assert_true(set(rig, device, "retry", ""));
  g_assert_true(set(rig, device, "unit", "5"));
  g_assert_true(set(rig, (KlBinding){ 0, "ДВ1" }, "safe", "hold"));
  g_assert_true(set(rig, (KlBinding){ 1, "ВА2" }, "scale", "2"));
  g_assert_cmpuint(kl_bindings_get_link(rig->workspace, 1)->channels->len, ==, 4);
  g_assert_true(kl_bindings_remove(rig->workspace, 1, NULL));
  g_assert_true(kl_bindings_add(rig->workspace, "echo", false, NULL));
  g_assert_cmpstr(strstr(kl_scratch_read(rig->scratch, "project.xml"), "  <hardware>"), ==,
                  "  <hardware>\n"
                  "    <!-- the cabinet -->\n"
                  "    <device name=\"A&lt;&quot;&amp;&gt;\" driver='echo' boards='1' unit=\"5\">\n"
                  "      <channel variable='АВ1' safe='7'/>\n"
                  "      <channel variable=\"ДВ1\" safe=\"hold\"/>\n"
                  "    </device>\n"
                  "    <device name=\"echo\" driver=\"echo\" boards=\"2\"/>\n"
                  "  </hardware>\n"
                  "</project>\n");
  g_autofree char *text = kl_bindings_describe(kl_bindings_get_link(rig->workspace, 0));
  g_assert_cmpstr(text, ==,
                  "echo · unit\u00A05\nInputs: 1. Outputs: 2. Their safe values: "
                  "ДВ1\u00A0=\u00A0stays as it is; АВ1\u00A0=\u00A07");

  kl_scratch_write(
      rig->scratch, "project.xml",
      "<project version='1'><programs><program file='main.krg'/></programs></project>");
  g_assert_true(kl_bindings_add(rig->workspace, "echo", true, NULL));
  g_assert_true(kl_bindings_get_link(rig->workspace, 0)->is_server);
}

static void add(const char *path, void (*test)(Rig *rig, const void *data)) {
  g_test_add(path, Rig, NULL, set_up, test, tear_down);
}

int main(int argc, char **argv) {
  g_autoptr(KlScratch) home = kl_scratch_new();
  g_setenv("XDG_STATE_HOME", kl_scratch_path(home, "state"), TRUE);
  g_setenv("XDG_DATA_HOME", kl_scratch_path(home, "data"), TRUE);
  kl_echo_install();
  g_test_init(&argc, &argv, NULL);
  add("/hardware/outputs-follow-only-a-free-run", test_outputs_follow_only_a_free_run);
  add("/hardware/fault-holds-the-outputs", test_fault_holds_the_outputs);
  add("/hardware/time-goes-forwards", test_time_goes_forwards);
  add("/hardware/leftovers-stay-out", test_leftovers_stay_out);
  add("/hardware/forces-and-changes", test_forces_and_changes_reach_the_device);
  add("/hardware/record-replays-offline", test_record_replays_offline);
  add("/hardware/closing-sends-safe-values", test_closing_sends_safe_values);
  add("/hardware/signal-sends-safe-values", test_signal_sends_safe_values);
  add("/hardware/dead-link-is-left-unsafe", test_dead_link_is_left_unsafe);
  add("/hardware/stop-cancels-a-start", test_stop_cancels_a_start);
  add("/hardware/servers-alone", test_servers_alone);
  add("/hardware/bad-setting-stops-only-hardware", test_bad_setting_stops_only_hardware);
  add("/hardware/editing", test_editing);
  return g_test_run();
}
