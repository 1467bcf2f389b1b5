#include "ui/model/kl-trend.h"

#include "engine/base/error.h"
#include "ui/model/kl-display.h"

#include <glib/gi18n-lib.h>

enum { AUTOMATIC_PENS = 4 };

static void pen_free(gpointer data) {
  KlPen *pen = data;
  g_free(pen->name);
  g_free(pen->unit);
  g_free(pen->description);
  g_free(pen->problem);
  kl_history_free(pen->history);
  g_free(pen);
}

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
}

static gboolean pen_has_name(gconstpointer pen, gconstpointer name) {
  return kl_display_same_name(((const KlPen *)pen)->name, name);
}

static gboolean pen_has_colour(gconstpointer pen, gconstpointer colour) {
  return ((const KlPen *)pen)->colour == *(const guint *)colour;
}

static bool find_plottable(const KlProgram *program, const char *name, const KlUnit *scope,
                           KlPlace *place, GError **error) {
  if (!kl_display_find_place(program, name, scope, place, error))
    return false;
  if (place->type == KL_TYPE_STRING)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is text, which cannot be plotted"),
                name);
  return place->type != KL_TYPE_STRING;
}

static void pen_bind(KlPen *pen, const KlProgram *program) {
  g_autoptr(GError) error = NULL;
  KlPlace place;
  bool found = find_plottable(program, pen->name, NULL, &place, &error);
  KlCaption caption = kl_display_caption(found ? kl_display_find_variable(program, place) : NULL);
  if (found)
    pen->place = place;
  g_free(pen->problem);
  g_free(pen->unit);
  g_free(pen->description);
  pen->problem = found ? NULL : g_strdup(error->message);
  pen->unit = g_strdup(caption.unit);
  pen->description = g_strdup(caption.description);
}

static KlPen *append_pen(KlTrend *trend, const char *name) {
  KlPen *pen = g_new0(KlPen, 1);
  pen->name = g_strdup(name);
  pen->history = kl_history_new();
  while (g_ptr_array_find_with_equal_func(trend->pens, &pen->colour, pen_has_colour, NULL))
    pen->colour++;
  g_ptr_array_add(trend->pens, pen);
  return pen;
}

static GPtrArray *list_written_points(const KlProgram *program) {
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  const GPtrArray *variables = kl_program_get_tree(program)->variables;
  for (guint i = 0; i < variables->len && names->len < AUTOMATIC_PENS; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (variable->storage == KL_STORAGE_POINT && variable->is_written)
      g_ptr_array_add(names, kl_variable_format_name(variable));
  }
  return names;
}

/* A pen that stays keeps what it has recorded. */
static void replace_pens(KlTrend *trend, const GPtrArray *names) {
  g_autoptr(GPtrArray) old = trend->pens;
  trend->pens = g_ptr_array_new_with_free_func(pen_free);
  for (guint i = 0; i < names->len && trend->pens->len < KL_TREND_MAX_PENS; i++) {
    if (g_ptr_array_find_with_equal_func(trend->pens, names->pdata[i], pen_has_name, NULL))
      continue;
    KlPen *pen = append_pen(trend, names->pdata[i]);
    guint index;
    if (g_ptr_array_find_with_equal_func(old, pen->name, pen_has_name, &index)) {
      KlPen *forerunner = old->pdata[index];
      KlHistory *blank = pen->history;
      pen->history = forerunner->history;
      forerunner->history = blank;
    }
  }
}

void kl_trend_bind(KlTrend *trend, const KlProgram *program, const GPtrArray *names) {
  if (!trend->is_edited) {
    g_autoptr(GPtrArray) written = list_written_points(program);
    replace_pens(trend, names != NULL && names->len > 0 ? names : written);
  }
  for (guint i = 0; i < trend->pens->len; i++)
    pen_bind(trend->pens->pdata[i], program);
}

bool kl_trend_add(KlTrend *trend, const KlProgram *program, const char *name, const KlUnit *scope,
                  GError **error) {
  KlPlace place;
  if (!find_plottable(program, name, scope, &place, error))
    return false;
  if (kl_trend_find(trend, place) != NULL)
    return true;
  if (trend->pens->len == KL_TREND_MAX_PENS) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT,
                _("The trend has its limit of %d pens; remove one first"), KL_TREND_MAX_PENS);
    return false;
  }
  const KlVariable *variable = kl_display_find_variable(program, place);
  g_autofree char *full_name =
      variable != NULL ? kl_variable_format_name(variable) : g_strdup(name);
  pen_bind(append_pen(trend, full_name), program);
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
  return pen->problem == NULL && kl_display_same_place(pen->place, place);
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
      kl_history_append(pen->history, &g_array_index(taken->samples, KlSample, k), period_us);
    return;
  }
}

void kl_trend_record(KlTrend *trend, const KlReport *report) {
  for (guint i = 0; i < trend->pens->len; i++)
    pen_record(trend->pens->pdata[i], report);
}

void kl_trend_erase(KlTrend *trend) {
  for (guint i = 0; i < trend->pens->len; i++)
    kl_history_clear(((KlPen *)trend->pens->pdata[i])->history);
}

bool kl_trend_get_extent(const KlTrend *trend, int64_t *start_us, int64_t *end_us) {
  *start_us = INT64_MAX;
  *end_us = INT64_MIN;
  for (guint i = 0; i < trend->pens->len; i++) {
    const KlPen *pen = trend->pens->pdata[i];
    int64_t start;
    int64_t end;
    if (kl_history_get_extent(pen->history, &start, &end)) {
      *start_us = MIN(*start_us, start);
      *end_us = MAX(*end_us, end);
    }
  }
  return *start_us <= *end_us;
}
