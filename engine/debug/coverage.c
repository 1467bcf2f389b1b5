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

static bool is_entered(const KlUnit *unit, const GArray *frames) {
  for (guint i = 0; i < frames->len; i++)
    if (g_array_index(frames, KlFrame, i).unit == unit)
      return true;
  return false;
}

/* The instances of a block share its text. That shows the one in which the run is paused; else
 * what none of them has run. */
static bool is_skipped_in_text(const KlCoverage *coverage, const bool *is_skipped,
                               const KlStop *first, const GArray *frames) {
  bool has_run = false, was_skipped = false;
  for (const KlStop *stop = first; stop != NULL; stop = stop->twin) {
    ptrdiff_t index = stop - get_stops(coverage);
    if (is_entered(stop->unit, frames))
      return is_skipped[index];
    has_run |= coverage->has_run[index];
    was_skipped |= is_skipped[index];
  }
  return was_skipped && !has_run;
}

GArray *kl_coverage_list_skipped(const KlCoverage *coverage, const GArray *frames) {
  GArray *origins = g_array_new(FALSE, FALSE, sizeof(KlOrigin));
  const KlStop *stops = get_stops(coverage);
  const bool *has_run = coverage->has_run;
  g_autofree bool *is_skipped = g_new0(bool, coverage->program->stops->len);
  for (guint i = 0; i < coverage->program->stops->len; i++) {
    int32_t parent = stops[i].parent;
    bool is_decided = parent >= 0 && (is_skipped[parent] ||
                                      (has_run[parent] && !is_under_way(&stops[parent], frames)));
    is_skipped[i] = !has_run[i] && (frames->len == 0 || (is_decided && !has_run[stops[i].head]));
  }
  for (guint i = 0; i < coverage->program->stops->len; i++) {
    bool is_shared = stops[i].unit->pou != NULL && stops[i].unit->diagram == NULL;
    if (stops[i].statement != NULL && !stops[i].is_repeat &&
        (is_shared
             ? !stops[i].is_twin && is_skipped_in_text(coverage, is_skipped, &stops[i], frames)
             : is_skipped[i]))
      g_array_append_val(origins, stops[i].origin);
  }
  return origins;
}
