/* A trend's history, axes and drawing, with no program and no display. */
#include "engine/base/time.h"
#include "ui/model/kl-axis.h"
#include "ui/panels/kl-trend-plot.h"

#include <math.h>
#include <pango/pangocairo.h>

static const int64_t PERIOD = 100000;

static void record(KlPenHistory *history, int64_t cycle, double value) {
  kl_pen_history_append(history, &(KlPenSample){ cycle * PERIOD, value, value, value }, PERIOD);
}

static void test_columns_match_the_samples(void) {
  enum { CYCLES = 3000, COLUMNS = 50 };
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_autoptr(KlPenHistory) history = kl_pen_history_new();
  double values[CYCLES];
  for (int i = 0; i < CYCLES; i++) {
    values[i] = g_rand_double_range(random, -5, 5);
    record(history, i, values[i]);
  }
  for (int round = 0; round < 200; round++) {
    int64_t width = g_rand_int_range(random, 1000, 30 * (int)PERIOD);
    int64_t start = g_rand_int_range(random, 0, 1000 * (int)PERIOD);
    KlColumn columns[COLUMNS];
    kl_pen_history_resample(history, start, width, columns, COLUMNS);
    for (int i = 0; i < COLUMNS; i++) {
      int64_t last = (start + (i + 1) * width - 1) / PERIOD;
      KlColumn expected = { INFINITY, -INFINITY, values[last] };
      for (int64_t cycle = (start + i * width) / PERIOD; cycle <= last; cycle++) {
        expected.min = fmin(expected.min, values[cycle]);
        expected.max = fmax(expected.max, values[cycle]);
      }
      g_assert_cmpmem(&columns[i], sizeof expected, &expected, sizeof expected);
    }
  }
}

static void test_an_old_pulse_stays_in_its_column(void) {
  enum { COLUMNS = 500, CYCLES_PER_COLUMN = 2000, PULSE_COLUMN = 7 };
  g_autoptr(KlPenHistory) history = kl_pen_history_new();
  for (int i = 0; i < COLUMNS * CYCLES_PER_COLUMN; i++)
    record(history, i, i == PULSE_COLUMN * CYCLES_PER_COLUMN + CYCLES_PER_COLUMN / 2);
  g_assert_cmpuint(kl_pen_history_count(history), <=, KL_PEN_HISTORY_LEVEL_SIZE * 5ULL);
  KlColumn columns[COLUMNS];
  kl_pen_history_resample(history, 0, CYCLES_PER_COLUMN * PERIOD, columns, COLUMNS);
  for (int i = 0; i < COLUMNS; i++) {
    g_assert_cmpfloat(columns[i].min, ==, 0);
    g_assert_cmpfloat(columns[i].max, ==, i == PULSE_COLUMN);
  }
}

static void test_a_merged_sample_covers_its_cycles(void) {
  g_autoptr(KlPenHistory) history = kl_pen_history_new();
  record(history, 0, 1);
  kl_pen_history_append(history, &(KlPenSample){ 3 * PERIOD, .last = 2, .min = -4, .max = 9 },
                        PERIOD);
  KlColumn columns[5];
  kl_pen_history_resample(history, 0, PERIOD, columns, 5);
  g_assert_cmpfloat(columns[0].max, ==, 1);
  g_assert_cmpfloat(columns[1].min, ==, -4);
  g_assert_cmpfloat(columns[2].max, ==, 9);
  g_assert_cmpfloat(columns[3].last, ==, 2);
  g_assert_true(isnan(columns[4].max));
}

static void test_reading_at_a_time(void) {
  g_autoptr(KlPenHistory) history = kl_pen_history_new();
  double value = 0;
  g_assert_false(kl_pen_history_get_value(history, 0, &value));
  record(history, 1, 10);
  record(history, 2, 20);
  g_assert_false(kl_pen_history_get_value(history, PERIOD - 1, &value));
  g_assert_true(kl_pen_history_get_value(history, 2 * PERIOD - 1, &value));
  g_assert_cmpfloat(value, ==, 10);
  g_assert_true(kl_pen_history_get_value(history, 2 * PERIOD, &value));
  g_assert_cmpfloat(value, ==, 20);
  g_assert_false(kl_pen_history_get_value(history, 3 * PERIOD, &value));
}

static void assert_ticks(KlRange range, int max_divisions, const char *expected) {
  KlAxis axis;
  guint axis_of;
  kl_axes_fit(&range, 1, max_divisions, &axis, &axis_of);
  g_autoptr(GString) ticks = g_string_new(NULL);
  for (int i = 0; i <= axis.divisions; i++) {
    g_autofree char *tick = kl_axis_format_tick(&axis, i);
    g_string_append_printf(ticks, "%s%s", i > 0 ? " " : "", tick);
  }
  g_assert_cmpstr(ticks->str, ==, expected);
}

static void test_ticks_are_round(void) {
  assert_ticks((KlRange){ 0, 100, "", .is_integer = false }, 5, "0 20 40 60 80 100");
  assert_ticks((KlRange){ 0, 0.3F, "", .is_integer = false }, 3, "0 0.1 0.2 0.3");
  assert_ticks((KlRange){ -0.9, 0.95, "", .is_integer = false }, 4, "-1 -0.5 0 0.5 1");
  assert_ticks((KlRange){ 12, 12, "", .is_integer = false }, 3, "0 5 10 15");
  assert_ticks((KlRange){ 0, 1, "", .is_integer = true }, 5, "0 1 2");
  assert_ticks((KlRange){ 0, 85000, "", .clock = KL_TYPE_TIME }, 3, "0s0 30s0 1m0s0 1m30s0");
  assert_ticks((KlRange){ 0, 0, "", .clock = KL_TYPE_TIME }, 2, "0s0 0s500 1s0");
  assert_ticks((KlRange){ 0, 1e18, "", .clock = KL_TYPE_TIME }, 2, "0 5e+17 1e+18");
  const double nine = 1251775800000; /* 2009-09-01 09:00:00 in this test's zone */
  assert_ticks((KlRange){ nine, nine + 19000, "", .clock = KL_TYPE_DATETIME }, 2,
               "09:00:00 09:00:10 09:00:20");
  assert_ticks((KlRange){ nine, nine, "", .clock = KL_TYPE_DATETIME }, 2,
               "08:59:30 09:00:00 09:00:30");
  assert_ticks((KlRange){ INFINITY, -INFINITY, "", .is_integer = false }, 2, "0 0.5 1");
}

static void test_a_scale_is_kept_exactly(void) {
  assert_ticks((KlRange){ 4, 20, "", .is_fixed = true }, 5, "4 8 12 16 20");
  assert_ticks((KlRange){ -50, 150, "", .is_fixed = true }, 7, "-50 0 50 100 150");
  assert_ticks((KlRange){ 0, 0.7F, "", .is_fixed = true }, 7, "0 0.1 0.2 0.3 0.4 0.5 0.6 0.7");
  const KlRange ranges[] = { { 0, 100, "%", .is_fixed = true },
                             { 0, 100, "%", .is_fixed = false },
                             { 0, 90, "%", .is_fixed = true },
                             { 0, 100, "%", .is_fixed = true } };
  const guint expected[] = { 0, 1, 2, 0 };
  KlAxis axes[G_N_ELEMENTS(ranges)];
  guint axis_of[G_N_ELEMENTS(ranges)];
  kl_axes_fit(ranges, G_N_ELEMENTS(ranges), 5, axes, axis_of);
  g_assert_cmpmem(axis_of, sizeof axis_of, expected, sizeof expected);
}

static void test_any_range_fits_its_axis(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int round = 0; round < 3000; round++) {
    KlRange range = { INFINITY, -INFINITY, "", .is_integer = false };
    double size = pow(10, g_rand_int_range(random, -320, 309));
    kl_range_include(&range, g_rand_double_range(random, -1, 1) * size);
    kl_range_include(&range, g_rand_double_range(random, -1, 1) * size);
    kl_range_include(&range, round % 2 == 0 ? NAN : INFINITY);
    KlAxis axis;
    guint axis_of;
    kl_axes_fit(&range, 1, g_rand_int_range(random, 0, 10), &axis, &axis_of);
    g_assert_true(isfinite(axis.step * axis.divisions));
    g_assert_cmpfloat(axis.first - 1e-5, <=, range.min / axis.step);
    g_assert_cmpfloat(axis.first + axis.divisions + 1e-5, >=, range.max / axis.step);
  }
}

static void test_unlike_pens_get_their_own_axes(void) {
  const KlRange ranges[] = {
    { 59, 61, "%", .is_integer = false },  { 60, 60, "%", .is_integer = false },
    { 0, 100, "%", .is_integer = false },  { 0, 50, "t", .is_integer = false },
    { 0, 1e6, "", .is_integer = false },   { 0, 0.01, "", .is_integer = false },
    { 0, 0.005, "", .is_integer = false },
  };
  const guint expected[] = { 0, 0, 0, 1, 2, 3, 3 };
  KlAxis axes[G_N_ELEMENTS(ranges)];
  guint axis_of[G_N_ELEMENTS(ranges)];
  g_assert_cmpuint(kl_axes_fit(ranges, G_N_ELEMENTS(ranges), 5, axes, axis_of), ==, 4);
  g_assert_cmpmem(axis_of, sizeof axis_of, expected, sizeof expected);
}

static void test_time_ticks_are_round_in_local_time(void) {
  int64_t time_us;
  g_assert_true(kl_time_parse("2026-03-01T23:14:58", &time_us, NULL));
  int64_t step_us = kl_time_axis_step(40 * G_TIME_SPAN_MINUTE);
  g_autofree char *hour = kl_time_axis_format(kl_time_axis_first_tick(time_us, step_us), step_us);
  g_autofree char *fine = kl_time_axis_format(time_us + 250000, 1000);
  g_assert_cmpint(step_us, ==, G_TIME_SPAN_HOUR);
  g_assert_cmpstr(hour, ==, "00:00");
  g_assert_cmpstr(fine, ==, "23:14:58.250");
  g_autofree char *midnight =
      kl_time_axis_format_tick(kl_time_axis_first_tick(time_us, step_us), step_us);
  g_assert_cmpstr(midnight, ==, "2026-03-02");
}

static void test_panning_and_zooming(void) {
  const int64_t minute = G_TIME_SPAN_MINUTE;
  KlInterval recorded = { 10 * minute, 70 * minute };
  KlTimeView view = { .zoom = kl_time_view_find_zoom(10 * minute) };
  g_assert_cmpint(kl_time_view_get(&view, recorded).start_us, ==, 60 * minute);

  kl_time_view_move_to(&view, recorded, 30 * minute);
  recorded.end_us += minute;
  g_assert_cmpint(kl_time_view_get(&view, recorded).start_us, ==, 30 * minute);
  kl_time_view_zoom(&view, recorded, (int)kl_time_view_find_zoom(2 * minute), 0.25);
  g_assert_cmpint(kl_time_view_get(&view, recorded).start_us, ==, 32 * minute);
  g_assert_cmpint(kl_time_view_get(&view, recorded).end_us, ==, 34 * minute);

  kl_time_view_move_to(&view, recorded, INT64_MIN);
  g_assert_cmpint(kl_time_view_get(&view, recorded).start_us, ==, 10 * minute);
  kl_time_view_move_to(&view, recorded, 69 * minute);
  recorded.end_us += minute;
  g_assert_cmpint(kl_time_view_get(&view, recorded).end_us, ==, 72 * minute);

  kl_time_view_zoom(&view, recorded, 1000, 0);
  g_assert_false(view.is_held);
  g_assert_cmpint(kl_time_view_get(&view, recorded).end_us, ==,
                  10 * minute + 366 * G_TIME_SPAN_DAY);
}

/* An archive that knows every cycle of a ramp, and a run that knows the second half as one band. */
static void test_the_archive_fills_in_what_the_run_lacks(void) {
  enum { CYCLES = 100 };
  g_autoptr(KlPen) pen = kl_pen_new("x");
  pen->source = (KlPenSource){ { 1, 1 }, PERIOD };
  pen->store.excerpt = kl_pen_history_new();
  for (int i = 0; i < CYCLES; i++)
    kl_pen_history_append_column(pen->store.excerpt, i * PERIOD, (i + 1) * PERIOD,
                                 (KlColumn){ i, i, i });
  record(pen->history, 50, -1);
  record(pen->history, 51, NAN);
  kl_pen_history_append(pen->history,
                        &(KlPenSample){ 99 * PERIOD, .last = 99, .min = 52, .max = 99 }, PERIOD);
  g_assert_cmpfloat(kl_pen_get_value(pen, 20 * PERIOD), ==, 20);
  g_assert_cmpfloat(kl_pen_get_value(pen, 50 * PERIOD), ==, -1);
  g_assert_true(isnan(kl_pen_get_value(pen, 51 * PERIOD)));
  g_assert_cmpfloat(kl_pen_get_value(pen, 70 * PERIOD), ==, 70);
  KlColumn seam;
  kl_pen_resample(pen, 48 * PERIOD, 3 * PERIOD, &seam, 1);
  g_assert_cmpfloat(seam.min, ==, -1);
  g_assert_cmpfloat(seam.max, >=, 49);
}

static void test_the_archive_parts_two_merged_cycles(void) {
  g_autoptr(KlPen) pen = kl_pen_new("x");
  pen->source = (KlPenSource){ { 1, 1 }, PERIOD };
  pen->store.excerpt = kl_pen_history_new();
  for (int i = 0; i < 3; i++)
    kl_pen_history_append_column(pen->store.excerpt, i * PERIOD, (i + 1) * PERIOD,
                                 (KlColumn){ i, i, i });
  record(pen->history, 0, 0);
  kl_pen_history_append(pen->history, &(KlPenSample){ 2 * PERIOD, .last = 2, .min = 1, .max = 2 },
                        PERIOD);
  for (int i = 0; i < 3; i++)
    g_assert_cmpfloat(kl_pen_get_value(pen, i * PERIOD + PERIOD / 2), ==, i);
  KlColumn cycle;
  kl_pen_resample(pen, PERIOD, PERIOD, &cycle, 1);
  g_assert_cmpfloat(cycle.last, ==, 1);
}

enum { WIDTH = 400, HEIGHT = 160, DRAWN_CYCLES = 36000 };

/* The ink is red. */
static KlTrendPlot *paint(KlPen *pen, cairo_surface_t *surface) {
  g_autoptr(GPtrArray) pens = g_ptr_array_new();
  g_ptr_array_add(pens, pen);
  cairo_t *cr = cairo_create(surface);
  PangoLayout *text = pango_cairo_create_layout(cr);
  KlTrendPlot *plot = kl_trend_plot_new(
      &(KlTrend){ .pens = pens }, &(KlTimeView){ .zoom = kl_time_view_find_zoom(G_TIME_SPAN_HOUR) },
      WIDTH, HEIGHT, text);
  kl_trend_plot_draw(plot, cr, &(KlTrendTheme){ .foreground = { .red = 1, .alpha = 1 } });
  g_object_unref(text);
  cairo_destroy(cr);
  cairo_surface_flush(surface);
  return plot;
}

/* Draws an hour of one pen, and gives how many pixels of its colour each column of the time axis
 * has. */
static GArray *draw_pen(KlType type, double (*get_value)(int cycle)) {
  g_autoptr(KlPenHistory) history = kl_pen_history_new();
  for (int i = 0; i < DRAWN_CYCLES; i++)
    record(history, i, get_value(i));
  KlPen pen = { .label = "x", .unit = "", .place.type = type, .history = history };
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  g_autoptr(KlTrendPlot) plot = paint(&pen, surface);

  const uint32_t *pixels = (const void *)cairo_image_surface_get_data(surface);
  GArray *counts = g_array_new(FALSE, FALSE, sizeof(int));
  for (int x = 0; x < WIDTH; x++) {
    int64_t time_us;
    int count = 0;
    for (int y = 0; y < HEIGHT; y++)
      count += (pixels[y * WIDTH + x] & 0xff) > 0x80;
    if (kl_trend_plot_get_time(plot, x, &time_us))
      g_array_append_val(counts, count);
  }
  cairo_surface_destroy(surface);
  return counts;
}

static double pulse(int cycle) { return cycle == DRAWN_CYCLES / 3; }

static void test_a_one_cycle_pulse_is_drawn(void) {
  const KlType types[] = { KL_TYPE_BOOL, KL_TYPE_F32 };
  for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
    g_autoptr(GArray) counts = draw_pen(types[i], pulse);
    const int *third = &g_array_index(counts, int, counts->len / 3);
    g_assert_cmpint(MAX(third[-1], third[0]), >, 20);
    g_assert_cmpint(third[10], <=, 2);
  }
}

static double hole(int cycle) { return cycle / (DRAWN_CYCLES / 3) == 1 ? NAN : 5; }

static void test_nan_is_drawn_as_a_gap(void) {
  g_autoptr(GArray) counts = draw_pen(KL_TYPE_F32, hole);
  g_assert_cmpint(g_array_index(counts, int, counts->len / 6), >, 0);
  g_assert_cmpint(g_array_index(counts, int, counts->len / 2), ==, 0);
  g_assert_cmpint(g_array_index(counts, int, counts->len * 5 / 6), >, 0);
}

/* The leftmost pixel of the dates, which stand at the top right, for a run that starts then. */
static int find_dates(int64_t start_us) {
  g_autoptr(KlPenHistory) history = kl_pen_history_new();
  for (int i = 0; i < 100; i++)
    record(history, start_us / PERIOD + i, 0);
  KlPen pen = { .label = "x", .unit = "", .place.type = KL_TYPE_BOOL, .history = history };
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  kl_trend_plot_free(paint(&pen, surface));
  const uint32_t *pixels = (const void *)cairo_image_surface_get_data(surface);
  int left = WIDTH;
  for (int i = 0; i < 12 * WIDTH; i++)
    if (pixels[i] & 0xff0000)
      left = MIN(left, i % WIDTH);
  cairo_surface_destroy(surface);
  return left;
}

static void test_a_run_from_midnight_has_one_date(void) {
  const int64_t midnight_us = 100 * G_TIME_SPAN_DAY - 330 * G_TIME_SPAN_MINUTE;
  int one_date = find_dates(midnight_us + G_TIME_SPAN_HOUR);
  g_assert_cmpint(find_dates(midnight_us), ==, one_date);
  g_assert_cmpint(find_dates(midnight_us - G_TIME_SPAN_MINUTE), <, one_date);
}

int main(int argc, char **argv) {
  g_setenv("TZ", "IST-5:30", TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/trend/columns-match-the-samples", test_columns_match_the_samples);
  g_test_add_func("/trend/an-old-pulse-stays-in-its-column", test_an_old_pulse_stays_in_its_column);
  g_test_add_func("/trend/a-merged-sample-covers-its-cycles",
                  test_a_merged_sample_covers_its_cycles);
  g_test_add_func("/trend/reading-at-a-time", test_reading_at_a_time);
  g_test_add_func("/trend/ticks-are-round", test_ticks_are_round);
  g_test_add_func("/trend/a-scale-is-kept-exactly", test_a_scale_is_kept_exactly);
  g_test_add_func("/trend/panning-and-zooming", test_panning_and_zooming);
  g_test_add_func("/trend/the-archive-fills-in-what-the-run-lacks",
                  test_the_archive_fills_in_what_the_run_lacks);
  g_test_add_func("/trend/the-archive-parts-two-merged-cycles",
                  test_the_archive_parts_two_merged_cycles);
  g_test_add_func("/trend/any-range-fits-its-axis", test_any_range_fits_its_axis);
  g_test_add_func("/trend/unlike-pens-get-their-own-axes", test_unlike_pens_get_their_own_axes);
  g_test_add_func("/trend/time-ticks-are-round-in-local-time",
                  test_time_ticks_are_round_in_local_time);
  g_test_add_func("/trend/a-one-cycle-pulse-is-drawn", test_a_one_cycle_pulse_is_drawn);
  g_test_add_func("/trend/a-run-from-midnight-has-one-date", test_a_run_from_midnight_has_one_date);
  g_test_add_func("/trend/nan-is-drawn-as-a-gap", test_nan_is_drawn_as_a_gap);
  return g_test_run();
}
