#include "app/cli/state-files.h"

#include "engine/base/forces.h"
#include "engine/state/record-zone.h"
#include "engine/vm/place-name.h"
#include "simio/sim/sim.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <unistd.h>

enum { MOST_LISTED = 1000 };

void kl_state_files_clear(KlStateFiles *files) {
  g_clear_pointer(&files->snapshot, kl_snapshot_free);
  g_clear_pointer(&files->replayed, kl_run_record_free);
  g_clear_pointer(&files->tape, kl_run_tape_free);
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

static void enter_recorded_zone(const KlRunRecord *record, const char *path) {
  g_autofree char *zone = kl_run_record_enter_zone(record);
  if (zone == NULL)
    return;

  g_autofree char *text = g_strdup_printf(_("Times are in the recorded time zone, %s"), zone);
  say(path, text);
}

KlExit kl_state_files_read_record(KlStateFiles *files, const KlRunOptions *options) {
  if (options->replay == NULL)
    return KL_EXIT_SUCCESS;
  g_autoptr(GError) error = NULL;
  files->replayed = kl_run_record_read(options->replay, &error);
  if (files->replayed == NULL) {
    complain(options->replay, error->message);
    return KL_EXIT_ERROR;
  }
  enter_recorded_zone(files->replayed, options->replay);
  return KL_EXIT_SUCCESS;
}

KlExit kl_state_files_open(KlStateFiles *files, KlRunOptions *options, const KlProject *project) {
  files->options = options;
  if (!check_folder(options->save_snapshot) || !check_folder(options->record))
    return KL_EXIT_ERROR;
  if (options->snapshot == NULL)
    return KL_EXIT_SUCCESS;
  g_autoptr(GError) error = NULL;
  files->snapshot = kl_snapshot_read(options->snapshot, &error);
  if (files->snapshot == NULL) {
    complain(options->snapshot, error->message);
    return KL_EXIT_ERROR;
  }
  options->starts_now = false;
  options->start_us = kl_snapshot_get_next_time(
      files->snapshot, options->period_us != 0 ? options->period_us : project->period_us);
  return KL_EXIT_SUCCESS;
}

/* Outside the debugger, nothing else would show them. */
static void tell_forces(const char *path, const KlRuntime *runtime) {
  const KlForces *forces = kl_image_get_forces(kl_runtime_get_image(runtime));
  g_autoptr(GString) text = g_string_new(NULL);
  for (uint64_t i = 0; i < forces->count; i++) {
    const KlForce *force = &forces->slots[i];
    g_autofree char *name = kl_program_name_place(kl_runtime_get_program(runtime), force->place);
    g_string_append_printf(text, "%s %s=", i == 0 ? _("Forced:") : ",", name != NULL ? name : "?");
    kl_value_append(text, kl_force_get_value(force));
  }
  say(path, text->str);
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
  if (!files->options->is_debugged)
    tell_forces(path, runtime);
  return runtime;
}

KlRuntime *kl_state_files_start(KlStateFiles *files, KlJob *job,
                                const KlRuntimeSettings *settings) {
  KlRuntime *runtime =
      files->snapshot != NULL || files->replayed != NULL
          ? resume(files, &(KlLaunch){ job->program, *settings, kl_sim_new(), job->journal })
          : kl_runtime_new(job->program, settings, kl_sim_new(), g_steal_pointer(&job->journal));
  size_t budget = settings->history_budget;
  if (runtime != NULL && files->options->record != NULL)
    files->tape = kl_run_tape_new(runtime, budget != 0 ? budget : KL_DEFAULT_HISTORY_BYTES);
  return runtime;
}

void kl_state_files_end_cycle(const KlStateFiles *files, KlRuntime *runtime) {
  if (files->tape != NULL)
    kl_run_tape_note_cycle(files->tape);
  else
    kl_runtime_forget_past(runtime);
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

static void tell_forgotten(const KlStateFiles *files) {
  uint64_t cycle = kl_run_tape_get_forgotten(files->tape);
  if (cycle == 0)
    return;
  g_autofree char *text = g_strdup_printf(
      _("The record starts after cycle %llu: the whole run did not fit in the budget of --history"),
      (unsigned long long)cycle);
  say(files->options->record, text);
}

static bool save_record(const KlStateFiles *files, KlDebugger *debugger) {
  tell_forgotten(files);
  g_autoptr(GError) error = NULL;
  g_autoptr(KlRunRecord) record =
      debugger != NULL ? kl_debugger_take_record(debugger) : kl_run_tape_take_record(files->tape);
  if (!kl_run_record_write(record, files->options->record, &error))
    complain(files->options->record, error->message);
  return error == NULL;
}

bool kl_state_files_save(const KlStateFiles *files, KlRuntime *runtime, KlDebugger *debugger) {
  const KlRunOptions *options = files->options;
  bool is_saved = options->record == NULL || save_record(files, debugger);
  return (options->save_snapshot == NULL ||
          save_snapshot(options->save_snapshot, runtime, debugger)) &&
         is_saved;
}
