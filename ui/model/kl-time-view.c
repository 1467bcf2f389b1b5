#include "ui/model/kl-time-view.h"

#include <glib/gi18n-lib.h>

#define MS(count) ((count)*G_TIME_SPAN_MILLISECOND)
#define SECONDS(count) ((count)*G_TIME_SPAN_SECOND)
#define MINUTES(count) ((count)*G_TIME_SPAN_MINUTE)
#define HOURS(count) ((count)*G_TIME_SPAN_HOUR)
#define DAYS(count) ((count)*G_TIME_SPAN_DAY)

static const int64_t SPANS[] = {
  MS(100),     MS(200),     MS(500),    SECONDS(1), SECONDS(2), SECONDS(5),  SECONDS(10),
  SECONDS(20), SECONDS(30), MINUTES(1), MINUTES(2), MINUTES(5), MINUTES(10), MINUTES(15),
  MINUTES(30), HOURS(1),    HOURS(2),   HOURS(4),   HOURS(8),   HOURS(12),   DAYS(1),
  DAYS(3),     DAYS(7),     DAYS(14),   DAYS(31),   DAYS(92),   DAYS(183),   DAYS(366),
};

guint kl_time_view_count_zooms(void) { return G_N_ELEMENTS(SPANS); }

int64_t kl_time_view_get_span(guint zoom) { return SPANS[zoom]; }

char *kl_time_view_format_span(guint zoom) {
  int64_t span_us = SPANS[zoom];
  if (span_us >= DAYS(1))
    return g_strdup_printf(_("%d d"), (int)(span_us / DAYS(1)));
  if (span_us >= HOURS(1))
    return g_strdup_printf(_("%d h"), (int)(span_us / HOURS(1)));
  if (span_us >= MINUTES(1))
    return g_strdup_printf(_("%d min"), (int)(span_us / MINUTES(1)));
  if (span_us >= SECONDS(1))
    return g_strdup_printf(_("%d s"), (int)(span_us / SECONDS(1)));
  return g_strdup_printf(_("%d ms"), (int)(span_us / MS(1)));
}

guint kl_time_view_find_zoom(int64_t span_us) {
  guint zoom = 0;
  while (zoom + 1 < G_N_ELEMENTS(SPANS) && SPANS[zoom] < span_us)
    zoom++;
  return zoom;
}

static int64_t get_live_start(const KlTimeView *view, KlInterval recorded) {
  return MAX(recorded.start_us, recorded.end_us - SPANS[view->zoom]);
}

KlInterval kl_time_view_get(const KlTimeView *view, KlInterval recorded) {
  int64_t start_us = get_live_start(view, recorded);
  if (view->is_held)
    start_us = CLAMP(view->start_us, recorded.start_us, start_us);
  return (KlInterval){ start_us, start_us + SPANS[view->zoom] };
}

void kl_time_view_move_to(KlTimeView *view, KlInterval recorded, int64_t start_us) {
  view->start_us = MAX(start_us, recorded.start_us);
  view->is_held = view->start_us < get_live_start(view, recorded);
}

void kl_time_view_zoom(KlTimeView *view, KlInterval recorded, int zoom, double anchor) {
  int64_t start_us = kl_time_view_get(view, recorded).start_us;
  int64_t old_span_us = SPANS[view->zoom];
  view->zoom = CLAMP(zoom, 0, (int)G_N_ELEMENTS(SPANS) - 1);
  int64_t shift_us = (int64_t)(anchor * (double)(old_span_us - SPANS[view->zoom]));
  kl_time_view_move_to(view, recorded, start_us + shift_us);
}
