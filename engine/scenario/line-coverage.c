#include "engine/scenario/line-coverage.h"

static const KlStop *get_stop(const KlCoverage *coverage, guint index) {
  return &g_array_index(coverage->program->stops, KlStop, index);
}

/* What a block or a nested diagram holds counts once, and has run if it has in any instance. */
static bool is_counted(const KlStop *stop) { return kl_stop_is_first(stop) && !stop->is_twin; }

static bool has_run_anywhere(const KlCoverage *coverage, const KlStop *stop) {
  while (stop != NULL && !coverage->has_run[stop - get_stop(coverage, 0)])
    stop = stop->twin;
  return stop != NULL;
}

static int compare_lines(gconstpointer a, gconstpointer b) {
  return ((const KlLineCoverage *)a)->line - ((const KlLineCoverage *)b)->line;
}

GArray *kl_coverage_list_lines(const KlCoverage *coverage, const char *path) {
  g_autoptr(GArray) statements = g_array_new(FALSE, FALSE, sizeof(KlLineCoverage));
  for (guint i = 0; i < coverage->program->stops->len; i++) {
    const KlStop *stop = get_stop(coverage, i);
    if (!is_counted(stop) || !g_str_equal(kl_source_get_path(stop->origin.source), path))
      continue;
    KlLineCoverage one = { kl_origin_get_start(stop->origin).line, 1,
                           has_run_anywhere(coverage, stop) };
    g_array_append_val(statements, one);
  }
  g_array_sort(statements, compare_lines);
  GArray *lines = g_array_new(FALSE, FALSE, sizeof(KlLineCoverage));
  for (guint i = 0; i < statements->len; i++) {
    KlLineCoverage one = g_array_index(statements, KlLineCoverage, i);
    if (i == 0 || g_array_index(statements, KlLineCoverage, i - 1).line != one.line)
      g_array_append_val(lines, ((KlLineCoverage){ .line = one.line }));
    g_array_index(lines, KlLineCoverage, lines->len - 1).statements++;
    g_array_index(lines, KlLineCoverage, lines->len - 1).run += one.run;
  }
  return lines;
}

KlLineCoverage kl_coverage_add_up(const KlCoverage *coverage) {
  KlLineCoverage sums = { 0 };
  for (guint i = 0; i < coverage->program->stops->len; i++) {
    bool is_statement = is_counted(get_stop(coverage, i));
    sums.statements += is_statement;
    sums.run += is_statement && has_run_anywhere(coverage, get_stop(coverage, i));
  }
  return sums;
}

bool *kl_coverage_list_units(const KlCoverage *coverage) {
  bool *has_run = g_new0(bool, coverage->program->tree->units->len);
  for (guint i = 0; i < coverage->program->stops->len; i++) {
    const KlStop *stop = get_stop(coverage, i);
    if (!stop->is_twin && has_run_anywhere(coverage, stop))
      for (; stop != NULL; stop = stop->twin)
        has_run[stop->unit->index] = true;
  }
  return has_run;
}
