#include "engine/project/period.h"
#include "ui/model/kl-run-model-private.h"

#include "simio/drivers/host/hub.h"
#include "simio/sim/world.h"
#include "ui/model/kl-display.h"

G_DEFINE_FINAL_TYPE(KlRunModel, kl_run_model, G_TYPE_OBJECT)

static void emit(KlRunModel *self, const char *signal) { g_signal_emit_by_name(self, signal); }

void kl_run_model_end_session(KlRunModel *self) {
  g_clear_handle_id(&self->poll_source, g_source_remove);
  g_clear_pointer(&self->session, kl_session_free);
  g_clear_pointer(&self->report, kl_report_unref);
  g_clear_pointer(&self->before, kl_report_unref);
  kl_run_model_forget_unseen(self);
  kl_run_model_end_training(self);
  kl_run_model_end_wiring(self);
  self->is_busy = false;
  self->is_started = false;
  self->is_resuming = false;
  self->is_stepping = false;
  self->state = KL_RUN_PAUSED;
  self->frame_index = 0;
}

/* Not left to finalize(), where the drivers' stop could no longer take a weak pointer. */
static void kl_run_model_dispose(GObject *object) {
  kl_run_model_end_session(KL_RUN_MODEL(object));
  G_OBJECT_CLASS(kl_run_model_parent_class)->dispose(object);
}

static void kl_run_model_finalize(GObject *object) {
  KlRunModel *self = KL_RUN_MODEL(object);
  kl_run_model_close_archive(self);
  kl_wiring_remove_sources(&self->wiring);
  g_clear_pointer(&self->wiring.hub, kl_hub_unref);
  kl_trend_store_unref(self->store);
  g_free(self->state_folder);
  g_clear_pointer(&self->program, kl_program_unref);
  g_clear_pointer(&self->loaded, kl_program_unref);
  g_clear_pointer(&self->announced, kl_program_unref);
  g_clear_pointer(&self->simulation, kl_journal_free);
  g_clear_pointer(&self->suite, kl_suite_unref);
  g_hash_table_unref(self->words);
  g_array_unref(self->breakpoints);
  g_array_unref(self->writes);
  g_array_unref(self->failures);
  kl_stimuli_free(self->stimuli);
  kl_stimuli_free(self->requests);
  g_array_unref(self->alarm_marks);
  kl_trend_free(self->trend);
  kl_watch_list_free(self->watches);
  g_object_unref(self->events);
  G_OBJECT_CLASS(kl_run_model_parent_class)->finalize(object);
}

static void kl_run_model_class_init(KlRunModelClass *klass) {
  static const char *const SIGNALS[] = { "program-changed",  "restarted",       "updated",
                                         "state-changed",    "frame-changed",   "inputs-changed",
                                         "pens-changed",     "watches-changed", "trend-changed",
                                         "busy-changed",     "future-dropped",  "speed-changed",
                                         "exercise-changed", "hardware-changed" };
  G_OBJECT_CLASS(klass)->dispose = kl_run_model_dispose;
  G_OBJECT_CLASS(klass)->finalize = kl_run_model_finalize;
  for (size_t i = 0; i < G_N_ELEMENTS(SIGNALS); i++)
    g_signal_new(SIGNALS[i], KL_TYPE_RUN_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

static void clear_write(gpointer write) { g_free(((KlUnseenWrite *)write)->text); }

static void kl_run_model_init(KlRunModel *self) {
  self->state = KL_RUN_PAUSED;
  self->speed = 1;
  self->words = g_hash_table_new(NULL, NULL);
  self->breakpoints = kl_breakpoints_new();
  self->writes = g_array_new(FALSE, FALSE, sizeof(KlUnseenWrite));
  g_array_set_clear_func(self->writes, clear_write);
  self->failures = g_array_new(FALSE, FALSE, sizeof(KlUnseenFailure));
  self->stimuli = kl_stimuli_new();
  self->requests = kl_stimuli_new();
  self->alarm_marks = g_array_new(FALSE, FALSE, sizeof(KlAlarmMark));
  self->trend = kl_trend_new();
  self->store = kl_trend_store_new();
  self->watches = kl_watch_list_new();
  self->events = kl_event_list_new();
}

KlRunModel *kl_run_model_new(void) { return g_object_new(KL_TYPE_RUN_MODEL, NULL); }

KlProgram *kl_run_model_get_program(KlRunModel *self) { return self->program; }
bool kl_run_model_is_started(KlRunModel *self) { return self->is_started; }
KlRunState kl_run_model_get_state(KlRunModel *self) { return self->state; }
bool kl_run_model_is_stepping(KlRunModel *self) { return self->is_stepping; }
bool kl_run_model_is_settled(KlRunModel *self) { return self->poll_source == 0; }
KlReport *kl_run_model_get_report(KlRunModel *self) { return self->report; }
const KlTrend *kl_run_model_get_trend(KlRunModel *self) { return self->trend; }
KlWatchList *kl_run_model_get_watches(KlRunModel *self) { return self->watches; }
KlEventList *kl_run_model_get_events(KlRunModel *self) { return self->events; }

guint kl_run_model_count_frames(KlRunModel *self) {
  return self->report != NULL && self->state != KL_RUN_RUNNING ? self->report->frames->len : 0;
}

const KlFrame *kl_run_model_get_frame(KlRunModel *self) {
  if (self->frame_index >= kl_run_model_count_frames(self))
    return NULL;
  return &g_array_index(self->report->frames, KlFrame, self->frame_index);
}

static const KlUnit *get_scope(KlRunModel *self) {
  const KlFrame *frame = kl_run_model_get_frame(self);
  return frame != NULL ? frame->unit : NULL;
}

void kl_run_model_update_watches(KlRunModel *self) {
  if (!self->is_stepping)
    kl_watch_list_set_scope(self->watches, self->program, get_scope(self));
  kl_watch_list_set_reports(self->watches, self->report,
                            self->state != KL_RUN_RUNNING ? self->before : NULL);
}

void kl_run_model_select_frame(KlRunModel *self, guint index) {
  if (index >= kl_run_model_count_frames(self))
    return;
  self->frame_index = index;
  kl_run_model_update_watches(self);
  emit(self, "frame-changed");
}

void kl_run_model_send_pens(KlRunModel *self) {
  KlPlace places[KL_TREND_MAX_PENS];
  guint count = 0;
  for (guint i = 0; i < self->trend->pens->len; i++) {
    const KlPen *pen = self->trend->pens->pdata[i];
    if (pen->is_live)
      places[count++] = pen->place;
  }
  if (self->session != NULL)
    kl_session_set_pens(self->session, places, count);
}

static void send_breakpoints(KlRunModel *self) {
  if (self->session != NULL && !self->holds_breakpoints && self->training.exercise == NULL)
    kl_session_set_breakpoints(self->session, (const void *)self->breakpoints->data,
                               self->breakpoints->len);
}

void kl_run_model_begin_session(KlRunModel *self, KlRuntime *runtime) {
  self->session = kl_session_new(runtime);
  kl_run_model_take_report(self);
  kl_session_set_speed(self->session, self->speed);
  send_breakpoints(self);
  kl_run_model_send_pens(self);
  kl_run_model_renew_coach(self);
  kl_run_model_wake(self);
}

/* Only a session that is going to run gets the archive. */
static void open_session(KlRunModel *self, bool will_run, KlOutlet *outlet) {
  self->trend->is_in_past = false;
  self->has_stale_stimuli = false;
  kl_run_model_bind(self, self->loaded);
  if (self->program != NULL) {
    KlRuntimeSettings settings = self->settings;
    settings.start_us = g_get_real_time() / G_USEC_PER_SEC * G_USEC_PER_SEC;
    if (will_run)
      kl_run_model_attach_archive(self, &settings);
    KlRuntime *runtime =
        kl_runtime_new(self->program, &settings, kl_sim_new(), kl_journal_copy(self->simulation));
    kl_stimuli_apply(self->stimuli, runtime);
    kl_runtime_set_outlet(runtime, outlet);
    kl_run_model_begin_session(self, runtime);
  }
  kl_run_model_update_watches(self);
}

void kl_run_model_prepare(KlRunModel *self) {
  kl_run_model_end_session(self);
  open_session(self, false, NULL);
}

/* Keeps what the run has logged and sampled since the last poll. */
static void finish_run(KlRunModel *self) {
  if (self->is_started)
    kl_run_model_take_report(self);
}

const KlBit *kl_run_model_find_bits(KlRunModel *self, KlPlace place) {
  return self->program != NULL ? g_hash_table_lookup(self->words, GUINT_TO_POINTER(place.offset))
                               : NULL;
}

bool kl_run_model_load_next(KlRunModel *self, const KlProject *project, KlProgram *program,
                            KlDiagnostics *diagnostics) {
  g_autoptr(KlJournal) simulation = kl_journal_new();
  if (!kl_sim_configure(project, program, simulation, diagnostics))
    return false;
  g_autoptr(KlProgram) old_program = self->loaded;
  self->loaded = kl_program_ref(program);
  g_clear_pointer(&self->suite, kl_suite_unref);
  self->suite = kl_suite_new(project, program, &kl_sim_world);
  self->profile = kl_project_get_profile(project);
  g_clear_pointer(&self->simulation, kl_journal_free);
  self->simulation = g_steal_pointer(&simulation);
  self->settings.period_us = kl_project_get_period(project, program);
  self->settings.loop_limit = project->loop_limit;
  self->settings.history_budget = project->history_budget;
  return true;
}

bool kl_run_model_load(KlRunModel *self, const KlProject *project, KlProgram *program,
                       KlDiagnostics *diagnostics) {
  if (!kl_run_model_load_next(self, project, program, diagnostics)) {
    kl_run_model_stop(self);
    return false;
  }
  finish_run(self);
  kl_trend_choose(self->trend, program, project->pens);
  kl_trend_bind(self->trend, program);
  self->trend->period_us = self->settings.period_us;
  kl_run_model_prepare(self);
  kl_run_model_find_archive(self, project);
  kl_run_model_announce_program(self);
  emit(self, "state-changed");
  return true;
}

void kl_run_model_clear(KlRunModel *self) {
  kl_run_model_cancel_setup(self);
  kl_run_model_end_training(self);
  g_clear_pointer(&self->suite, kl_suite_unref);
  g_clear_pointer(&self->loaded, kl_program_unref);
  g_array_set_size(self->breakpoints, 0);
  kl_stimuli_clear(self->stimuli);
  kl_trend_reset(self->trend);
  kl_run_model_prepare(self);
  kl_run_model_close_archive(self);
  g_clear_pointer(&self->state_folder, g_free);
  kl_watch_list_remove_all(self->watches);
  kl_event_list_clear(self->events);
  kl_run_model_announce_program(self);
  emit(self, "state-changed");
}

static void begin_story(KlRunModel *self) {
  kl_run_model_forget_wiring(self);
  kl_trend_erase(self->trend);
  g_array_set_size(self->alarm_marks, 0);
  kl_event_list_clear(self->events);
  /* The first report has what was logged while the run was set up, such as its faults. */
  kl_event_list_record(self->events, self->report);
  self->is_started = true;
}

void kl_run_model_announce_start(KlRunModel *self) {
  begin_story(self);
  kl_run_model_update_watches(self);
  kl_run_model_announce_program(self);
  emit(self, "restarted");
  emit(self, "state-changed");
}

void kl_run_model_start(KlRunModel *self, KlRuntime *runtime) {
  kl_run_model_end_session(self);
  kl_run_model_begin_session(self, runtime);
  kl_run_model_announce_start(self);
}

void kl_run_model_begin_run(KlRunModel *self, KlOutlet *outlet) {
  open_session(self, true, outlet);
  kl_stimuli_drop_presets(self->stimuli);
  begin_story(self);
}

/* `goal` may be NULL. */
static void resume(KlRunModel *self, KlResume how, const KlBreakpoint *goal) {
  bool is_backwards = how >= KL_RESUME_BACK_RUN;
  if (is_backwards ? !kl_run_model_can_travel(self)
                   : self->session == NULL || self->state == KL_RUN_FAULT)
    return;
  bool is_new_run = !self->is_started;
  if (is_new_run) {
    /* The clock of the session that was waiting has fallen behind. */
    kl_run_model_end_session(self);
    kl_run_model_begin_run(self, NULL);
  }
  if (goal != NULL)
    kl_session_run_to(self->session, goal);
  else
    kl_session_resume(self->session, how);
  kl_run_model_await(self, how != KL_RESUME_RUN);
  kl_run_model_announce_program(self);
  if (is_new_run)
    emit(self, "restarted");
  emit(self, "state-changed");
}

void kl_run_model_resume(KlRunModel *self, KlResume how) { resume(self, how, NULL); }

void kl_run_model_run_to(KlRunModel *self, const KlBreakpoint *goal) {
  resume(self, KL_RESUME_RUN, goal);
}

void kl_run_model_pause(KlRunModel *self) {
  if (self->state == KL_RUN_RUNNING)
    kl_session_pause(self->session);
}

void kl_run_model_stop(KlRunModel *self) {
  if (!self->is_started && !kl_run_model_is_wired(self))
    return;
  finish_run(self);
  kl_run_model_prepare(self);
  kl_run_model_read_archive(self);
  kl_run_model_announce_program(self);
  emit(self, "state-changed");
}

double kl_run_model_get_speed(KlRunModel *self) { return self->speed; }

void kl_run_model_set_speed(KlRunModel *self, double speed) {
  bool is_new = speed != self->speed;
  /* One that is refused is announced too, so that the chooser goes back. */
  self->speed = speed = kl_run_model_is_wired(self) ? 1 : speed;
  kl_run_model_pace_archive(self);
  if (self->session != NULL)
    kl_session_set_speed(self->session, speed);
  if (is_new)
    emit(self, "speed-changed");
}

void kl_run_model_set_breakpoints(KlRunModel *self, const KlBreakpoint *breakpoints, guint count) {
  g_array_set_size(self->breakpoints, 0);
  kl_breakpoints_append(self->breakpoints, breakpoints, count);
  send_breakpoints(self);
}

static void announce_pens(KlRunModel *self) {
  kl_run_model_send_pens(self);
  if (self->report != NULL)
    kl_trend_read_limits(self->trend, self->report->image);
  kl_run_model_read_archive(self);
  emit(self, "pens-changed");
}

bool kl_run_model_find_place(KlRunModel *self, const char *name, KlPlace *place, GError **error) {
  return kl_display_find_place(self->program, name, get_scope(self), place, error);
}

bool kl_run_model_add_pen(KlRunModel *self, const char *name, GError **error) {
  if (!kl_trend_add(self->trend, self->program, name, get_scope(self), error))
    return false;
  announce_pens(self);
  return true;
}

void kl_run_model_set_pens(KlRunModel *self, const GPtrArray *names) {
  kl_trend_set_pens(self->trend, self->program, names);
  announce_pens(self);
}

void kl_run_model_remove_pen(KlRunModel *self, const char *name) {
  kl_trend_remove(self->trend, name);
  announce_pens(self);
}

void kl_run_model_style_pen(KlRunModel *self, const char *name, bool has_own_scale,
                            bool is_hidden) {
  KlPen *pen = kl_trend_find_named(self->trend, name);
  if (pen == NULL)
    return;
  pen->has_own_scale = has_own_scale;
  pen->is_hidden = is_hidden;
  announce_pens(self);
}

bool kl_run_model_add_watch(KlRunModel *self, const char *name, GError **error) {
  if (!kl_watch_list_add(self->watches, name, error))
    return false;
  emit(self, "watches-changed");
  return true;
}

void kl_run_model_remove_watch(KlRunModel *self, const char *name) {
  kl_watch_list_remove(self->watches, name);
  emit(self, "watches-changed");
}
