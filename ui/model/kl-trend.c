#include "ui/model/kl-trend.h"

#include "engine/base/error.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-timeline.h"

#include <glib/gi18n-lib.h>

enum { AUTOMATIC_PENS = 4 };

static void pen_free(gpointer pen) { kl_pen_free(pen); }

KlTrend *kl_trend_new(void) {
  KlTrend *trend = g_new0(KlTrend, 1);
  trend->pens = g_ptr_array_new_with_free_func(pen_free);
  return trend;
}

void kl_trend_free(KlTrend *trend) {
  g_ptr_array_unref(trend->pens);
  g_free(trend);
}

void kl_trend_reset(KlTrend *trend) {
  g_ptr_array_set_size(trend->pens, 0);
  trend->is_edited = false;
  trend->run = (KlInterval){ 0 };
}

static gboolean pen_has_name(gconstpointer pen, gconstpointer name) {
  return kl_display_same_name(((const KlPen *)pen)->name, name);
}

static gboolean pen_has_colour(gconstpointer pen, gconstpointer colour) {
  return ((const KlPen *)pen)->colour == *(const guint *)colour;
}

static void append_pen(KlTrend *trend, KlPen *pen) {
  pen->colour = 0;
  while (g_ptr_array_find_with_equal_func(trend->pens, &pen->colour, pen_has_colour, NULL))
    pen->colour++;
  g_ptr_array_add(trend->pens, pen);
}

KlPen *kl_trend_find_named(KlTrend *trend, const char *name) {
  guint index;
  return g_ptr_array_find_with_equal_func(trend->pens, name, pen_has_name, &index)
             ? trend->pens->pdata[index]
             : NULL;
}

static GPtrArray *list_written_points(const KlProgram *program) {
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  const GPtrArray *variables = kl_program_get_tree(program)->variables;
  for (guint i = 0; i < variables->len && names->len < AUTOMATIC_PENS; i++) {
    const KlVariable *variable = variables->pdata[i];
    bool is_untied = variable->location != NULL && kl_program_get_tree(program)->points == NULL &&
                     variable->type != KL_TYPE_STRING;
    if ((variable->storage == KL_STORAGE_POINT || is_untied) && variable->is_written)
      g_ptr_array_add(names, kl_variable_format_name(variable));
  }
  return names;
}

/* A pen that stays keeps what it has recorded. */
static void replace_pens(KlTrend *trend, const GPtrArray *names) {
  g_autoptr(GPtrArray) old = trend->pens;
  trend->pens = g_ptr_array_new_with_free_func(pen_free);
  for (guint i = 0; i < names->len && trend->pens->len < KL_TREND_MAX_PENS; i++) {
    guint index;
    if (kl_trend_find_named(trend, names->pdata[i]) != NULL)
      continue;
    bool stays = g_ptr_array_find_with_equal_func(old, names->pdata[i], pen_has_name, &index);
    append_pen(trend, stays ? g_ptr_array_steal_index(old, index) : kl_pen_new(names->pdata[i]));
  }
}

void kl_trend_choose(KlTrend *trend, const KlProgram *program, const GPtrArray *names) {
  if (!trend->is_edited) {
    g_autoptr(GPtrArray) written = list_written_points(program);
    replace_pens(trend, names != NULL && names->len > 0 ? names : written);
  }
}

void kl_trend_bind(KlTrend *trend, const KlProgram *program) {
  for (guint i = 0; i < trend->pens->len; i++)
    kl_pen_bind(trend->pens->pdata[i], program);
}

void kl_trend_set_pens(KlTrend *trend, const KlProgram *program, const GPtrArray *names) {
  replace_pens(trend, names);
  trend->is_edited = true;
  if (program != NULL)
    kl_trend_bind(trend, program);
}

/* The name that finds the same thing from anywhere. */
static char *complete_name(const KlProgram *program, const char *name, const KlUnit *scope,
                           GError **error) {
  if (program != NULL && name[0] == '#')
    return g_strdup(name);
  KlPlace place;
  if (!kl_display_find_place(program, name, scope, &place, error))
    return NULL;
  const KlVariable *variable = kl_display_find_variable(program, place);
  return variable != NULL ? kl_variable_format_name(variable) : g_strdup(name);
}

bool kl_trend_add(KlTrend *trend, const KlProgram *program, const char *name, const KlUnit *scope,
                  GError **error) {
  g_autofree char *full_name = complete_name(program, name, scope, error);
  if (full_name == NULL)
    return false;
  g_autoptr(KlPen) pen = kl_pen_new(full_name);
  kl_pen_bind(pen, program);
  if (pen->problem != NULL) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, pen->problem);
    return false;
  }
  if (kl_trend_find_named(trend, full_name) != NULL ||
      (pen->is_live && kl_trend_find(trend, pen->place) != NULL))
    return true;
  if (trend->pens->len == KL_TREND_MAX_PENS) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT,
                _("The trend has its limit of %d pens; remove one first"), KL_TREND_MAX_PENS);
    return false;
  }
  append_pen(trend, g_steal_pointer(&pen));
  trend->is_edited = true;
  return true;
}

void kl_trend_remove(KlTrend *trend, const char *name) {
  guint index;
  if (g_ptr_array_find_with_equal_func(trend->pens, name, pen_has_name, &index)) {
    g_ptr_array_remove_index(trend->pens, index);
    trend->is_edited = true;
  }
}

static bool pen_draws(const KlPen *pen, KlPlace place) {
  return pen->is_live && kl_display_same_place(pen->place, place);
}

const KlPen *kl_trend_find(const KlTrend *trend, KlPlace place) {
  for (guint i = 0; i < trend->pens->len; i++)
    if (pen_draws(trend->pens->pdata[i], place))
      return trend->pens->pdata[i];
  return NULL;
}

static void pen_record(KlPen *pen, const KlReport *report) {
  int64_t period_us = kl_image_header(report->image)->period_us;
  for (guint i = 0; i < report->pens->len; i++) {
    const KlPenSamples *taken = &g_array_index(report->pens, KlPenSamples, i);
    if (!pen_draws(pen, taken->place))
      continue;
    for (guint k = 0; k < taken->samples->len; k++)
      kl_pen_history_append(pen->history, &g_array_index(taken->samples, KlPenSample, k),
                            period_us);
    return;
  }
}

void kl_trend_read_limits(KlTrend *trend, const uint8_t *image) {
  for (guint i = 0; i < trend->pens->len; i++)
    kl_pen_read_limits(trend->pens->pdata[i], image);
}

void kl_trend_record(KlTrend *trend, const KlReport *report) {
  KlTimeline timeline = kl_timeline_of(report);
  for (guint i = 0; i < trend->pens->len; i++) {
    KlPen *pen = trend->pens->pdata[i];
    if (report->kept_cycles != KL_ALL_CYCLES)
      kl_pen_history_cut(pen->history, kl_timeline_get_time(&timeline, report->kept_cycles + 1));
    pen_record(pen, report);
  }
  trend->run =
      (KlInterval){ timeline.start_us, kl_timeline_get_time(&timeline, timeline.present + 1) };
  trend->is_in_past = report->is_in_past;
  trend->shown_us = kl_timeline_get_time(&timeline, timeline.shown);
}

int64_t kl_trend_snap(const KlTrend *trend, int64_t time_us, int64_t reach_us) {
  enum { MOST_COLUMNS = 4096 };
  if (trend->period_us == 0 || reach_us < trend->period_us)
    return time_us;
  /* Columns are whole cycles, and the first is only to compare with. */
  int64_t column_us = (2 * reach_us / trend->period_us / MOST_COLUMNS + 1) * trend->period_us;
  int64_t start_us = time_us - reach_us - column_us;
  start_us -= (start_us - trend->run.start_us) % trend->period_us;
  int count = (int)(2 * reach_us / column_us) + 2;
  int edge = count;
  g_autofree KlColumn *columns = g_new(KlColumn, count);
  for (guint i = 0; i < trend->pens->len; i++) {
    const KlPen *pen = trend->pens->pdata[i];
    if (!kl_pen_is_drawn(pen) || pen->place.type != KL_TYPE_BOOL)
      continue;
    kl_pen_resample(pen, start_us, column_us, columns, count);
    for (int k = 1; k < edge; k++)
      if (columns[k].min < columns[k - 1].last || columns[k].max > columns[k - 1].last)
        edge = k;
  }
  return edge < count ? start_us + edge * column_us : time_us;
}

void kl_trend_erase(KlTrend *trend) {
  for (guint i = 0; i < trend->pens->len; i++)
    kl_pen_history_clear(((KlPen *)trend->pens->pdata[i])->history);
  trend->run = (KlInterval){ 0 };
}

KlInterval kl_trend_join_extents(KlInterval stored, KlInterval run) {
  if (!kl_interval_is_empty(run))
    stored.end_us = MIN(stored.end_us, run.end_us);
  return kl_interval_join(stored, run);
}

bool kl_trend_get_extent(const KlTrend *trend, KlInterval *extent) {
  *extent = (KlInterval){ 0 };
  for (guint i = 0; i < trend->pens->len; i++)
    *extent = kl_interval_join(*extent, kl_pen_get_extent(trend->pens->pdata[i]));
  if (kl_interval_is_empty(*extent))
    return false;
  *extent = kl_trend_join_extents(*extent, trend->run);
  return true;
}
