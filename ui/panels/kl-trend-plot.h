/* A trend, laid out for one size and ready to draw. It needs no widget. Numbers are drawn against
 * value axes, and each logical pen in a lane of its own below them. */
#pragma once

#include "ui/model/kl-axis.h"
#include "ui/model/kl-trend.h"

#include <gdk/gdk.h>

typedef struct KlTrendPlot KlTrendPlot;

typedef struct {
  GdkRGBA foreground;
  bool is_dark;
} KlTrendTheme;

GdkRGBA kl_trend_plot_get_colour(guint colour, bool is_dark);
/* Goes through both extremes of each column, so that no pulse falls between pixels. */
void kl_trend_plot_stroke(cairo_t *cr, const KlColumn *columns, int count, const KlAxis *axis,
                          int left, double bottom, double height);

/* `text` gives the font. NULL if nothing is recorded, or there is no room. Valid until the trend
 * changes. */
KlTrendPlot *kl_trend_plot_new(const KlTrend *trend, const KlTimeView *view, int width, int height,
                               PangoLayout *text);
void kl_trend_plot_free(KlTrendPlot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlTrendPlot, kl_trend_plot_free)

/* False if `x` is outside the recorded time. */
bool kl_trend_plot_get_time(const KlTrendPlot *plot, double x, int64_t *time_us);
/* The time that one pixel stands for. */
int64_t kl_trend_plot_get_column_time(const KlTrendPlot *plot);
/* From 0 at the start of the time axis to 1 at its end, which is also where a NaN lies. */
double kl_trend_plot_locate(const KlTrendPlot *plot, double x);

void kl_trend_plot_draw(const KlTrendPlot *plot, cairo_t *cr, const KlTrendTheme *theme);
/* The same with a mark at the moment that is shown, and what follows it subdued. */
void kl_trend_plot_draw_past(const KlTrendPlot *plot, cairo_t *cr, const KlTrendTheme *theme,
                             int64_t time_us);
/* A line at `x`, with its time. */
void kl_trend_plot_draw_cursor(const KlTrendPlot *plot, cairo_t *cr, const KlTrendTheme *theme,
                               double x);
