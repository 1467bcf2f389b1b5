/* The caller's side of a session. */
#include "engine/debug/session-private.h"

KlSession *kl_session_new(KlRuntime *runtime) {
  KlSession *session = g_new0(KlSession, 1);
  session->commands = g_async_queue_new_full(kl_session_free_command);
  session->shown_program = kl_program_ref(kl_runtime_get_program(runtime));
  kl_session_start(session, runtime);
  return session;
}

static void send(KlSession *session, Command command) {
  command.number = ++session->commands_sent;
  if (command.kind == PAUSE || command.kind == QUIT)
    atomic_store(&session->last_stop, command.number);
  if (command.kind == SEEK)
    atomic_store(&session->last_seek, command.number);
  if (command.kind == CALL)
    g_queue_push_tail(&session->calls, g_memdup2(&command, sizeof command));
  if (command.kind == SEEK || command.kind == SET_PENS || command.kind == ENTER ||
      command.kind == CALL)
    command.program = kl_program_ref(session->shown_program);
  g_async_queue_push(session->commands, g_memdup2(&command, sizeof command));
}

static void free_call(gpointer data) {
  Command *command = data;
  if (command->call.free_data != NULL)
    command->call.free_data(command->call.data);
  g_free(command);
}

void kl_session_free(KlSession *session) {
  send(session, (Command){ .kind = QUIT });
  g_thread_join(session->thread);
  KlReport *unseen = atomic_load(&session->mailbox);
  g_clear_pointer(&unseen, kl_report_unref);
  KlRuntime *runtime = kl_debugger_get_runtime(session->debugger);
  kl_debugger_free(session->debugger);
  kl_runtime_free(runtime);
  kl_reporter_free(session->reporter);
  g_queue_clear_full(&session->calls, free_call);
  kl_program_unref(session->shown_program);
  g_async_queue_unref(session->commands);
  g_free(session);
}

void kl_session_resume(KlSession *session, KlResume how) {
  send(session, (Command){ .kind = RESUME, .how = how });
}
void kl_session_run_to(KlSession *session, const KlBreakpoint *goal) {
  GArray *copy = kl_breakpoints_new();
  kl_breakpoints_append(copy, goal, 1);
  send(session, (Command){ .kind = RUN_TO, .breakpoints = copy });
}
void kl_session_pause(KlSession *session) { send(session, (Command){ .kind = PAUSE }); }
void kl_session_seek(KlSession *session, KlMoment moment) {
  send(session, (Command){ .kind = SEEK, .moment = moment });
}
void kl_session_set_speed(KlSession *session, double speed) {
  send(session, (Command){ .kind = SET_SPEED, .speed = speed });
}
void kl_session_set_tracing(KlSession *session, bool is_tracing) {
  send(session, (Command){ .kind = SET_TRACING, .is_tracing = is_tracing });
}
void kl_session_call(KlSession *session, KlSessionCall call) {
  send(session, (Command){ .kind = CALL, .call = call });
}

void kl_session_set_breakpoints(KlSession *session, const KlBreakpoint *breakpoints, guint count) {
  GArray *copies = kl_breakpoints_new();
  kl_breakpoints_append(copies, breakpoints, count);
  send(session, (Command){ .kind = SET_BREAKPOINTS, .breakpoints = copies });
}

void kl_session_set_pens(KlSession *session, const KlPlace *places, guint count) {
  send(session, (Command){ .kind = SET_PENS,
                           .data = g_memdup2(places, count * sizeof *places),
                           .pen_count = count });
}

static void enter(KlSession *session, KlJournalEntry entry) {
  void *bytes = g_memdup2(entry.data, entry.size);
  entry.data = bytes;
  send(session, (Command){ .kind = ENTER, .data = bytes, .entry = entry });
}

void kl_session_write(KlSession *session, KlPlace place, KlValue value) {
  uint8_t room[KL_STRING_SIZE];
  enter(session, kl_journal_entry_for_value(KL_JOURNAL_WRITE, place, value, room));
}

void kl_session_force(KlSession *session, KlPlace place, KlValue value) {
  uint8_t room[KL_STRING_SIZE];
  g_return_if_fail(place.type != KL_TYPE_STRING);
  enter(session, kl_journal_entry_for_value(KL_JOURNAL_FORCE, place, value, room));
}

void kl_session_release(KlSession *session, KlPlace place) {
  enter(session, (KlJournalEntry){ .kind = KL_JOURNAL_RELEASE, .place = place });
}

void kl_session_request(KlSession *session, const void *request, size_t size) {
  kl_session_command(session, NULL, request, size);
}

void kl_session_command(KlSession *session, const KlServiceClass *service, const void *command,
                        size_t size) {
  enter(session, kl_journal_entry_for_bytes(service, command, size));
}

void kl_session_finish_calls(KlSession *session) {
  const Command *oldest = NULL;
  while ((oldest = g_queue_peek_head(&session->calls)) != NULL &&
         oldest->number <= session->commands_shown) {
    Command *command = g_queue_pop_head(&session->calls);
    if (command->call.done != NULL)
      command->call.done(command->call.data);
    free_call(command);
  }
}

KlReport *kl_session_take_report(KlSession *session) {
  KlReport *report = atomic_exchange(&session->mailbox, NULL);
  if (report == NULL)
    return NULL;
  report->is_current = report->commands_done == session->commands_sent;
  session->commands_shown = report->commands_done;
  kl_program_unref(session->shown_program);
  session->shown_program = kl_program_ref(report->program);
  return report;
}
