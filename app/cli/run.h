/* What `run` and `debug` both do before the first cycle, and after the last. */
#pragma once

#include "app/cli/recorder.h"
#include "app/cli/state-files.h"

typedef struct {
  KlJob job;
  KlRunOptions options;
  uint64_t cycles; /* see kl_run_options_settle() */
  KlRecorder *recorder;
  KlStateFiles files;
  KlHub *hub; /* or NULL */
  KlRuntime *runtime;
} KlRun;

void kl_run_clear(KlRun *run);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KlRun, kl_run_clear)

/* From the arguments to a runtime that nobody listens to yet. False if the command is done, with
 * `status`. */
bool kl_run_start(KlRun *run, const char *summary, char **arguments, KlExit *status);
typedef void (*KlCycleFunc)(const uint8_t *image, void *data);
/* All the rest of `klapan run`. `after_cycle` may be NULL, and is called only in virtual time. */
KlExit kl_run_to_end(KlRun *run, KlCycleFunc after_cycle, void *data);
/* Waits for the archive and the printer, so that their last failures are logged too. */
void kl_run_settle(const KlRun *run);
/* Completes the files. False after reporting write errors. */
bool kl_run_finish(const KlRun *run);
/* Returns KL_EXIT_FAULT. */
KlExit kl_run_report_fault(const KlEvent *fault);
/* A run that was cut short must not pass for a whole one, in a script or a shell's loop. */
void kl_run_die_by_signal(KlRun *run, int number);
