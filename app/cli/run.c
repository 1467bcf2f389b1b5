#include "app/cli/run.h"

#include "app/cli/monitor.h"
#include "app/cli/status-line.h"
#include "app/cli/stimuli.h"
#include "engine/archive/documents.h"
#include "engine/archive/service.h"
#include "engine/runtime/pacer.h"
#include "engine/runtime/replay.h"
#include "simio/sim/sim.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>
#include <signal.h>
#include <time.h>

/* A signal handler has no other way to speak. */
static volatile sig_atomic_t stop_signal, is_report_asked;

static void request_stop(int number) { stop_signal = number; }

static void catch_stop_signals(void) {
  struct sigaction action = { .sa_handler = request_stop };
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  /* A limit on the size of files is then a full disk, not the end of the run. */
  signal(SIGXFSZ, SIG_IGN);
}

static void ask_for_report(int number) { is_report_asked = true; }

/* Nothing that a terminal does may end or freeze the process with its outputs on. */
static void catch_service_signals(void) {
  struct sigaction action = { .sa_handler = request_stop };
  sigemptyset(&action.sa_mask);
  sigaction(SIGQUIT, &action, NULL);
  if (signal(SIGHUP, SIG_IGN) != SIG_IGN)
    sigaction(SIGHUP, &action, NULL);
  signal(SIGTSTP, SIG_IGN);
  signal(SIGTTOU, SIG_IGN);
  action.sa_handler = ask_for_report;
  action.sa_flags = SA_RESTART;
  sigaction(SIGUSR1, &action, NULL);
}

typedef struct {
  KlRecorder *recorder;
  KlStatusLine line;
} Gauge;

static void log_under_gauge(const KlEvent *event, void *data) {
  Gauge *gauge = data;
  kl_status_line_erase(&gauge->line);
  kl_recorder_log(event, gauge->recorder);
}

static void show_gauge(Gauge *gauge, uint64_t done, uint64_t total) {
  g_autofree char *done_text = g_strdup_printf("%" PRIu64, done);
  g_autofree char *total_text = g_strdup_printf("%" PRIu64, total);
  kl_status_line_show(&gauge->line, _("%d%%: cycle %s of %s; Ctrl+C stops"),
                      (int)(100.0 * (double)done / (double)total), done_text, total_text);
}

static void run_in_virtual_time(const KlRun *run, KlCycleFunc after_cycle, void *data) {
  const uint8_t *image = kl_runtime_get_image(run->runtime);
  Gauge gauge = { run->recorder, kl_status_line_begin() };
  /* Its rows would run into the line, and show the progress themselves. */
  if (run->options.trace != NULL && !g_file_test(run->options.trace, G_FILE_TEST_IS_REGULAR))
    gauge.line.is_on = false;
  kl_runtime_set_event_func(run->runtime, log_under_gauge, &gauge);
  for (uint64_t left = run->cycles;
       left > 0 && stop_signal == 0 && kl_runtime_run_cycle(run->runtime) &&
       kl_recorder_end_cycle(run->recorder, image);
       left--) {
    kl_state_files_end_cycle(&run->files, run->runtime);
    if (after_cycle != NULL)
      after_cycle(image, data);
    if (gauge.line.is_on && kl_status_line_is_due(&gauge.line))
      show_gauge(&gauge, run->cycles - left + 1, run->cycles);
  }
  kl_status_line_erase(&gauge.line);
  kl_runtime_set_event_func(run->runtime, kl_recorder_log, run->recorder);
}

/* False if a signal came first. It sleeps in slices, since one may come just before a sleep. */
static bool wait_until(int64_t due_us, KlMonitor *monitor) {
  enum { SLICE_US = 100000 };
  while (stop_signal == 0) {
    if (is_report_asked) {
      is_report_asked = false;
      kl_monitor_report(monitor);
    }
    kl_monitor_show_life(monitor);
    int64_t left_us = due_us - g_get_monotonic_time();
    if (left_us <= 0)
      return true;
    nanosleep(&(struct timespec){ .tv_nsec = MIN(left_us, SLICE_US) * 1000 }, NULL);
  }
  return false;
}

static void run_in_real_time(const KlRun *run, int64_t period_us) {
  KlRuntime *runtime = run->runtime;
  KlRecorder *recorder = run->recorder;
  g_autoptr(KlMonitor) monitor = run->hub != NULL ? kl_monitor_new(run->hub) : NULL;
  KlPacer pacer;
  kl_pacer_start(&pacer, period_us, 1, g_get_monotonic_time());
  for (uint64_t left = run->cycles; left > 0 && kl_recorder_flush(recorder); left--) {
    int64_t due_us = kl_pacer_get_due(&pacer);
    if (!wait_until(due_us, monitor))
      break;
    int64_t start_us = g_get_monotonic_time();
    kl_pacer_tick(&pacer, start_us);
    if (!kl_runtime_run_cycle(runtime))
      break;
    kl_recorder_end_cycle(recorder, kl_runtime_get_image(runtime));
    kl_state_files_end_cycle(&run->files, runtime);
    kl_monitor_note_cycle(monitor, &pacer, due_us, start_us);
  }
  if (run->hub != NULL) {
    kl_monitor_note_stopping(monitor);
    kl_hardware_stop(run->hub);
    kl_monitor_report(monitor);
  }
}

KlExit kl_run_report_fault(const KlEvent *fault) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  kl_diagnostics_error(diagnostics, fault->origin, "fault", "%s", fault->text);
  g_autofree char *cycle = g_strdup_printf("%" PRIu64, fault->cycle);
  kl_diagnostics_note(diagnostics, _("the runtime stopped in cycle %s"), cycle);
  kl_cli_print_diagnostics(diagnostics);
  return KL_EXIT_FAULT;
}

void kl_run_die_by_signal(KlRun *run, int number) {
  g_autofree char *count =
      g_strdup_printf("%" PRIu64, kl_image_header(kl_runtime_get_image(run->runtime))->cycle);
  kl_cli_error(_("interrupted after cycle %s"), count);
  /* The archive has yet to be closed. */
  kl_run_clear(run);
  signal(number, SIG_DFL);
  raise(number);
}

void kl_run_clear(KlRun *run) {
  g_clear_pointer(&run->hub, kl_hub_unref);
  g_clear_pointer(&run->runtime, kl_runtime_free);
  g_clear_pointer(&run->recorder, kl_recorder_free);
  kl_state_files_clear(&run->files);
  kl_run_options_clear(&run->options);
  kl_job_clear(&run->job);
}

static bool start_hardware(const KlRun *run, KlRuntimeSettings *settings) {
  catch_service_signals();
  if (!kl_hardware_start(run->hub))
    return false;
  /* The devices may have taken a while. */
  if (run->options.starts_now)
    settings->start_us = g_get_real_time() / G_TIME_SPAN_MILLISECOND * G_TIME_SPAN_MILLISECOND;
  return true;
}

static KlExit prepare(KlRun *run) {
  KlJob *job = &run->job;
  job->is_plant_only = run->options.hardware.is_plant_only;
  KlRuntimeSettings settings;
  KlExit status = kl_state_files_read_record(&run->files, &run->options);
  if (status == KL_EXIT_SUCCESS)
    status = kl_job_build(job);
  if (status == KL_EXIT_SUCCESS)
    status = kl_state_files_open(&run->files, &run->options, job->project);
  if (status == KL_EXIT_SUCCESS)
    status = kl_hardware_prepare(&run->options.hardware, job, &run->hub);
  if (status == KL_EXIT_SUCCESS)
    status = kl_run_options_settle(&run->options, job->project, &settings, &run->cycles);
  if (status != KL_EXIT_SUCCESS)
    return status;

  run->recorder = kl_recorder_new(job->program, &run->options);
  if (!kl_stimuli_add(job, &run->options, settings.period_us) || run->recorder == NULL)
    return KL_EXIT_ERROR;
  status = kl_recorder_open(run->recorder, job->project);
  if (status != KL_EXIT_SUCCESS)
    return status;
  g_autoptr(KlArchive) archive = kl_run_options_open_archive(&run->options, job->project);
  settings.archive = archive;
  catch_stop_signals();
  if (run->hub != NULL && !start_hardware(run, &settings))
    return KL_EXIT_ERROR;
  run->runtime = kl_state_files_start(&run->files, job, &settings);
  if (run->runtime != NULL && run->hub != NULL)
    kl_runtime_set_outlet(run->runtime, kl_hub_get_outlet(run->hub));
  return run->runtime != NULL ? KL_EXIT_SUCCESS : KL_EXIT_ERROR;
}

bool kl_run_start(KlRun *run, const char *summary, char **arguments, KlExit *status) {
  if (kl_run_options_parse(&run->options, &run->job, summary, arguments, status))
    *status = prepare(run);
  return run->runtime != NULL;
}

void kl_run_settle(const KlRun *run) {
  if (kl_runtime_get_settings(run->runtime)->archive != NULL)
    kl_runtime_command(run->runtime, &kl_archive_service, "", 1);
  kl_runtime_command(run->runtime, &kl_document_service, "", 1);
}

bool kl_run_finish(const KlRun *run) {
  return kl_recorder_finish(run->recorder, kl_runtime_get_image(run->runtime));
}

/* True if there is none. */
static bool check_replay(const KlRun *run) {
  const KlRunRecord *record = run->files.replayed;
  if (record == NULL)
    return true;
  bool is_whole = kl_runtime_get_fault(run->runtime) != NULL ||
                  kl_runtime_get_moment(run->runtime).cycle == kl_run_record_get_last_cycle(record);
  return kl_state_files_tell_outcome(&run->files, !is_whole ? KL_REPLAY_CANCELLED
                                                  : kl_run_record_finish(record, run->runtime)
                                                      ? KL_REPLAY_SAME
                                                      : KL_REPLAY_DIFFERENT);
}

KlExit kl_run_to_end(KlRun *run, KlCycleFunc after_cycle, void *data) {
  kl_runtime_set_event_func(run->runtime, kl_recorder_log, run->recorder);
  const KlImageHeader *header = kl_image_header(kl_runtime_get_image(run->runtime));
  uint64_t first_cycle = header->cycle;
  if (run->files.replayed != NULL)
    run->cycles = kl_run_record_get_last_cycle(run->files.replayed) - first_cycle;
  bool is_real_time = run->cycles == KL_RUN_ENDLESS || run->hub != NULL;
  if (is_real_time)
    run_in_real_time(run, header->period_us);
  else
    run_in_virtual_time(run, after_cycle, data);
  bool is_sound = check_replay(run);
  is_sound &= kl_state_files_save(&run->files, run->runtime, NULL);
  kl_run_settle(run);
  is_sound &= kl_run_finish(run);
  if (kl_runtime_get_fault(run->runtime) != NULL)
    return kl_run_report_fault(kl_runtime_get_fault(run->runtime));
  if (stop_signal != 0 && !is_real_time && header->cycle - first_cycle < run->cycles)
    kl_run_die_by_signal(run, stop_signal);
  return is_sound ? KL_EXIT_SUCCESS : KL_EXIT_ERROR;
}

KlExit kl_command_run(char **arguments) {
  g_auto(KlRun) run = { .options.allows_hardware = true };
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_run_start(&run,
                    _("Runs on the simulator: with --cycles or --for in virtual time, as "
                      "fast as the machine goes;\nelse in real time, until Ctrl+C."),
                    arguments, &status))
    return status;
  return kl_run_to_end(&run, NULL, NULL);
}
