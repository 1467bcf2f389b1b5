#include "app/cli/recorder.h"
#include "app/cli/stimuli.h"
#include "engine/archive/documents.h"
#include "engine/archive/service.h"
#include "engine/runtime/pacer.h"
#include "simio/sim/sim.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>
#include <signal.h>
#include <time.h>

/* A signal handler has no other way to speak. */
static volatile sig_atomic_t stop_signal;

static void request_stop(int number) { stop_signal = number; }

static void catch_stop_signals(void) {
  struct sigaction action = { .sa_handler = request_stop };
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
  /* A limit on the size of files is then a full disk, not the end of the run. */
  signal(SIGXFSZ, SIG_IGN);
}

static void run_in_virtual_time(KlRuntime *runtime, KlRecorder *recorder, uint64_t cycles) {
  const uint8_t *image = kl_runtime_get_image(runtime);
  while (cycles > 0 && stop_signal == 0 && kl_runtime_run_cycle(runtime) &&
         kl_recorder_end_cycle(recorder, image))
    cycles--;
}

/* False if a signal came first. It sleeps in slices, since one may come just before a sleep. */
static bool wait_until(int64_t due_us) {
  enum { SLICE_US = 100000 };
  while (stop_signal == 0) {
    int64_t left_us = due_us - g_get_monotonic_time();
    if (left_us <= 0)
      return true;
    nanosleep(&(struct timespec){ .tv_nsec = MIN(left_us, SLICE_US) * 1000 }, NULL);
  }
  return false;
}

static void run_in_real_time(KlRuntime *runtime, KlRecorder *recorder, int64_t period_us) {
  KlPacer pacer;
  kl_pacer_start(&pacer, period_us, 1, g_get_monotonic_time());
  while (kl_recorder_flush(recorder) && wait_until(kl_pacer_get_due(&pacer))) {
    kl_pacer_tick(&pacer, g_get_monotonic_time());
    if (!kl_runtime_run_cycle(runtime))
      return;
    kl_recorder_end_cycle(recorder, kl_runtime_get_image(runtime));
  }
}

static KlExit report_fault(const KlEvent *fault) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  kl_diagnostics_error(diagnostics, fault->origin, "fault", "%s", fault->text);
  g_autofree char *cycle = g_strdup_printf("%" PRIu64, fault->cycle);
  kl_diagnostics_note(diagnostics, _("the runtime stopped in cycle %s"), cycle);
  kl_cli_print_diagnostics(diagnostics);
  return KL_EXIT_FAULT;
}

/* A run that was cut short must not pass for a whole one, in a script or a shell's loop. */
static void die_by_signal(uint64_t cycle) {
  g_autofree char *count = g_strdup_printf("%" PRIu64, cycle);
  kl_cli_error(_("interrupted after cycle %s"), count);
  signal(stop_signal, SIG_DFL);
  raise(stop_signal);
}

static KlExit run(KlJob *job, const KlRuntimeSettings *settings, uint64_t cycles,
                  KlRecorder *recorder) {
  catch_stop_signals();
  g_autoptr(KlRuntime) runtime =
      kl_runtime_new(job->program, settings, kl_sim_new(), g_steal_pointer(&job->journal));
  kl_runtime_set_event_func(runtime, kl_recorder_log, recorder);
  if (cycles == KL_RUN_ENDLESS)
    run_in_real_time(runtime, recorder, settings->period_us);
  else
    run_in_virtual_time(runtime, recorder, cycles);
  /* So that a failure to write the last records is logged too. */
  if (settings->archive != NULL)
    kl_runtime_command(runtime, &kl_archive_service, "", 1);
  kl_runtime_command(runtime, &kl_document_service, "", 1);

  const uint8_t *image = kl_runtime_get_image(runtime);
  bool is_written = kl_recorder_finish(recorder, image);
  if (kl_runtime_get_fault(runtime) != NULL)
    return report_fault(kl_runtime_get_fault(runtime));
  if (stop_signal != 0 && cycles != KL_RUN_ENDLESS && kl_image_header(image)->cycle < cycles)
    die_by_signal(kl_image_header(image)->cycle);
  return is_written ? KL_EXIT_SUCCESS : KL_EXIT_ERROR;
}

KlExit kl_command_run(char **arguments) {
  g_auto(KlJob) job = { 0 };
  g_auto(KlRunOptions) options = { 0 };
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_run_options_parse(&options, &job,
                            _("Runs on the simulator: with --cycles or --for in virtual time, as "
                              "fast as the machine goes;\nelse in real time, until Ctrl+C."),
                            arguments, &status))
    return status;

  KlRuntimeSettings settings;
  uint64_t cycles = 0;
  status = kl_job_build(&job);
  if (status == KL_EXIT_SUCCESS)
    status = kl_run_options_settle(&options, job.project, &settings, &cycles);
  if (status != KL_EXIT_SUCCESS)
    return status;

  g_autoptr(KlRecorder) recorder = kl_recorder_new(job.program, &options);
  if (!kl_stimuli_add(&job, &options, settings.period_us) || recorder == NULL)
    return KL_EXIT_ERROR;
  status = kl_recorder_open(recorder, job.project);
  if (status != KL_EXIT_SUCCESS)
    return status;
  g_autoptr(KlArchive) archive = kl_run_options_open_archive(&options, job.project);
  settings.archive = archive;
  return run(&job, &settings, cycles, recorder);
}
