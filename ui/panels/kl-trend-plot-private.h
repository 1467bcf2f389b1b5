/* What laying a plot out leaves for drawing it. */
#pragma once

#include "ui/panels/kl-trend-plot.h"

/* In pixels. */
enum { GAP = 6, MAX_LABEL_WIDTH = 96, DOT_SIZE = 6 };

typedef struct {
  const KlPen *pen;
  guint slot; /* its axis, or its lane */
  KlColumn *columns;
  KlColumn *sampled; /* the run's alone, if the pen also has the archive's */
} Trace;

struct KlTrendPlot {
  PangoLayout *text;
  int line_height;
  Trace traces[KL_TREND_MAX_PENS];
  KlAxis axes[KL_TREND_MAX_PENS];
  int axis_right[KL_TREND_MAX_PENS];
  guint trace_count, axis_count, lane_count;
  int left, right;                /* a column for each pixel between them */
  int top, curves_bottom, bottom; /* the lanes lie between the last two */
  int lane_height;
  int64_t start_us, column_us;
  int64_t end_us; /* of what is recorded */
};

static inline bool is_logical(const Trace *trace) { return trace->pen->place.type == KL_TYPE_BOOL; }

static inline int measure(const KlTrendPlot *plot, const char *text) {
  int width;
  pango_layout_set_text(plot->text, text, -1);
  pango_layout_get_pixel_size(plot->text, &width, NULL);
  return width;
}
