/* The session's own thread: it carries out commands, keeps the pace and makes reports. */
#include "engine/debug/session-private.h"

/* While running, how soon the thread looks again whether its last report has been taken, and how
 * often it traces a cycle. */
enum { REPORT_RETRY_US = 10000, TRACE_INTERVAL_US = 250000 };

void kl_session_free_command(gpointer data) {
  Command *command = data;
  g_clear_pointer(&command->program, kl_program_unref);
  g_clear_pointer(&command->breakpoints, g_array_unref);
  g_free(command->data);
  g_free(command);
}

static void run_to(KlDebugger *debugger, const KlBreakpoint *goal) {
  if (goal->diagram != NULL)
    kl_debugger_run_to_element(debugger, goal->path, goal->diagram, goal->element);
  else
    kl_debugger_run_to(debugger, goal->path, goal->line);
}

static KlRuntime *get_runtime(const KlSession *session) {
  return kl_debugger_get_runtime(session->debugger);
}

static bool is_running(const KlSession *session) {
  return kl_debugger_get_state(session->debugger) == KL_RUN_RUNNING;
}

static void restart_pacer(KlSession *session) {
  int64_t period_us = kl_image_header(kl_runtime_get_image(get_runtime(session)))->period_us;
  session->began_us = 0;
  kl_pacer_start(&session->pacer, period_us, session->speed, g_get_monotonic_time());
}

static void set_pace(KlSession *session, bool is_paced) {
  session->is_paced = is_paced;
  if (!is_running(session))
    restart_pacer(session);
}

/* Outputs follow only a free run, and not the cycle that a pause cut in two: its inputs are old. */
static void mind_outlet(KlSession *session) {
  KlRuntime *runtime = get_runtime(session);
  KlOutlet *outlet = kl_runtime_get_outlet(runtime);
  session->is_held = !is_running(session) || !session->is_paced ||
                     (session->is_held && kl_runtime_is_in_cycle(runtime));
  if (outlet != NULL)
    outlet->hold(outlet, session->is_held);
}

/* The world beyond an outlet has one time, and one speed. */
static bool is_allowed(const KlSession *session, const Command *command) {
  return kl_runtime_get_outlet(get_runtime(session)) == NULL ||
         !(command->kind == SEEK || command->kind == SET_SPEED ||
           (command->kind == RESUME && command->how >= KL_RESUME_BACK_RUN));
}

static void carry_out(KlSession *session, const Command *command) {
  KlDebugger *debugger = session->debugger;
  if (!is_allowed(session, command))
    return;
  session->is_seeking = command->kind == SEEK;
  switch (command->kind) {
  case RESUME:
    set_pace(session, command->how == KL_RESUME_RUN);
    kl_debugger_resume(debugger, command->how);
    break;
  case RUN_TO:
    set_pace(session, true);
    run_to(debugger, &g_array_index(command->breakpoints, KlBreakpoint, 0));
    break;
  case PAUSE:
    session->is_paced = false;
    kl_debugger_pause(debugger);
    break;
  case SEEK:
    if (command->number == atomic_load(&session->last_seek))
      kl_debugger_seek(debugger, command->moment);
    break;
  case SET_SPEED:
    session->speed = command->speed;
    restart_pacer(session);
    break;
  case SET_BREAKPOINTS:
    kl_debugger_set_breakpoints(debugger, (const void *)command->breakpoints->data,
                                command->breakpoints->len);
    break;
  case SET_PENS:
    kl_reporter_set_pens(session->reporter, command->program, command->data, command->pen_count);
    break;
  case SET_TRACING:
    session->is_tracing = command->is_tracing;
    break;
  case ENTER:
    kl_debugger_enter(debugger, command->entry);
    break;
  case CALL:
    command->call.work(debugger, command->call.data);
    break;
  case QUIT:
    session->is_paced = false;
    break;
  }
  mind_outlet(session);
}

static GArray *list_skipped(KlSession *session) {
  int64_t now_us = g_get_monotonic_time();
  if (!session->is_tracing ||
      (is_running(session) &&
       (now_us < session->next_trace_us || kl_runtime_is_in_cycle(get_runtime(session)))))
    return NULL;
  g_autoptr(KlCoverage) coverage = kl_debugger_trace_cycle(session->debugger);
  g_autoptr(GArray) frames = kl_debugger_get_frames(session->debugger);
  /* However large the project, tracing takes no more than a twentieth of the time. */
  session->next_trace_us = now_us + MAX(TRACE_INTERVAL_US, 20 * (g_get_monotonic_time() - now_us));
  return coverage != NULL ? kl_coverage_list_skipped(coverage, frames)
                          : g_array_new(FALSE, FALSE, sizeof(KlFrame));
}

static void take_back_report(KlSession *session) {
  KlReport *unseen = atomic_exchange(&session->mailbox, NULL);
  if (unseen != NULL)
    kl_reporter_take_back(session->reporter, unseen);
}

/* While running, a report is made only when the last has been taken, so their cost follows the
 * window's frame rate. Once stopped, the last word must not wait. */
static void publish(KlSession *session) {
  if (!session->has_news || (is_running(session) && atomic_load(&session->mailbox) != NULL))
    return;
  GArray *skipped = list_skipped(session);
  take_back_report(session);
  KlReport *report = kl_reporter_make_report(session->reporter, session->debugger);
  report->commands_done = session->commands_done;
  report->skipped = skipped;
  report->pace = session->pace;
  void *data = NULL;
  report->follower = kl_debugger_get_follower(session->debugger, &data);
  report->follower_status = report->follower != NULL ? report->follower->make_status(data) : NULL;
  atomic_store(&session->mailbox, report);
  session->has_news = false;
}

static bool waits_for_clock(const KlSession *session) {
  return session->is_paced && session->speed > 0 && !kl_runtime_is_in_cycle(get_runtime(session));
}

/* Runs on, if it is time. Returns how long it is until then, or 0 if it ran. */
static int64_t run_if_due(KlSession *session) {
  if (waits_for_clock(session)) {
    int64_t now_us = g_get_monotonic_time();
    if (now_us < kl_pacer_get_due(&session->pacer))
      return kl_pacer_get_due(&session->pacer) - now_us;
    session->due_us = kl_pacer_get_due(&session->pacer);
    session->began_us = now_us;
    kl_pacer_tick(&session->pacer, now_us);
  }
  /* Traps that stop nothing must not show the window half a cycle. */
  enum { MOST_HALTS = 1000 };
  for (int i = 0; i < MOST_HALTS && is_running(session) && !kl_debugger_advance(session->debugger);
       i++)
    continue;
  mind_outlet(session);
  session->has_news = true;
  return 0;
}

/* Works until a command comes, or for a short while; then it returns NULL. */
static Command *work(KlSession *session) {
  int64_t wait_us = is_running(session) ? run_if_due(session) : 0;
  Command *command = g_async_queue_try_pop(session->commands);
  if (command != NULL)
    return command;
  publish(session);
  if (!is_running(session))
    return g_async_queue_pop(session->commands);
  if (wait_us == 0)
    return NULL;
  return g_async_queue_timeout_pop(
      session->commands, (guint64)(session->has_news ? MIN(wait_us, REPORT_RETRY_US) : wait_us));
}

static gpointer serve(gpointer data) {
  KlSession *session = data;
  for (bool quit = false; !quit;) {
    Command *command = work(session);
    if (command == NULL)
      continue;
    quit = command->kind == QUIT;
    if (command->program == NULL ||
        command->program == kl_runtime_get_program(get_runtime(session)))
      carry_out(session, command);
    session->commands_done++;
    session->has_news = true;
    kl_session_free_command(command);
  }
  return NULL;
}

static void note_event(const KlEvent *event, bool is_new, void *data) {
  if (is_new)
    kl_reporter_add_event(((KlSession *)data)->reporter, event);
}

static void note_cycle(void *data) {
  KlSession *session = data;
  if (session->began_us != 0)
    kl_pace_figures_add(&session->pace, &session->pacer, session->due_us, session->began_us,
                        g_get_monotonic_time());
  session->began_us = 0;
  kl_reporter_sample(session->reporter, kl_runtime_get_image(get_runtime(session)));
}

/* What waits in the mailbox may be of the future too. */
static void note_new_future(uint64_t cycle, void *data) {
  KlSession *session = data;
  take_back_report(session);
  kl_reporter_drop_future(session->reporter, kl_runtime_get_image(get_runtime(session)));
}

static void note_carry_over(const KlCarryOver *carry_over, void *data) {
  KlSession *session = data;
  take_back_report(session);
  kl_reporter_carry_over(session->reporter, carry_over);
  session->has_moved_pens = true;
}

static void note_new_runtime(void *data) {
  KlSession *session = data;
  if (!session->has_moved_pens)
    kl_reporter_set_pens(session->reporter, NULL, NULL, 0);
  session->has_moved_pens = false;
  restart_pacer(session);
}

static bool is_cancelled(void *data) {
  KlSession *session = data;
  uint64_t current = session->commands_done + 1;
  return atomic_load(&session->last_stop) > current ||
         (session->is_seeking && atomic_load(&session->last_seek) > current);
}

void kl_session_start(KlSession *session, KlRuntime *runtime) {
  const KlDebugListener listener = { .note_event = note_event,
                                     .note_cycle = note_cycle,
                                     .note_new_future = note_new_future,
                                     .note_new_runtime = note_new_runtime,
                                     .note_carry_over = note_carry_over,
                                     .is_cancelled = is_cancelled,
                                     .data = session };
  session->reporter = kl_reporter_new();
  session->debugger = kl_debugger_new(runtime, &listener);
  session->speed = 1;
  mind_outlet(session);
  session->has_news = true;
  /* So that the first report is there at once. */
  publish(session);
  session->thread = g_thread_new("klapan-runtime", serve, session);
}
