#include "engine/scenario/training/coach.h"

#include "engine/debug/carrying.h"
#include "engine/scenario/training/pulses.h"

typedef struct {
  KlDebugger *debugger;
  KlSuite *suite;
  KlReferee *referee;
  KlPulses *pulses; /* they outlast the referee, and go on to the next coach */
  bool has_exercise;
  bool is_orphan; /* the referee's runtime is gone */
  KlAttemptWriter *writer;
  bool is_end_saved;
  int64_t unsaved_us, saved_at_us; /* virtual time, and the monotonic clock */
  char *storage_error;
} Coach;

static void save(Coach *coach) {
  if (coach->writer == NULL || (coach->is_end_saved && kl_referee_is_over(coach->referee)))
    return;
  const KlRuntime *runtime = coach->is_orphan ? NULL : kl_debugger_get_runtime(coach->debugger);
  if (runtime != NULL && (kl_runtime_is_in_past(runtime) || kl_runtime_is_in_cycle(runtime)))
    runtime = NULL;
  g_autoptr(KlStanding) standing = kl_referee_make_standing(coach->referee);
  g_autoptr(GError) error = NULL;
  kl_attempt_writer_save(coach->writer, standing, runtime, &error);
  coach->is_end_saved = error == NULL && kl_referee_is_over(coach->referee);
  coach->unsaved_us = 0;
  coach->saved_at_us = g_get_monotonic_time();
  g_free(coach->storage_error);
  coach->storage_error = error != NULL ? g_strdup(error->message) : NULL;
}

/* With no exercise, a new runtime gets a new referee when it first needs one. */
static KlReferee *find_referee(Coach *coach) {
  if (coach->is_orphan && !coach->has_exercise) {
    kl_referee_free(coach->referee);
    coach->referee = kl_referee_new(coach->suite, NULL, kl_debugger_get_runtime(coach->debugger));
    coach->is_orphan = false;
  }
  return coach->is_orphan ? NULL : coach->referee;
}

static void before_cycle(void *data) {
  Coach *coach = data;
  if (find_referee(coach) != NULL)
    kl_referee_before_cycle(find_referee(coach));
  kl_pulses_before_cycle(coach->pulses, kl_debugger_get_runtime(coach->debugger));
}

static void note_event(const KlEvent *event, void *data) {
  Coach *coach = data;
  if (!coach->is_orphan)
    kl_referee_note_event(coach->referee, event);
}

static void after_cycle(void *data) {
  Coach *coach = data;
  if (coach->is_orphan)
    return;
  bool was_over = kl_referee_is_over(coach->referee);
  kl_referee_after_cycle(coach->referee);
  if (was_over)
    return;
  const KlRuntime *runtime = kl_debugger_get_runtime(coach->debugger);
  bool is_over = kl_referee_is_over(coach->referee);
  coach->unsaved_us += kl_runtime_get_settings(runtime)->period_us;
  if (coach->writer != NULL && (is_over || coach->unsaved_us >= G_USEC_PER_SEC ||
                                g_get_monotonic_time() - coach->saved_at_us >= G_USEC_PER_SEC))
    save(coach);
  if (is_over && kl_runtime_get_fault(runtime) == NULL)
    kl_debugger_pause(coach->debugger);
}

static void note_entry(const KlJournalEntry *entry, void *coach) {
  if (find_referee(coach) == NULL)
    return;
  kl_referee_note_change(find_referee(coach), entry);
  save(coach);
}

static void note_new_future(KlMoment from, void *data) {
  Coach *coach = data;
  kl_pulses_rewind(coach->pulses, from);
  if (coach->is_orphan)
    return;
  kl_referee_rewind(coach->referee, from);
  coach->is_end_saved &= kl_referee_is_over(coach->referee);
  if (!kl_moment_is_in_cycle(from))
    save(coach);
}

static void note_new_runtime(void *data) {
  Coach *coach = data;
  coach->is_orphan = true;
  kl_referee_stop(coach->referee);
  save(coach);
}

static void *make_status(void *data) {
  Coach *coach = data;
  find_referee(coach);
  KlStanding *standing = kl_referee_make_standing(coach->referee);
  standing->storage_error = g_strdup(coach->storage_error);
  return standing;
}

static void free_coach(void *data) {
  Coach *coach = data;
  kl_referee_stop(coach->referee);
  save(coach);
  g_clear_pointer(&coach->writer, kl_attempt_writer_free);
  kl_referee_free(coach->referee);
  g_clear_pointer(&coach->pulses, kl_pulses_free);
  kl_suite_unref(coach->suite);
  g_free(coach->storage_error);
  g_free(coach);
}

static const KlFollower follower = { .before_cycle = before_cycle,
                                     .note_event = note_event,
                                     .after_cycle = after_cycle,
                                     .note_entry = note_entry,
                                     .note_new_future = note_new_future,
                                     .note_new_runtime = note_new_runtime,
                                     .make_status = make_status,
                                     .free_status = (GDestroyNotify)kl_standing_free,
                                     .free_data = free_coach };

static Coach *find_coach(const KlDebugger *debugger) {
  void *coach = NULL;
  return kl_debugger_get_follower(debugger, &coach) == &follower ? coach : NULL;
}

void kl_debugger_coach(KlDebugger *debugger, KlSuite *suite, KlExercise *exercise,
                       KlAttemptWriter *writer) {
  Coach *earlier = find_coach(debugger);
  Coach *coach = g_new(Coach, 1);
  *coach = (Coach){ .debugger = debugger,
                    .suite = kl_suite_ref(suite),
                    .referee = kl_referee_new(suite, exercise, kl_debugger_get_runtime(debugger)),
                    .pulses = earlier != NULL ? g_steal_pointer(&earlier->pulses) : kl_pulses_new(),
                    .has_exercise = exercise != NULL,
                    .writer = writer };
  kl_debugger_set_follower(debugger, &follower, coach);
  save(coach);
}

void kl_debugger_move(KlDebugger *debugger, void (*move)(KlReferee *referee, void *data),
                      void *data) {
  Coach *coach = find_coach(debugger);
  if (coach == NULL || find_referee(coach) == NULL)
    return;
  kl_debugger_drop_future(debugger);
  move(coach->referee, data);
  save(coach);
}

static void act(KlReferee *referee, void *action) {
  kl_referee_act(referee, *(const KlJournalEntry *)action);
}

void kl_debugger_act(KlDebugger *debugger, KlJournalEntry action) {
  Coach *coach = find_coach(debugger);
  if (coach == NULL || find_referee(coach) == NULL)
    kl_debugger_enter(debugger, action);
  else
    kl_debugger_move(debugger, act, &action);
}

static void press(KlReferee *referee, void *action) {
  kl_referee_press(referee, *(const KlJournalEntry *)action);
}

void kl_debugger_pulse(KlDebugger *debugger, KlPlace place) {
  Coach *coach = find_coach(debugger);
  if (coach == NULL)
    return;
  uint8_t room[KL_STRING_SIZE];
  KlJournalEntry action =
      kl_journal_entry_for_value(KL_JOURNAL_WRITE, place, kl_value_real(place.type, 1), room);
  if (find_referee(coach) == NULL)
    kl_debugger_enter(debugger, action);
  else
    kl_debugger_move(debugger, press, &action);
  kl_pulses_begin(coach->pulses, kl_debugger_get_runtime(debugger), place);
}

KlSnapshot *kl_debugger_take_released_snapshot(KlDebugger *debugger) {
  KlSnapshot *snapshot = kl_debugger_take_snapshot(debugger);
  const Coach *coach = find_coach(debugger);
  if (coach != NULL)
    kl_pulses_end_in(coach->pulses, kl_debugger_get_runtime(debugger), snapshot);
  return snapshot;
}

KlStanding *kl_debugger_make_standing(const KlDebugger *debugger) {
  Coach *coach = find_coach(debugger);
  return coach != NULL ? make_status(coach) : NULL;
}

KlStanding *kl_report_get_standing(const KlReport *report) {
  return report->follower == &follower ? report->follower_status : NULL;
}

/* In a session */

typedef struct {
  enum { COACH, ACT, PULSE, TAKE_HINT, ORDER, CANCEL_ORDER, STOP, BACKTRACK } kind;
  KlSuite *suite;
  KlExercise *exercise; /* or the order */
  KlAttemptWriter *writer;
  KlJournalEntry action; /* it owns the data */
  guint id;
} Request;

static void make_move(KlReferee *referee, void *data) {
  const Request *request = data;
  if (request->kind == TAKE_HINT)
    kl_referee_take_hint(referee, request->id);
  else if (request->kind == ORDER)
    kl_referee_order(referee, request->exercise);
  else
    kl_referee_cancel_order(referee, request->id);
}

static void carry_out(KlDebugger *debugger, void *data) {
  Request *request = data;
  Coach *coach = find_coach(debugger);
  const KlProgram *program = kl_runtime_get_program(kl_debugger_get_runtime(debugger));
  if (request->exercise != NULL && request->exercise->suite->program != program)
    return;
  if (request->kind == COACH) {
    kl_debugger_coach(debugger, request->suite, request->exercise,
                      g_steal_pointer(&request->writer));
  } else if (request->kind == BACKTRACK) {
    kl_debugger_drop_future(debugger);
  } else if (request->kind == ACT) {
    kl_debugger_act(debugger, request->action);
  } else if (request->kind == PULSE) {
    kl_debugger_pulse(debugger, request->action.place);
  } else if (request->kind != STOP) {
    kl_debugger_move(debugger, make_move, request);
  } else if (coach != NULL) {
    kl_referee_stop(coach->referee);
    save(coach);
    kl_debugger_pause(debugger);
  }
}

static void free_request(void *data) {
  Request *request = data;
  g_clear_pointer(&request->writer, kl_attempt_writer_free);
  g_clear_pointer(&request->exercise, kl_exercise_unref);
  g_clear_pointer(&request->suite, kl_suite_unref);
  g_free((void *)request->action.data);
  g_free(request);
}

static void post(KlSession *session, Request request) {
  kl_session_call(session, (KlSessionCall){ .work = carry_out,
                                            .free_data = free_request,
                                            .data = g_memdup2(&request, sizeof request) });
}

void kl_session_coach(KlSession *session, KlSuite *suite, KlExercise *exercise,
                      KlAttemptWriter *writer) {
  post(session, (Request){ .kind = COACH,
                           .suite = kl_suite_ref(suite),
                           .exercise = exercise != NULL ? kl_exercise_ref(exercise) : NULL,
                           .writer = writer });
}

void kl_session_act(KlSession *session, KlJournalEntry action) {
  action.data = g_memdup2(action.data, action.size);
  post(session, (Request){ .kind = ACT, .action = action });
}

void kl_session_pulse(KlSession *session, KlPlace place) {
  post(session, (Request){ .kind = PULSE, .action.place = place });
}

void kl_session_take_hint(KlSession *session, guint id) {
  post(session, (Request){ .kind = TAKE_HINT, .id = id });
}

void kl_session_order(KlSession *session, KlOrder *order) {
  post(session, (Request){ .kind = ORDER, .exercise = kl_exercise_ref(order) });
}

void kl_session_cancel_order(KlSession *session, guint id) {
  post(session, (Request){ .kind = CANCEL_ORDER, .id = id });
}

void kl_session_stop_attempt(KlSession *session) { post(session, (Request){ .kind = STOP }); }
void kl_session_backtrack(KlSession *session) { post(session, (Request){ .kind = BACKTRACK }); }
