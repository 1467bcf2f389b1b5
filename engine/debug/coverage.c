#include "engine/debug/coverage.h"

KlCoverage *kl_coverage_new(KlProgram *program) {
  KlCoverage *coverage = g_new(KlCoverage, 1);
  *coverage = (KlCoverage){ kl_program_ref(program), g_new0(bool, program->stops->len) };
  return coverage;
}

void kl_coverage_free(KlCoverage *coverage) {
  kl_program_unref(coverage->program);
  g_free(coverage->has_run);
  g_free(coverage);
}

static const KlStop *get_stops(const KlCoverage *coverage) {
  return &g_array_index(coverage->program->stops, KlStop, 0);
}

void kl_coverage_arm(const KlCoverage *coverage, KlMachine *machine) {
  for (guint i = 0; i < coverage->program->stops->len; i++)
    kl_machine_set_trap(machine, get_stops(coverage)[i].pc, KL_TRAP_COVERAGE,
                        !coverage->has_run[i]);
}

void kl_coverage_note(KlCoverage *coverage, KlMachine *machine) {
  if (!kl_machine_is_at(machine, KL_TRAP_COVERAGE))
    return;
  uint32_t pc = kl_machine_get_pc(machine);
  coverage->has_run[kl_program_find_stop(coverage->program, pc) - get_stops(coverage)] = true;
  kl_machine_set_trap(machine, pc, KL_TRAP_COVERAGE, false);
}

static bool is_under_way(const KlStop *stop, const GArray *frames) {
  for (guint i = 0; i < frames->len; i++) {
    KlFrame frame = g_array_index(frames, KlFrame, i);
    if (frame.unit == stop->unit && frame.origin.source == stop->origin.source &&
        frame.origin.offset == stop->origin.offset)
      return true;
  }
  return false;
}

GArray *kl_coverage_list_skipped(const KlCoverage *coverage, const GArray *frames) {
  GArray *skipped = g_array_new(FALSE, FALSE, sizeof(KlFrame));
  const KlStop *stops = get_stops(coverage);
  const bool *has_run = coverage->has_run;
  g_autofree bool *is_skipped = g_new0(bool, coverage->program->stops->len);
  for (guint i = 0; i < coverage->program->stops->len; i++) {
    int32_t parent = stops[i].parent;
    bool is_decided = parent >= 0 && (is_skipped[parent] ||
                                      (has_run[parent] && !is_under_way(&stops[parent], frames)));
    is_skipped[i] = !has_run[i] && (frames->len == 0 || (is_decided && !has_run[stops[i].head]));
    if (is_skipped[i] && stops[i].statement != NULL && !stops[i].is_repeat)
      g_array_append_val(skipped, ((KlFrame){ stops[i].unit, stops[i].origin }));
  }
  return skipped;
}
