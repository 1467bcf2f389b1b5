#include "engine/project/period.h"

#include "engine/project/document.h"

static int64_t divide_intervals(int64_t divisor, const GPtrArray *entries) {
  for (guint i = 0; i < entries->len; i++) {
    for (int64_t other = ((const KlUnit *)entries->pdata[i])->interval_us; other != 0;) {
      int64_t rest = divisor % other;
      divisor = other;
      other = rest;
    }
  }
  return divisor;
}

int64_t kl_project_get_period(const KlProject *project, const KlProgram *program) {
  if (program == NULL || (project->document != NULL && project->document->has_period))
    return project->period_us;
  const KlTree *tree = kl_program_get_tree(program);
  int64_t divisor = divide_intervals(divide_intervals(0, tree->entries), tree->plant_entries);
  return divisor != 0 ? divisor : project->period_us;
}
