/* The part of the trend panel that is drawn, and is moved with the pointer and the keys.
 *
 * Signals: view-changed, cursor-moved, and after a click time-chosen (int64_t time_us). */
#pragma once

#include "ui/model/kl-trend.h"

#include <gtk/gtk.h>

#define KL_TYPE_TREND_CHART (kl_trend_chart_get_type())
G_DECLARE_FINAL_TYPE(KlTrendChart, kl_trend_chart, KL, TREND_CHART, GtkDrawingArea)

/* Borrows `trend`. To be called again whenever that has changed. */
void kl_trend_chart_show(KlTrendChart *self, const KlTrend *trend);

const KlTimeView *kl_trend_chart_get_view(KlTrendChart *self);
/* False while nothing is recorded. */
bool kl_trend_chart_get_shown(KlTrendChart *self, KlInterval *shown);
/* False unless the cursor is on a recorded time. */
bool kl_trend_chart_get_cursor(KlTrendChart *self, int64_t *time_us);

/* A live view stays live, and a held one keeps its middle. */
void kl_trend_chart_set_zoom(KlTrendChart *self, int zoom);
void kl_trend_chart_set_held(KlTrendChart *self, bool is_held);
void kl_trend_chart_show_all(KlTrendChart *self);
/* Pans only if that time is out of view. */
void kl_trend_chart_reveal(KlTrendChart *self, int64_t time_us);
