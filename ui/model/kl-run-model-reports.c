/* Following the session: its reports, the calls that they finish, and the program they are of. */
#include "ui/model/kl-run-model-private.h"

#include "engine/lang/words.h"

/* The first look after a command comes sooner, so that a step feels instant. */
enum { POLL_MS = 33, FIRST_POLL_MS = 4 };
enum { BUSY_AFTER_US = 300000 };

static void list_words(KlRunModel *self) {
  const KlTree *tree = kl_program_get_tree(self->program);
  g_autoptr(KlWords) words = kl_words_new(tree);
  for (guint i = 0; i < tree->variables->len; i++) {
    const KlVariable *variable = tree->variables->pdata[i];
    const KlBit *bits = kl_words_find_variable(words, variable);
    if (bits != NULL)
      g_hash_table_insert(self->words, GUINT_TO_POINTER(variable->offset), (void *)bits);
  }
}

static void set_program(KlProgram **slot, KlProgram *program) {
  g_autoptr(KlProgram) old_program = *slot;
  *slot = program != NULL ? kl_program_ref(program) : NULL;
}

void kl_run_model_bind(KlRunModel *self, KlProgram *program) {
  if (program == self->program)
    return;
  set_program(&self->program, program);
  g_hash_table_remove_all(self->words);
  if (program == NULL)
    return;
  list_words(self);
  kl_trend_bind(self->trend, program);
}

void kl_run_model_announce_program(KlRunModel *self) {
  if (self->announced == self->program)
    return;
  g_autoptr(KlProgram) old_program = g_steal_pointer(&self->announced);
  set_program(&self->announced, self->program);
  g_signal_emit_by_name(self, "program-changed");
  g_signal_emit_by_name(self, "pens-changed");
  g_signal_emit_by_name(self, "watches-changed");
}

/* What the model holds by place means nothing in another program. */
static void follow_program(KlRunModel *self) {
  g_clear_pointer(&self->before, kl_report_unref);
  kl_run_model_forget_unseen(self);
  kl_event_list_forget_program(self->events);
  self->frame_index = 0;
  kl_run_model_bind(self, self->report->program);
  kl_watch_list_set_scope(self->watches, self->program, NULL);
}

/* The next run starts with what this one has, not with what was set in a dropped future. */
static void review_stimuli(KlRunModel *self) {
  const KlReport *report = self->report;
  self->has_stale_stimuli |= report->kept_cycles != KL_ALL_CYCLES;
  if (!self->has_stale_stimuli || !report->is_current || report->is_in_past ||
      kl_moment_is_in_cycle(report->moment))
    return;
  kl_stimuli_review(self->stimuli, report);
  self->has_stale_stimuli = false;
}

bool kl_run_model_take_report(KlRunModel *self) {
  KlReport *report = kl_session_take_report(self->session);
  if (report == NULL)
    return false;
  g_clear_pointer(&self->report, kl_report_unref);
  self->report = report;
  if (report->program != self->program) {
    follow_program(self);
    kl_run_model_send_pens(self);
    kl_run_model_renew_coach(self);
    report->is_current = false;
  }
  kl_run_model_retire_writes(self);
  kl_run_model_retire_failures(self);
  if (report->is_current && report->is_in_past)
    kl_run_model_forget_unseen(self);
  review_stimuli(self);
  kl_trend_read_limits(self->trend, report->image);
  if (self->is_started) {
    kl_trend_record(self->trend, report);
    kl_alarm_marks_record(self->alarm_marks, report);
    if (report->kept_cycles != KL_ALL_CYCLES)
      kl_run_model_read_archive(self);
    kl_run_model_read_archive_soon(self);
    kl_event_list_record(self->events, report);
  }
  return true;
}

static void take_state(KlRunModel *self) {
  if (self->report->is_current)
    self->is_resuming = false;
  /* A report from before the resume still shows the old pause. */
  if (!self->is_resuming)
    self->state = self->report->state;
  if (self->state != KL_RUN_RUNNING) {
    self->is_stepping = false;
    if (self->report->is_current)
      g_clear_handle_id(&self->poll_source, g_source_remove);
  }
}

static void update_busy(KlRunModel *self) {
  bool is_busy = self->is_resuming && self->is_stepping &&
                 g_get_monotonic_time() - self->awaited_since_us > BUSY_AFTER_US;
  if (is_busy == self->is_busy)
    return;
  self->is_busy = is_busy;
  g_signal_emit_by_name(self, "busy-changed");
}

static gboolean on_poll(gpointer data) {
  g_autoptr(KlRunModel) self = g_object_ref(data);
  /* Set before any signal, whose handler may stop or wake the model. */
  self->poll_source = g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, POLL_MS, on_poll, self, NULL);
  KlMoment old_moment = self->report->moment;
  bool was_in_past = self->report->is_in_past;
  KlRunState old_state = self->state;
  if (!kl_run_model_take_report(self)) {
    update_busy(self);
    return G_SOURCE_REMOVE;
  }

  take_state(self);
  update_busy(self);
  bool has_new_future = self->report->kept_cycles != KL_ALL_CYCLES;
  bool has_moved =
      self->state != old_state || self->program != self->announced ||
      self->report->is_in_past != was_in_past ||
      (self->state != KL_RUN_RUNNING && !kl_moment_equals(self->report->moment, old_moment));
  if (has_moved)
    self->frame_index = 0;
  kl_run_model_update_watches(self);
  kl_run_model_announce_program(self);
  if (has_new_future)
    g_signal_emit_by_name(self, "future-dropped");
  g_signal_emit_by_name(self, "updated");
  if (has_moved)
    g_signal_emit_by_name(self, "state-changed");
  if (self->session != NULL)
    kl_session_finish_calls(self->session);
  return G_SOURCE_REMOVE;
}

/* Polling yields to drawing and input, so a slow machine gets fewer reports, not a dead window. */
void kl_run_model_wake(KlRunModel *self) {
  if (self->poll_source == 0)
    self->poll_source =
        g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, FIRST_POLL_MS, on_poll, self, NULL);
}

void kl_run_model_await(KlRunModel *self, bool is_stepping) {
  if (self->state != KL_RUN_RUNNING) {
    g_clear_pointer(&self->before, kl_report_unref);
    self->before = kl_report_ref(self->report);
  }
  self->state = KL_RUN_RUNNING;
  self->is_resuming = true;
  self->awaited_since_us = g_get_monotonic_time();
  self->is_stepping = is_stepping;
  self->frame_index = 0;
  kl_run_model_wake(self);
  kl_run_model_update_watches(self);
}

void kl_run_model_call(KlRunModel *self, KlSessionCall call) {
  if (self->session != NULL) {
    kl_session_call(self->session, call);
    kl_run_model_wake(self);
  } else if (call.free_data != NULL) {
    call.free_data(call.data);
  }
}
