/* A CASE statement and its labels. */
#include "engine/lang/check/checker.h"

#include <glib/gi18n-lib.h>

static int compare_lows(gconstpointer a, gconstpointer b) {
  int64_t left = (*(const KlCaseLabel *const *)a)->low;
  int64_t right = (*(const KlCaseLabel *const *)b)->low;
  return (left > right) - (left < right);
}

static void report_overlap(KlChecker *checker, const KlCaseLabel *lower, const KlCaseLabel *upper) {
  bool is_upper_later = upper->origin.offset > lower->origin.offset;
  kl_diagnostics_error(
      checker->diagnostics, (is_upper_later ? upper : lower)->origin, "duplicate-label",
      _("another label of this CASE already has the value %lld"), (long long)upper->low);
  kl_diagnostics_note_at(checker->diagnostics, (is_upper_later ? lower : upper)->origin,
                         _("the other label is here"));
}

static void check_overlaps(KlChecker *checker, GPtrArray *labels) {
  g_ptr_array_sort(labels, compare_lows);
  const KlCaseLabel *furthest = NULL;
  for (guint i = 0; i < labels->len; i++) {
    const KlCaseLabel *label = labels->pdata[i];
    if (furthest != NULL && label->low <= furthest->high)
      report_overlap(checker, furthest, label);
    if (furthest == NULL || label->high > furthest->high)
      furthest = label;
  }
}

void kl_check_arms(KlChecker *checker, KlStatement *statement) {
  g_autoptr(GPtrArray) labels = g_ptr_array_new();
  for (KlCaseArm *arm = statement->choice.arms; arm != NULL; arm = arm->next) {
    for (KlCaseLabel *label = arm->labels; label != NULL; label = label->next)
      g_ptr_array_add(labels, label);
    kl_check_statements(checker, arm->body);
  }
  kl_check_statements(checker, statement->choice.otherwise);
  check_overlaps(checker, labels);
}
