#include "ui/model/kl-replayer.h"

#include "engine/base/error.h"
#include "engine/scenario/training/play.h"
#include "ui/model/kl-run-model-private.h"

#include <glib/gi18n-lib.h>

enum { TICK_MS = 50 };

struct _KlReplayer {
  GObject parent_instance;
  KlAttempt **attempt; /* in a counted box, which the worker shares */
  KlRunModel *run;
  GCancellable *cancellable;
  KlReplay *replay;
  char *failure;
  bool is_ready;
  int64_t position_us, ticked_us;
  double speed;
  guint timer;
};

G_DEFINE_FINAL_TYPE(KlReplayer, kl_replayer, G_TYPE_OBJECT)

const KlAttempt *kl_replayer_get_attempt(KlReplayer *self) { return *self->attempt; }
KlRunModel *kl_replayer_get_run(KlReplayer *self) { return self->run; }
bool kl_replayer_is_ready(KlReplayer *self) { return self->is_ready; }
const char *kl_replayer_get_failure(KlReplayer *self) { return self->failure; }
int64_t kl_replayer_get_position(KlReplayer *self) { return self->position_us; }
bool kl_replayer_is_playing(KlReplayer *self) { return self->timer != 0; }
void kl_replayer_set_speed(KlReplayer *self, double speed) { self->speed = speed; }

const char *kl_replayer_get_differences(KlReplayer *self) {
  return self->is_ready ? self->replay->differences : "";
}

/* An edited project may end the attempt sooner, or have another period. */
static const KlStanding *get_standing(KlReplayer *self) {
  return self->replay != NULL ? self->replay->standing : (*self->attempt)->standing;
}

int64_t kl_replayer_get_length(KlReplayer *self) { return get_standing(self)->elapsed_us; }

/* Moving */

static void seek(KlReplayer *self) {
  const KlStanding *standing = get_standing(self);
  uint64_t cycles = (uint64_t)(self->position_us / standing->period_us);
  kl_run_model_seek(self->run, (KlMoment){ .cycle = standing->first_cycle + cycles });
}

static void set_position(KlReplayer *self, int64_t time_us) {
  self->position_us = CLAMP(time_us, 0, kl_replayer_get_length(self));
  g_signal_emit_by_name(self, "moved");
}

void kl_replayer_go_to(KlReplayer *self, int64_t time_us) {
  set_position(self, time_us);
  if (self->is_ready)
    seek(self);
}

void kl_replayer_go_to_entry(KlReplayer *self, const KlLogEntry *entry) {
  bool is_result = entry->kind == KL_ENTRY_EVENT || entry->kind == KL_ENTRY_GOAL;
  kl_replayer_go_to(self, entry->time_us + (is_result ? 0 : get_standing(self)->period_us));
}

/* It plays by seeking, since a run that is resumed would go on beyond the attempt's end. */
static gboolean on_tick(gpointer data) {
  KlReplayer *self = data;
  if (kl_run_model_is_stepping(self->run))
    return G_SOURCE_CONTINUE;
  int64_t now_us = g_get_monotonic_time();
  kl_replayer_go_to(self, self->position_us +
                              (int64_t)((double)(now_us - self->ticked_us) * self->speed));
  self->ticked_us = now_us;
  if (self->position_us == kl_replayer_get_length(self))
    kl_replayer_set_playing(self, false);
  return G_SOURCE_CONTINUE;
}

void kl_replayer_set_playing(KlReplayer *self, bool is_playing) {
  g_clear_handle_id(&self->timer, g_source_remove);
  if (is_playing && self->is_ready) {
    if (self->position_us == kl_replayer_get_length(self))
      kl_replayer_go_to(self, 0);
    self->ticked_us = g_get_monotonic_time();
    self->timer = g_timeout_add_full(G_PRIORITY_DEFAULT_IDLE, TICK_MS, on_tick, self, NULL);
  }
  g_signal_emit_by_name(self, "moved");
}

/* The trend moves the run too. */
static void follow_run(KlReplayer *self) {
  const KlStanding *standing = get_standing(self);
  int64_t cycles =
      (int64_t)kl_run_model_get_report(self->run)->moment.cycle - (int64_t)standing->first_cycle;
  if (cycles != self->position_us / standing->period_us)
    set_position(self, cycles * standing->period_us);
}

static void on_state_changed(KlReplayer *self) {
  if (self->replay == NULL || !kl_run_model_is_started(self->run) ||
      kl_run_model_get_state(self->run) == KL_RUN_RUNNING)
    return;
  if (self->is_ready) {
    follow_run(self);
    return;
  }
  self->is_ready = true;
  kl_replayer_go_to(self, self->position_us);
  g_signal_emit_by_name(self, "loaded");
}

/* Loading */

typedef struct {
  KlAttempt **attempt;
  KlSuite *suite;
} Job;

static void clear_attempt(gpointer box) { kl_attempt_free(*(KlAttempt **)box); }

static void free_job(gpointer data) {
  Job *job = data;
  g_atomic_rc_box_release_full(job->attempt, clear_attempt);
  kl_suite_unref(job->suite);
  g_free(job);
}

static void replay_attempt(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Job *job = data;
  GError *error = NULL;
  KlReplay *replay = kl_attempt_replay(*job->attempt, job->suite, cancellable, &error);
  if (replay != NULL)
    g_task_return_pointer(task, replay, (GDestroyNotify)kl_replay_free);
  else
    g_task_return_error(task, error);
}

static void plot_limits(KlRunModel *run, const KlExercise *exercise) {
  for (guint i = 0; i < exercise->rules->len; i++) {
    const KlRule *rule = exercise->rules->pdata[i];
    const GArray *names =
        rule->kind == KL_RULE_LIMIT ? kl_expression_list_names(rule->condition) : NULL;
    if (names != NULL && names->len > 0)
      kl_run_model_add_pen(run, g_array_index(names, KlNamedPlace, 0).name, NULL);
  }
}

static void on_replayed(GObject *source, GAsyncResult *result, void *data) {
  g_autoptr(GError) error = NULL;
  KlReplay *replay = g_task_propagate_pointer(G_TASK(result), &error);
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return; /* the replayer is gone */
  KlReplayer *self = data;
  if (replay == NULL) {
    self->failure = g_strdup(error->message);
    g_signal_emit_by_name(self, "loaded");
    return;
  }
  plot_limits(self->run, replay->exercise);
  kl_run_model_start(self->run, g_steal_pointer(&replay->runtime));
  /* One pass to the end gives the trend all its samples. */
  kl_run_model_seek(self->run, (KlMoment){ .cycle = replay->last_cycle });
  self->replay = replay;
}

KlReplayer *kl_replayer_new(const KlBuild *build, KlAttempt *attempt) {
  KlReplayer *self = g_object_new(KL_TYPE_REPLAYER, NULL);
  self->attempt = g_atomic_rc_box_dup(sizeof(KlAttempt *), &attempt);
  g_autoptr(GTask) task = g_task_new(NULL, self->cancellable, on_replayed, self);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  if (build->program == NULL ||
      !kl_run_model_load(self->run, build->project, build->program, diagnostics)) {
    g_task_return_new_error(task, KL_ERROR, KL_ERROR_INVALID, "%s", _("the project has errors"));
    return self;
  }
  /* The archive is of other runs. */
  kl_run_model_close_archive(self->run);
  Job *job = g_new(Job, 1);
  *job = (Job){ g_atomic_rc_box_acquire(self->attempt), kl_suite_ref(build->suite) };
  g_task_set_task_data(task, job, free_job);
  g_task_run_in_thread(task, replay_attempt);
  return self;
}

static void kl_replayer_finalize(GObject *object) {
  KlReplayer *self = KL_REPLAYER(object);
  g_cancellable_cancel(self->cancellable);
  g_object_unref(self->cancellable);
  g_clear_handle_id(&self->timer, g_source_remove);
  g_object_unref(self->run);
  g_clear_pointer(&self->replay, kl_replay_free);
  g_atomic_rc_box_release_full(self->attempt, clear_attempt);
  g_free(self->failure);
  G_OBJECT_CLASS(kl_replayer_parent_class)->finalize(object);
}

static void kl_replayer_class_init(KlReplayerClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_replayer_finalize;
  g_signal_new("loaded", KL_TYPE_REPLAYER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("moved", KL_TYPE_REPLAYER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void kl_replayer_init(KlReplayer *self) {
  self->run = kl_run_model_new();
  self->cancellable = g_cancellable_new();
  self->speed = 1;
  g_signal_connect_object(self->run, "state-changed", G_CALLBACK(on_state_changed), self,
                          G_CONNECT_SWAPPED);
}
