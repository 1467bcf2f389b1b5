#include "ui/diagram/kl-prober.h"

enum { INTERVAL_US = 200 * 1000 };

typedef struct {
  KlProber *prober; /* weak */
  KlProgram *program;
  const KlUnit *unit;
  KlProbe *probe;
} Job;

struct _KlProber {
  GObject parent_instance;
  KlRunModel *run;
  const KlUnit *unit;
  KlProbe *probe;
  Job *job; /* the one that is waited for */
  bool has_asked;
  KlMoment asked_moment;
  int64_t asked_us;
};

G_DEFINE_FINAL_TYPE(KlProber, kl_prober, G_TYPE_OBJECT)

const KlProbe *kl_prober_get_probe(KlProber *self) { return self->probe; }

static void work(KlDebugger *debugger, void *data) {
  Job *job = data;
  if (kl_runtime_get_program(kl_debugger_get_runtime(debugger)) == job->program)
    job->probe = kl_debugger_probe(debugger, job->unit);
}

static void refresh(KlProber *self);

static void finish(void *data) {
  Job *job = data;
  KlProber *self = job->prober;
  if (self == NULL || self->job != job)
    return;
  self->job = NULL;
  g_clear_pointer(&self->probe, kl_probe_free);
  self->probe = g_steal_pointer(&job->probe);
  g_signal_emit_by_name(self, "changed");
  refresh(self);
}

static void free_job(void *data) {
  Job *job = data;
  if (job->prober != NULL && job->prober->job == job)
    job->prober->job = NULL;
  g_clear_weak_pointer(&job->prober);
  g_clear_pointer(&job->probe, kl_probe_free);
  kl_program_unref(job->program);
  g_free(job);
}

static bool is_due(KlProber *self, const KlReport *report) {
  if (kl_run_model_get_state(self->run) == KL_RUN_RUNNING)
    return !kl_run_model_is_stepping(self->run) &&
           g_get_monotonic_time() - self->asked_us >= INTERVAL_US;
  return !self->has_asked || !kl_moment_equals(report->moment, self->asked_moment);
}

static void refresh(KlProber *self) {
  const KlReport *report = kl_run_model_get_report(self->run);
  if (self->unit == NULL || self->job != NULL || !kl_run_model_is_started(self->run) ||
      !is_due(self, report))
    return;
  self->has_asked = kl_run_model_get_state(self->run) != KL_RUN_RUNNING;
  self->asked_moment = report->moment;
  self->asked_us = g_get_monotonic_time();
  self->job = g_new0(Job, 1);
  self->job->program = kl_program_ref(report->program);
  self->job->unit = self->unit;
  g_set_weak_pointer(&self->job->prober, self);
  kl_run_model_call(self->run, (KlSessionCall){ work, finish, free_job, self->job });
}

static void forget(KlProber *self) {
  g_clear_pointer(&self->probe, kl_probe_free);
  self->job = NULL;
  self->has_asked = false;
}

void kl_prober_follow(KlProber *self, const KlUnit *unit) {
  if (unit != self->unit)
    forget(self);
  self->unit = unit;
  refresh(self);
}

KlProber *kl_prober_new(KlRunModel *run) {
  KlProber *self = g_object_new(KL_TYPE_PROBER, NULL);
  self->run = g_object_ref(run);
  g_signal_connect_object(run, "restarted", G_CALLBACK(forget), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(run, "future-dropped", G_CALLBACK(forget), self, G_CONNECT_SWAPPED);
  return self;
}

static void kl_prober_finalize(GObject *object) {
  forget(KL_PROBER(object));
  g_object_unref(KL_PROBER(object)->run);
  G_OBJECT_CLASS(kl_prober_parent_class)->finalize(object);
}

static void kl_prober_class_init(KlProberClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_prober_finalize;
  g_signal_new("changed", KL_TYPE_PROBER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void kl_prober_init(KlProber *self) {}
