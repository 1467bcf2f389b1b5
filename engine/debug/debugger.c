/* Running forwards, and changes. */
#include "engine/debug/debugger-private.h"

static void on_event(const KlEvent *event, void *data) {
  KlDebugger *debugger = data;
  bool is_new = !kl_runtime_is_in_past(debugger->runtime);
  if (debugger->listener.note_event != NULL && (is_new || debugger->mode == KL_MODE_LIVE))
    debugger->listener.note_event(event, is_new, debugger->listener.data);
  if (debugger->follower != NULL && is_new)
    debugger->follower->note_event(event, debugger->follower_data);
  kl_debugger_match_event(debugger, event);
}

static void attach(KlDebugger *debugger, KlRuntime *runtime) {
  debugger->runtime = runtime;
  debugger->machine = kl_runtime_get_machine(runtime);
  debugger->program = kl_runtime_get_program(runtime);
  if (kl_runtime_get_settings(runtime)->history_budget != 0)
    debugger->history_settings.budget = kl_runtime_get_settings(runtime)->history_budget;
  debugger->history = kl_history_new(runtime, debugger->history_settings);
  debugger->recorded_cycles = kl_runtime_get_moment(runtime).cycle;
  debugger->is_stepping = false;
  kl_debugger_bind_breakpoints(debugger);
  kl_runtime_set_event_func(runtime, on_event, debugger);
}

KlDebugger *kl_debugger_new(KlRuntime *runtime, const KlDebugListener *listener) {
  KlDebugger *debugger = g_new(KlDebugger, 1);
  *debugger = (KlDebugger){ .listener = listener != NULL ? *listener : (KlDebugListener){ 0 },
                            .history_settings.budget = KL_DEFAULT_HISTORY_BYTES,
                            .given = kl_breakpoints_new(),
                            .bound = g_ptr_array_new(),
                            .state = KL_RUN_PAUSED };
  attach(debugger, runtime);
  return debugger;
}

void kl_debugger_set_follower(KlDebugger *debugger, const KlFollower *follower, void *data) {
  if (debugger->follower != NULL)
    debugger->follower->free_data(debugger->follower_data);
  debugger->follower = follower;
  debugger->follower_data = data;
}

const KlFollower *kl_debugger_get_follower(const KlDebugger *debugger, void **data) {
  if (data != NULL)
    *data = debugger->follower_data;
  return debugger->follower;
}

void kl_debugger_free(KlDebugger *debugger) {
  kl_debugger_set_follower(debugger, NULL, NULL);
  kl_runtime_set_event_func(debugger->runtime, NULL, NULL);
  kl_runtime_set_observer(debugger->runtime, NULL, NULL);
  kl_history_free(debugger->history);
  g_ptr_array_unref(debugger->bound);
  g_array_unref(debugger->given);
  kl_hit_clear(&debugger->hit);
  g_free(debugger);
}

void kl_debugger_replace_runtime(KlDebugger *debugger, KlRuntime *runtime) {
  if (debugger->follower != NULL)
    debugger->follower->note_new_runtime(debugger->follower_data);
  kl_history_free(debugger->history);
  attach(debugger, runtime);
  if (debugger->state == KL_RUN_RUNNING)
    kl_debugger_set_stepping(debugger, debugger->stop_depth > 0);
  else
    kl_debugger_come_to_rest(debugger, NULL);
  if (debugger->listener.note_new_runtime != NULL)
    debugger->listener.note_new_runtime(debugger->listener.data);
}

KlRuntime *kl_debugger_get_runtime(const KlDebugger *debugger) { return debugger->runtime; }
KlRunState kl_debugger_get_state(const KlDebugger *debugger) { return debugger->state; }
const KlHistory *kl_debugger_get_history(const KlDebugger *debugger) { return debugger->history; }

const char *kl_debugger_explain_stop(const KlDebugger *debugger) {
  return debugger->state != KL_RUN_RUNNING ? debugger->hit.explanation : NULL;
}

guint kl_debugger_get_hit(const KlDebugger *debugger) {
  return debugger->state == KL_RUN_BREAKPOINT ? debugger->hit.id : 0;
}

uint64_t kl_debugger_get_first_cycle(const KlDebugger *debugger) {
  return kl_history_find(debugger->history, 0)->cycle;
}

void kl_debugger_configure_history(KlDebugger *debugger, KlHistorySettings settings) {
  debugger->history_settings = settings;
  kl_history_configure(debugger->history, settings);
}

GArray *kl_debugger_get_frames(const KlDebugger *debugger) {
  if (debugger->state == KL_RUN_RUNNING || !kl_runtime_is_in_cycle(debugger->runtime))
    return g_array_new(FALSE, FALSE, sizeof(KlFrame));
  return kl_machine_get_frames(debugger->machine);
}

void kl_debugger_set_stepping(KlDebugger *debugger, bool is_stepping) {
  if (is_stepping && !debugger->is_stepping)
    kl_machine_trap_every_stop(debugger->machine, KL_TRAP_STEP);
  else if (!is_stepping)
    kl_machine_clear_traps(debugger->machine, KL_TRAP_STEP);
  debugger->is_stepping = is_stepping;
}

static bool is_about_to_return(const KlDebugger *debugger) {
  return g_array_index(debugger->program->code, KlInstruction, kl_machine_get_pc(debugger->machine))
             .op == KL_OP_RETURN;
}

static guint choose_stop_depth(const KlDebugger *debugger, KlResume how) {
  if (how == KL_RESUME_RUN || how == KL_RESUME_CYCLE)
    return 0;
  if (how == KL_RESUME_STEP_INTO || !kl_runtime_is_in_cycle(debugger->runtime))
    return G_MAXUINT;
  guint depth = kl_machine_get_depth(debugger->machine);
  /* In "f(g())", stepping over the end of g must not stop in f. */
  return how == KL_RESUME_STEP_OUT || (depth > 1 && is_about_to_return(debugger)) ? depth - 1
                                                                                  : depth;
}

void kl_debugger_resume(KlDebugger *debugger, KlResume how) {
  if (how >= KL_RESUME_BACK_RUN) {
    kl_debugger_go_back(debugger, how);
    return;
  }
  if (debugger->state == KL_RUN_FAULT)
    return;
  if (debugger->state != KL_RUN_RUNNING)
    kl_hit_clear(&debugger->hit);
  debugger->state = KL_RUN_RUNNING;
  debugger->stop_depth = choose_stop_depth(debugger, how);
  debugger->stops_after_cycle = how != KL_RESUME_RUN && debugger->stop_depth == 0;
  kl_debugger_set_stepping(debugger, debugger->stop_depth > 0 || debugger->hit.is_due);
}

bool kl_debugger_run_to(KlDebugger *debugger, const char *path, int line) {
  const KlStop *stop = kl_program_find_line(debugger->program, path, line);
  if (stop == NULL)
    return false;
  kl_debugger_resume(debugger, KL_RESUME_RUN);
  for (; stop != NULL; stop = stop->twin)
    kl_machine_set_trap(debugger->machine, stop->pc, KL_TRAP_GOAL,
                        debugger->state == KL_RUN_RUNNING);
  return true;
}

bool kl_debugger_run_to_element(KlDebugger *debugger, const char *path, const char *instance,
                                uint64_t id) {
  const KlStop *stop = kl_program_find_element(debugger->program, path, instance, id);
  if (stop == NULL)
    return false;
  kl_debugger_resume(debugger, KL_RESUME_RUN);
  kl_machine_set_trap(debugger->machine, stop->pc, KL_TRAP_GOAL, debugger->state == KL_RUN_RUNNING);
  return true;
}

void kl_debugger_come_to_rest(KlDebugger *debugger, char *explanation) {
  kl_machine_clear_traps(debugger->machine, KL_TRAP_GOAL);
  kl_hit_clear(&debugger->hit);
  debugger->hit.explanation = explanation;
  debugger->state = kl_runtime_get_fault(debugger->runtime) != NULL ? KL_RUN_FAULT : KL_RUN_PAUSED;
}

void kl_debugger_pause(KlDebugger *debugger) {
  if (debugger->state != KL_RUN_RUNNING)
    return;
  if (kl_runtime_is_in_cycle(debugger->runtime))
    kl_debugger_resume(debugger, KL_RESUME_STEP_INTO);
  else
    kl_debugger_come_to_rest(debugger, NULL);
}

KlProgress kl_debugger_advance_runtime(KlDebugger *debugger) {
  bool was_in_past = kl_runtime_is_in_past(debugger->runtime);
  KlMoment present = was_in_past ? kl_runtime_get_present(debugger->runtime) : (KlMoment){ 0 };
  const KlFollower *follower = debugger->follower;
  if (follower != NULL && !was_in_past && !kl_runtime_is_in_cycle(debugger->runtime))
    follower->before_cycle(debugger->follower_data);
  KlProgress progress = kl_runtime_advance(debugger->runtime);
  if (follower != NULL && !was_in_past && progress == KL_PROGRESS_FAULT)
    follower->after_cycle(debugger->follower_data);
  uint64_t cycle = kl_image_header(kl_runtime_get_image(debugger->runtime))->cycle;
  if (progress != KL_PROGRESS_CYCLE_ENDED || cycle <= debugger->recorded_cycles)
    return progress;
  debugger->recorded_cycles = cycle;
  /* On reaching the present, the runtime has already taken what was entered after that cycle. */
  if (!was_in_past || cycle < present.cycle)
    kl_history_note_cycle(debugger->history);
  if (debugger->listener.note_cycle != NULL)
    debugger->listener.note_cycle(debugger->listener.data);
  if (follower != NULL)
    follower->after_cycle(debugger->follower_data);
  return progress;
}

static bool has_arrived(const KlDebugger *debugger, KlProgress progress) {
  if (progress != KL_PROGRESS_TRAPPED)
    return progress == KL_PROGRESS_FAULT ||
           (progress == KL_PROGRESS_CYCLE_ENDED && debugger->stops_after_cycle);
  return kl_machine_is_at(debugger->machine, KL_TRAP_GOAL) ||
         (kl_machine_is_at(debugger->machine, KL_TRAP_STEP) &&
          kl_machine_get_depth(debugger->machine) <= debugger->stop_depth);
}

bool kl_debugger_advance(KlDebugger *debugger) {
  if (debugger->state != KL_RUN_RUNNING)
    return false;
  KlProgress progress = kl_debugger_advance_runtime(debugger);
  if (kl_debugger_is_stopped_by_breakpoint(debugger, progress)) {
    kl_machine_clear_traps(debugger->machine, KL_TRAP_GOAL);
    debugger->state = KL_RUN_BREAKPOINT;
  } else if (has_arrived(debugger, progress)) {
    kl_debugger_come_to_rest(debugger, NULL);
  }
  return progress == KL_PROGRESS_CYCLE_ENDED;
}

void kl_debugger_enter(KlDebugger *debugger, KlJournalEntry entry) {
  kl_debugger_drop_future(debugger);
  /* What is done to a paused run is no news to its breakpoints. */
  bool is_paused = debugger->state != KL_RUN_RUNNING;
  debugger->mode = is_paused ? KL_MODE_PASSING : KL_MODE_LIVE;
  kl_runtime_enter(debugger->runtime, entry, is_paused);
  debugger->mode = KL_MODE_LIVE;
  kl_debugger_forget_changes(debugger);
  if (debugger->follower != NULL)
    debugger->follower->note_entry(&entry, debugger->follower_data);
}

static void enter_value(KlDebugger *debugger, KlJournalKind kind, KlPlace place, KlValue value) {
  uint8_t room[KL_STRING_SIZE];
  kl_debugger_enter(debugger, kl_journal_entry_for_value(kind, place, value, room));
}

void kl_debugger_write(KlDebugger *debugger, KlPlace place, KlValue value) {
  enter_value(debugger, KL_JOURNAL_WRITE, place, value);
}

void kl_debugger_force(KlDebugger *debugger, KlPlace place, KlValue value) {
  g_return_if_fail(place.type != KL_TYPE_STRING);
  enter_value(debugger, KL_JOURNAL_FORCE, place, value);
}

void kl_debugger_release(KlDebugger *debugger, KlPlace place) {
  kl_debugger_enter(debugger, (KlJournalEntry){ .kind = KL_JOURNAL_RELEASE, .place = place });
}
