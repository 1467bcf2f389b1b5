/* Which part of a trend's time is in view. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* From `start_us` up to, but not including, `end_us`. */
typedef struct {
  int64_t start_us, end_us;
} KlInterval;

static inline bool kl_interval_is_empty(KlInterval interval) {
  return interval.start_us >= interval.end_us;
}

/* The least that holds both. */
static inline KlInterval kl_interval_join(KlInterval a, KlInterval b) {
  if (kl_interval_is_empty(a) || kl_interval_is_empty(b))
    return kl_interval_is_empty(a) ? b : a;
  return (KlInterval){ MIN(a.start_us, b.start_us), MAX(a.end_us, b.end_us) };
}

/* All zeros is live, at the shortest span. */
typedef struct {
  guint zoom;   /* below kl_time_view_count_zooms() */
  bool is_held; /* at `start_us`; otherwise it is live, and follows the newest time */
  int64_t start_us;
} KlTimeView;

/* Zooms are round spans from 100 ms to a year, shortest first. */
guint kl_time_view_count_zooms(void);
int64_t kl_time_view_get_span(guint zoom);
char *kl_time_view_format_span(guint zoom);
/* The first that spans at least `span_us`, or else the last. */
guint kl_time_view_find_zoom(int64_t span_us);

/* Below, `recorded` is the time that there is to see. The view never starts before it, and runs
 * past its end only when it is too short to fill the view. */

KlInterval kl_time_view_get(const KlTimeView *view, KlInterval recorded);
/* A view that reaches the end becomes live. */
void kl_time_view_move_to(KlTimeView *view, KlInterval recorded, int64_t start_us);
/* The time at `anchor`, which is 0 at the view's start and 1 at its end, stays where it is. A
 * zoom that does not exist gives the nearest. */
void kl_time_view_zoom(KlTimeView *view, KlInterval recorded, int zoom, double anchor);
