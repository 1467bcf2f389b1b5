#include "ui/model/kl-test-row.h"

G_DEFINE_FINAL_TYPE(KlTestRow, kl_test_row, G_TYPE_OBJECT)

KlTestRow *kl_test_row_new(const KlScenario *scenario, const KlVerdict *verdict, bool is_outdated,
                           bool is_running) {
  static const KlTestState states[] = { [KL_OUTCOME_PASSED] = KL_TEST_PASSED,
                                        [KL_OUTCOME_FAILED] = KL_TEST_FAILED,
                                        [KL_OUTCOME_INVALID] = KL_TEST_INVALID };
  KlTestRow *self = g_object_new(KL_TYPE_TEST_ROW, NULL);
  self->path = g_strdup(kl_source_get_path(scenario->file->source));
  self->name = g_strdup(scenario->name);
  self->line = kl_origin_get_start(scenario->origin).line;
  self->state = is_running ? KL_TEST_RUNNING : KL_TEST_NOT_RUN;
  if (verdict == NULL || is_running)
    return self;
  self->state = states[verdict->outcome];
  self->is_outdated = is_outdated;
  if (verdict->outcome != KL_OUTCOME_PASSED)
    self->message = kl_verdict_describe(verdict, true);
  if (verdict->outcome == KL_OUTCOME_FAILED)
    self->line = kl_origin_get_start(verdict->origin).line;
  return self;
}

bool kl_test_row_equals(const KlTestRow *a, const KlTestRow *b) {
  return a->line == b->line && a->state == b->state && a->is_outdated == b->is_outdated &&
         g_str_equal(a->name, b->name) && g_str_equal(a->path, b->path) &&
         g_strcmp0(a->message, b->message) == 0;
}

static void kl_test_row_finalize(GObject *object) {
  KlTestRow *self = KL_TEST_ROW(object);
  g_free(self->path);
  g_free(self->name);
  g_free(self->message);
  G_OBJECT_CLASS(kl_test_row_parent_class)->finalize(object);
}

static void kl_test_row_class_init(KlTestRowClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_test_row_finalize;
}

static void kl_test_row_init(KlTestRow *self) {}
