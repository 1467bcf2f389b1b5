#include "engine/debug/session.h"

#include "engine/debug/reporter.h"
#include "engine/runtime/pacer.h"

#include <stdatomic.h>

/* While running, how soon the thread looks again whether its last report has been taken. */
enum { REPORT_RETRY_US = 10000 };

typedef enum {
  RESUME,
  PAUSE,
  SET_SPEED,
  SET_BREAKPOINTS,
  SET_PENS,
  WRITE,
  REQUEST,
  QUIT
} CommandKind;

typedef struct {
  CommandKind kind;
  KlResume how;
  double speed;
  KlPlace place;
  const KlServiceClass *service; /* that a request is for; NULL for the I/O */
  void *data;                    /* the breakpoints, the pens, the value or the request */
  guint count;                   /* of breakpoints or pens, or the request's bytes */
  char **paths;                  /* that the breakpoints point to */
} Command;

struct KlSession {
  GThread *thread;
  GAsyncQueue *commands;
  _Atomic(KlReport *) mailbox; /* whoever empties it owns the report */
  uint64_t commands_sent;

  /* The rest belongs to the session's thread. */
  KlRuntime *runtime;
  KlDebugger *debugger;
  KlReporter *reporter;
  KlPacer pacer;
  double speed;
  bool is_paced; /* only a free run waits for the clock */
  bool has_news;
  uint64_t commands_done;
};

static void free_command(gpointer data) {
  Command *command = data;
  g_free(command->data);
  g_strfreev(command->paths);
  g_free(command);
}

static bool is_running(const KlSession *session) {
  return kl_debugger_get_state(session->debugger) == KL_RUN_RUNNING;
}

static void restart_pacer(KlSession *session) {
  int64_t period_us = kl_image_header(kl_runtime_get_image(session->runtime))->period_us;
  kl_pacer_start(&session->pacer, period_us, session->speed, g_get_monotonic_time());
}

static void carry_out(KlSession *session, const Command *command) {
  switch (command->kind) {
  case RESUME:
    session->is_paced = command->how == KL_RESUME_RUN;
    if (!is_running(session))
      restart_pacer(session);
    kl_debugger_resume(session->debugger, command->how);
    break;
  case PAUSE:
    session->is_paced = false;
    kl_debugger_pause(session->debugger);
    break;
  case SET_SPEED:
    session->speed = command->speed;
    restart_pacer(session);
    break;
  case SET_BREAKPOINTS:
    kl_debugger_set_breakpoints(session->debugger, command->data, command->count);
    break;
  case SET_PENS:
    kl_reporter_set_pens(session->reporter, command->data, command->count);
    break;
  case WRITE:
    kl_runtime_write(session->runtime, command->place,
                     kl_value_load(command->data, (KlPlace){ 0, command->place.type }));
    break;
  case REQUEST:
    if (command->service != NULL)
      kl_runtime_command(session->runtime, command->service, command->data, command->count);
    else
      kl_runtime_request(session->runtime, command->data, command->count);
    break;
  case QUIT:
    break;
  }
  session->commands_done++;
  session->has_news = true;
}

/* While running, a report is made only when the last has been taken, so their cost follows the
 * window's frame rate. Once stopped, the last word must not wait. */
static void publish(KlSession *session) {
  if (!session->has_news || (is_running(session) && atomic_load(&session->mailbox) != NULL))
    return;
  KlReport *unseen = atomic_exchange(&session->mailbox, NULL);
  if (unseen != NULL)
    kl_reporter_take_back(session->reporter, unseen);
  KlReport *report = kl_reporter_make_report(session->reporter, session->debugger);
  report->commands_done = session->commands_done;
  atomic_store(&session->mailbox, report);
  session->has_news = false;
}

static bool waits_for_clock(const KlSession *session) {
  return session->is_paced && session->speed > 0 && !kl_runtime_is_in_cycle(session->runtime);
}

/* Runs on, if it is time. Returns how long it is until then, or 0 if it ran. */
static int64_t run_if_due(KlSession *session) {
  if (waits_for_clock(session)) {
    int64_t now_us = g_get_monotonic_time();
    if (now_us < kl_pacer_get_due(&session->pacer))
      return kl_pacer_get_due(&session->pacer) - now_us;
    kl_pacer_tick(&session->pacer, now_us);
  }
  if (kl_debugger_advance(session->debugger))
    kl_reporter_sample(session->reporter);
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
    carry_out(session, command);
    free_command(command);
  }
  return NULL;
}

KlSession *kl_session_new(KlRuntime *runtime) {
  KlSession *session = g_new0(KlSession, 1);
  session->commands = g_async_queue_new_full(free_command);
  session->runtime = runtime;
  session->debugger = kl_debugger_new(runtime);
  session->reporter = kl_reporter_new(runtime);
  session->speed = 1;
  session->has_news = true;
  /* So that the first report is there at once. */
  publish(session);
  session->thread = g_thread_new("klapan-runtime", serve, session);
  return session;
}

static void send(KlSession *session, Command command) {
  session->commands_sent++;
  g_async_queue_push(session->commands, g_memdup2(&command, sizeof command));
}

void kl_session_free(KlSession *session) {
  send(session, (Command){ .kind = QUIT });
  g_thread_join(session->thread);
  KlReport *unseen = atomic_load(&session->mailbox);
  g_clear_pointer(&unseen, kl_report_unref);
  kl_reporter_free(session->reporter);
  kl_debugger_free(session->debugger);
  kl_runtime_free(session->runtime);
  g_async_queue_unref(session->commands);
  g_free(session);
}

void kl_session_resume(KlSession *session, KlResume how) {
  send(session, (Command){ .kind = RESUME, .how = how });
}
void kl_session_pause(KlSession *session) { send(session, (Command){ .kind = PAUSE }); }
void kl_session_set_speed(KlSession *session, double speed) {
  send(session, (Command){ .kind = SET_SPEED, .speed = speed });
}

void kl_session_set_breakpoints(KlSession *session, const KlBreakpoint *breakpoints, guint count) {
  KlBreakpoint *copies = g_new(KlBreakpoint, count);
  char **paths = g_new0(char *, count + 1);
  for (guint i = 0; i < count; i++) {
    paths[i] = g_strdup(breakpoints[i].path);
    copies[i] = (KlBreakpoint){ .path = paths[i], .line = breakpoints[i].line };
  }
  send(session,
       (Command){ .kind = SET_BREAKPOINTS, .data = copies, .count = count, .paths = paths });
}

void kl_session_set_pens(KlSession *session, const KlPlace *places, guint count) {
  send(session, (Command){ .kind = SET_PENS,
                           .data = g_memdup2(places, count * sizeof *places),
                           .count = count });
}

void kl_session_write(KlSession *session, KlPlace place, KlValue value) {
  uint8_t *bytes = g_malloc(kl_type_size(place.type));
  kl_value_store(bytes, (KlPlace){ 0, place.type }, value);
  send(session, (Command){ .kind = WRITE, .place = place, .data = bytes });
}

void kl_session_request(KlSession *session, const void *request, size_t size) {
  kl_session_command(session, NULL, request, size);
}

void kl_session_command(KlSession *session, const KlServiceClass *service, const void *command,
                        size_t size) {
  send(session, (Command){ .kind = REQUEST,
                           .service = service,
                           .data = g_memdup2(command, size),
                           .count = (guint)size });
}

KlReport *kl_session_take_report(KlSession *session) {
  KlReport *report = atomic_exchange(&session->mailbox, NULL);
  if (report != NULL)
    report->is_current = report->commands_done == session->commands_sent;
  return report;
}
