/* Whether a trend of ten million points redraws at no more than twice the cost of one of a hundred
 * thousand: from the run's history, and from an archive on disk with the query included. */
#include "engine/archive/runs.h"
#include "ui/model/kl-trend-store.h"
#include "ui/panels/kl-trend-plot.h"

#include <glib/gstdio.h>
#include <math.h>
#include <pango/pangocairo.h>
#include <stdio.h>
#include <time.h>

enum { FEW = 100000, MANY = 10000000, WIDTH = 1200, HEIGHT = 500, ROUNDS = 15 };
static const double MOST_RATIO = 2;
static const int64_t START_US = 1772323200LL * G_USEC_PER_SEC;
/* Both trends cover this, and show the same signal, so that only the number of points differs. */
static const int64_t SPAN_US = 31 * G_TIME_SPAN_DAY;

typedef struct {
  KlTrend *trend;
  KlTrendStore *store;
  char *folder; /* NULL for the run's history */
} Subject;

static double get_cpu_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static Subject make_subject(int points, bool is_stored) {
  Subject subject = { kl_trend_new(), kl_trend_store_new(), NULL };
  int64_t period_us = SPAN_US / points;
  KlPen *pen = kl_pen_new("x");
  pen->place.type = KL_TYPE_F64;
  g_ptr_array_add(subject.trend->pens, pen);
  g_autoptr(KlArchive) archive = NULL;
  if (is_stored) {
    subject.folder = g_dir_make_tmp("klapan-bench-XXXXXX", NULL);
    archive = kl_archive_open(subject.folder);
    kl_archive_set_waiting(archive, true);
    g_autoptr(GArray) no_retention = g_array_new(FALSE, FALSE, sizeof(KlRetention));
    kl_archive_begin_run(archive, START_US, no_retention);
    kl_archive_end_cycle(archive, START_US + SPAN_US - period_us, NULL, 0);
    kl_trend_store_set_archive(subject.store, archive);
    pen->source = (KlPenSource){ { 1, 1 }, period_us };
  }
  g_autoptr(GRand) noise = g_rand_new_with_seed(1);
  for (int i = 0; i < points; i++) {
    int64_t time_us = START_US + i * period_us;
    double value = 50 + 40 * sin(30.0 * i / points) + g_rand_double_range(noise, -2, 2);
    if (is_stored)
      kl_archive_add_sample(
          archive, pen->source.id,
          (KlSample){ .time_us = time_us, .value = value, .quality = KL_SAMPLE_GOOD });
    else
      kl_pen_history_append(pen->history, &(KlPenSample){ time_us, value, value, value },
                            period_us);
  }
  if (is_stored)
    kl_archive_flush(archive);
  return subject;
}

static void remove_folder(const char *folder) {
  g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
  for (const char *name; files != NULL && (name = g_dir_read_name(files)) != NULL;) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_unlink(path);
  }
  g_rmdir(folder);
}

static void clear_subject(Subject *subject) {
  kl_trend_free(subject->trend);
  kl_trend_store_unref(subject->store);
  if (subject->folder != NULL)
    remove_folder(subject->folder);
  g_free(subject->folder);
}

/* In seconds. Nothing that an earlier redraw has read is used again. */
static double redraw(const Subject *subject, cairo_t *cr, PangoLayout *text) {
  const KlTimeView view = { .zoom = kl_time_view_find_zoom(SPAN_US) };
  double before = get_cpu_seconds();
  g_autoptr(KlTrendQuery) query = kl_trend_query_new(subject->store, subject->trend, &view);
  if (query != NULL) {
    kl_trend_query_run(query);
    kl_trend_query_apply(query, subject->trend);
  }
  g_autoptr(KlTrendPlot) plot = kl_trend_plot_new(subject->trend, &view, WIDTH, HEIGHT, text);
  kl_trend_plot_draw(plot, cr, &(KlTrendTheme){ .foreground = { 1, 1, 1, 1 } });
  double cost = get_cpu_seconds() - before;
  if (isnan(kl_pen_get_value(subject->trend->pens->pdata[0], START_US + SPAN_US / 100)))
    g_error("The trend lacks its old points");
  return cost;
}

static bool compare(const char *name, bool is_stored, cairo_t *cr, PangoLayout *text) {
  Subject few = make_subject(FEW, is_stored);
  Subject many = make_subject(MANY, is_stored);
  double few_cost = INFINITY;
  double many_cost = INFINITY;
  for (int round = 0; round < ROUNDS; round++) {
    few_cost = fmin(few_cost, redraw(&few, cr, text));
    many_cost = fmin(many_cost, redraw(&many, cr, text));
  }
  clear_subject(&few);
  clear_subject(&many);
  bool is_met = many_cost <= MOST_RATIO * few_cost;
  printf("trend, %-12s 100,000 points %6.2f ms   10,000,000 points %6.2f ms   ratio %.2f (at most "
         "%g)%s\n",
         name, few_cost * 1e3, many_cost * 1e3, many_cost / few_cost, MOST_RATIO,
         is_met ? "" : "   MISSED");
  return is_met;
}

int main(void) {
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create(surface);
  PangoLayout *text = pango_cairo_create_layout(cr);
  bool is_live_met = compare("live history", false, cr, text);
  bool is_stored_met = compare("archive", true, cr, text);
  g_object_unref(text);
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
  return is_live_met && is_stored_met ? 0 : 1;
}
