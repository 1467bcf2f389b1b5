#include "ui/model/kl-run-model-hardware.h"
#include "ui/model/kl-tests-private.h"

G_DEFINE_FINAL_TYPE(KlTests, kl_tests, G_TYPE_OBJECT)

typedef struct {
  KlVerdict *verdict;
  KlSource *source;  /* of the scenario, as it ran */
  char *fingerprint; /* of the build */
} Result;

/* Scenarios run one to a task, so the worker and the window never share what changes. */
typedef struct KlTestJob {
  KlTests *tests;
  GCancellable *cancellable;
  KlSuite *suite;
  char *fingerprint;
  GPtrArray *scenarios;
  guint done;
  KlCoverage *coverage;
  bool is_for_debugger;
  KlVerdict *verdict; /* these two are the worker's answer */
  KlJournal *journal;
} Job;

static void free_result(gpointer data) {
  Result *result = data;
  kl_verdict_free(result->verdict);
  kl_source_unref(result->source);
  g_free(result->fingerprint);
  g_free(result);
}

static void free_job(Job *job) {
  g_object_unref(job->cancellable);
  g_clear_pointer(&job->verdict, kl_verdict_free);
  g_clear_pointer(&job->journal, kl_journal_free);
  g_clear_pointer(&job->coverage, kl_coverage_free);
  g_ptr_array_unref(job->scenarios);
  kl_suite_unref(job->suite);
  g_free(job->fingerprint);
  g_free(job);
}

static const KlBuild *get_build(KlTests *self) {
  return kl_workspace_get_build(kl_runner_get_workspace(self->runner));
}

/* The rows */

static char *make_key(const KlScenario *scenario) {
  return g_strconcat(kl_source_get_path(scenario->file->source), "\n", scenario->name, NULL);
}

/* All, or the one that `row` stands for. */
static GPtrArray *list_scenarios(const KlSuite *suite, const KlTestRow *row) {
  GPtrArray *list = g_ptr_array_new();
  for (guint i = 0; suite != NULL && i < suite->files->len; i++) {
    const KlScenarioFile *file = suite->files->pdata[i];
    for (guint j = 0; j < file->scenarios->len; j++) {
      KlScenario *scenario = file->scenarios->pdata[j];
      if (row == NULL || (list->len == 0 && g_str_equal(row->name, scenario->name) &&
                          g_str_equal(row->path, kl_source_get_path(file->source))))
        g_ptr_array_add(list, scenario);
    }
  }
  return list;
}

static KlTestRow *make_row(KlTests *self, const KlScenario *scenario, const char *running) {
  g_autofree char *key = make_key(scenario);
  const Result *result = g_hash_table_lookup(self->results, key);
  const KlSource *source = scenario->file->source;
  bool is_outdated = result != NULL &&
                     (!g_str_equal(result->fingerprint, get_build(self)->fingerprint) ||
                      (result->source != source && !g_str_equal(kl_source_get_text(result->source),
                                                                kl_source_get_text(source))));
  return kl_test_row_new(scenario, result != NULL ? result->verdict : NULL, is_outdated,
                         g_strcmp0(key, running) == 0);
}

/* Rows that look the same are kept, so that the view keeps its place. */
static void update(KlTests *self) {
  g_autoptr(GPtrArray) scenarios = list_scenarios(get_build(self)->suite, NULL);
  g_autofree char *running =
      self->job != NULL ? make_key(self->job->scenarios->pdata[self->job->done]) : NULL;
  for (guint i = 0; i < scenarios->len; i++) {
    g_autoptr(KlTestRow) row = make_row(self, scenarios->pdata[i], running);
    g_autoptr(KlTestRow) old = g_list_model_get_item(G_LIST_MODEL(self->rows), i);
    if (old == NULL || !kl_test_row_equals(old, row))
      g_list_store_splice(self->rows, i, old != NULL, (gpointer *)&row, 1);
  }
  g_list_store_splice(self->rows, scenarios->len,
                      g_list_model_get_n_items(G_LIST_MODEL(self->rows)) - scenarios->len, NULL, 0);
  g_signal_emit_by_name(self, "changed");
}

GListModel *kl_tests_get_rows(KlTests *self) { return G_LIST_MODEL(self->rows); }

/* Work */

GCancellable *kl_tests_begin_work(KlTests *self) {
  g_cancellable_cancel(self->work);
  g_clear_object(&self->work);
  self->work = g_cancellable_new();
  update(self);
  return g_object_ref(self->work);
}

void kl_tests_end_work(KlTests *self) {
  g_clear_object(&self->work);
  self->job = NULL;
  update(self);
}

void kl_tests_cancel(KlTests *self) {
  g_cancellable_cancel(self->work);
  kl_tests_end_work(self);
}

bool kl_tests_is_busy(KlTests *self, guint *done, guint *total) {
  *done = self->job != NULL ? self->job->done : 0;
  *total = self->job != NULL ? self->job->scenarios->len : 0;
  return self->work != NULL;
}

const KlBuild *kl_tests_prepare(KlTests *self) {
  kl_tests_cancel(self);
  kl_workspace_build(kl_runner_get_workspace(self->runner));
  return get_build(self)->program != NULL ? get_build(self) : NULL;
}

/* Running */

static void play(GTask *task, gpointer source, gpointer data, GCancellable *cancellable) {
  Job *job = data;
  g_autoptr(KlRuntime) runtime = NULL;
  job->verdict = kl_suite_play(job->suite, job->scenarios->pdata[job->done],
                               (KlPlayOptions){ job->coverage, cancellable, &runtime });
  if (job->is_for_debugger && runtime != NULL) {
    job->journal = kl_journal_copy(kl_runtime_get_journal(runtime));
    /* The debugger's run will ask its questions anew. */
    kl_journal_drop_future(job->journal, G_MAXUINT, 0);
  }
  g_task_return_boolean(task, TRUE);
}

static void open_in_debugger(KlTests *self, Job *job, const KlVerdict *verdict) {
  const KlScenario *scenario = job->scenarios->pdata[0];
  KlRuntimeSettings settings = kl_suite_get_settings(job->suite, scenario);
  KlRunModel *run = kl_runner_get_run_model(self->runner);
  g_autoptr(GError) refusal = NULL;
  if (!kl_run_model_check_unwired(run, &refusal)) {
    g_signal_emit_by_name(self, "told", refusal->message);
    return;
  }
  kl_runner_stop(self->runner);
  kl_run_model_start(run,
                     kl_runtime_new(job->suite->program, &settings, job->suite->world->new_io(),
                                    g_steal_pointer(&job->journal)));
  kl_run_model_seek(run, (KlMoment){ .cycle = verdict->cycle });
  KlOrigin origin = verdict->outcome == KL_OUTCOME_PASSED ? scenario->origin : verdict->origin;
  g_signal_emit_by_name(self, "opened", kl_source_get_path(origin.source),
                        kl_origin_get_start(origin).line);
}

static const KlVerdict *keep_result(KlTests *self, Job *job) {
  const KlScenario *scenario = job->scenarios->pdata[job->done];
  Result *result = g_new(Result, 1);
  *result = (Result){ g_steal_pointer(&job->verdict), kl_source_ref(scenario->file->source),
                      g_strdup(job->fingerprint) };
  g_hash_table_insert(self->results, make_key(scenario), result);
  return result->verdict;
}

static void keep_coverage(KlTests *self, Job *job) {
  g_clear_pointer(&self->coverage, kl_coverage_free);
  self->coverage = g_steal_pointer(&job->coverage);
  g_free(self->covered);
  self->covered = g_strdup(job->fingerprint);
}

static void play_next(Job *job);

static void on_played(GObject *source, GAsyncResult *answer, void *data) {
  Job *job = data;
  if (g_cancellable_is_cancelled(job->cancellable)) {
    free_job(job);
    return;
  }
  KlTests *self = job->tests;
  const KlVerdict *verdict = keep_result(self, job);
  if (++job->done < job->scenarios->len) {
    play_next(job);
    update(self);
    return;
  }
  if (job->coverage != NULL)
    keep_coverage(self, job);
  kl_tests_end_work(self);
  if (job->journal != NULL)
    open_in_debugger(self, job, verdict);
  free_job(job);
}

static void play_next(Job *job) {
  g_autoptr(GTask) task = g_task_new(NULL, job->cancellable, on_played, job);
  g_task_set_task_data(task, job, NULL);
  g_task_run_in_thread(task, play);
}

static bool start(KlTests *self, const KlTestRow *row, bool is_for_debugger) {
  /* Building may replace the row. */
  g_autoptr(KlTestRow) kept = row != NULL ? g_object_ref((KlTestRow *)row) : NULL;
  const KlBuild *build = kl_tests_prepare(self);
  if (build == NULL)
    return false;
  g_autoptr(GPtrArray) scenarios = list_scenarios(build->suite, kept);
  if (scenarios->len == 0)
    return true;
  Job *job = self->job = g_new(Job, 1);
  *job = (Job){ .tests = self,
                .suite = kl_suite_ref(build->suite),
                .fingerprint = g_strdup(build->fingerprint),
                .scenarios = g_steal_pointer(&scenarios),
                .coverage = is_for_debugger ? NULL : kl_coverage_new(build->program),
                .is_for_debugger = is_for_debugger };
  job->cancellable = kl_tests_begin_work(self);
  play_next(job);
  return true;
}

bool kl_tests_run(KlTests *self, const KlTestRow *row) { return start(self, row, false); }
bool kl_tests_debug(KlTests *self, const KlTestRow *row) { return start(self, row, true); }

/* Coverage */

const KlCoverage *kl_tests_get_coverage(KlTests *self) {
  return g_strcmp0(self->covered, get_build(self)->fingerprint) == 0 ? self->coverage : NULL;
}

bool kl_tests_is_coverage_shown(KlTests *self) { return self->is_coverage_shown; }

void kl_tests_show_coverage(KlTests *self, bool is_shown) {
  self->is_coverage_shown = is_shown;
  g_signal_emit_by_name(self, "changed");
}

KlTests *kl_tests_of(KlRunner *runner) {
  KlTests *self = g_object_get_data(G_OBJECT(runner), "kl-tests");
  if (self != NULL)
    return self;
  self = g_object_new(KL_TYPE_TESTS, NULL);
  self->runner = runner;
  g_object_set_data_full(G_OBJECT(runner), "kl-tests", self, g_object_unref);
  g_signal_connect_object(kl_runner_get_workspace(runner), "built", G_CALLBACK(update), self,
                          G_CONNECT_SWAPPED);
  update(self);
  return self;
}

static void kl_tests_finalize(GObject *object) {
  KlTests *self = KL_TESTS(object);
  g_cancellable_cancel(self->work);
  g_clear_object(&self->work);
  g_object_unref(self->rows);
  g_hash_table_unref(self->results);
  g_clear_pointer(&self->coverage, kl_coverage_free);
  g_free(self->covered);
  G_OBJECT_CLASS(kl_tests_parent_class)->finalize(object);
}

static void kl_tests_class_init(KlTestsClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_tests_finalize;
  g_signal_new("changed", KL_TYPE_TESTS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("opened", KL_TYPE_TESTS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_STRING, G_TYPE_INT);
  g_signal_new("told", KL_TYPE_TESTS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_STRING);
}

static void kl_tests_init(KlTests *self) {
  self->rows = g_list_store_new(KL_TYPE_TEST_ROW);
  self->results = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_result);
  self->is_coverage_shown = true;
}
