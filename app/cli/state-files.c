#include "app/cli/state-files.h"

#include "simio/sim/sim.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <unistd.h>

enum { MOST_LISTED = 1000 };

void kl_state_files_clear(KlStateFiles *files) {
  g_clear_pointer(&files->snapshot, kl_snapshot_unref);
  g_clear_pointer(&files->replayed, kl_run_record_free);
  g_clear_pointer(&files->start, kl_checkpoint_free);
}

static void say(const char *path, const char *lines) {
  g_autofree char *name = g_filename_display_name(path);
  g_auto(GStrv) split = g_strsplit(lines, "\n", -1);
  for (char **line = split; *line != NULL; line++)
    fprintf(stderr, "klapan: %s: %s\n", name, *line);
}

static void complain(const char *path, const char *message) {
  g_autofree char *name = g_filename_display_name(path);
  kl_cli_error("%s: %s", name, message);
}

/* A long run should not learn only at its end that there is nowhere to save. */
static bool check_folder(const char *path) {
  g_autofree char *folder = path != NULL ? g_path_get_dirname(path) : NULL;
  if (folder == NULL || access(folder, W_OK) == 0)
    return true;
  complain(path, g_strerror(errno));
  return false;
}

KlExit kl_state_files_open(KlStateFiles *files, KlRunOptions *options, const KlProject *project) {
  files->options = options;
  if (!check_folder(options->save_snapshot) || !check_folder(options->record))
    return KL_EXIT_ERROR;
  g_autoptr(GError) error = NULL;
  if (options->snapshot != NULL)
    files->snapshot = kl_snapshot_read(options->snapshot, &error);
  else if (options->replay != NULL)
    files->replayed = kl_run_record_read(options->replay, &error);
  if (error != NULL) {
    complain(options->snapshot != NULL ? options->snapshot : options->replay, error->message);
    return KL_EXIT_ERROR;
  }
  if (files->snapshot != NULL) {
    options->starts_now = false;
    options->start_us = kl_snapshot_get_next_time(
        files->snapshot, options->period_us != 0 ? options->period_us : project->period_us);
  }
  return KL_EXIT_SUCCESS;
}

static KlRuntime *resume(const KlStateFiles *files, const KlLaunch *launch) {
  const char *path = files->snapshot != NULL ? files->options->snapshot : files->options->replay;
  if (files->replayed != NULL) {
    g_autofree char *differences = kl_run_record_compare(files->replayed, launch->program);
    say(path, differences);
  }
  g_autoptr(GError) error = NULL;
  g_autoptr(KlCarryOver) carry_over = NULL;
  KlRuntime *runtime = files->snapshot != NULL
                           ? kl_snapshot_start(files->snapshot, launch, &carry_over, &error)
                           : kl_run_record_start(files->replayed, launch, &carry_over, &error);
  if (runtime == NULL) {
    complain(path, error->message);
    return NULL;
  }
  g_autofree char *lists = kl_carry_over_describe(carry_over, MOST_LISTED);
  say(path, lists);
  return runtime;
}

KlRuntime *kl_state_files_start(KlStateFiles *files, KlJob *job,
                                const KlRuntimeSettings *settings) {
  KlRuntime *runtime =
      files->snapshot != NULL || files->replayed != NULL
          ? resume(files, &(KlLaunch){ job->program, *settings, kl_sim_new(), job->journal })
          : kl_runtime_new(job->program, settings, kl_sim_new(), g_steal_pointer(&job->journal));
  if (runtime != NULL && files->options->record != NULL)
    files->start = kl_runtime_save(runtime);
  return runtime;
}

bool kl_state_files_tell_outcome(const KlStateFiles *files, KlReplayOutcome outcome) {
  say(files->options->replay, kl_replay_outcome_describe(outcome));
  return outcome == KL_REPLAY_SAME;
}

static bool save_snapshot(const char *path, KlRuntime *runtime, KlDebugger *debugger) {
  if (debugger == NULL && kl_runtime_is_in_cycle(runtime)) {
    complain(path, _("not saved, since the run ended in a fault; --record keeps such a run"));
    return false;
  }
  g_autoptr(GError) error = NULL;
  g_autoptr(KlSnapshot) snapshot =
      debugger != NULL ? kl_debugger_take_snapshot(debugger) : kl_snapshot_take(runtime);
  if (!kl_snapshot_write(snapshot, path, &error))
    complain(path, error->message);
  return error == NULL;
}

static bool save_record(const KlStateFiles *files, KlRuntime *runtime, KlDebugger *debugger) {
  g_autoptr(GError) error = NULL;
  g_autoptr(KlRunRecord) record = debugger != NULL ? kl_debugger_take_record(debugger)
                                                   : kl_run_record_take(runtime, files->start);
  if (!kl_run_record_write(record, files->options->record, &error))
    complain(files->options->record, error->message);
  return error == NULL;
}

bool kl_state_files_save(const KlStateFiles *files, KlRuntime *runtime, KlDebugger *debugger) {
  const KlRunOptions *options = files->options;
  bool is_saved = options->record == NULL || save_record(files, runtime, debugger);
  return (options->save_snapshot == NULL ||
          save_snapshot(options->save_snapshot, runtime, debugger)) &&
         is_saved;
}
