/* The painter, by its pixels. */
#include "engine/mimic/history.h"
#include "tests/mimic/stage.h"

#include <math.h>

enum { WIDTH = 400, HEIGHT = 300, SATURATED = 80 };

static const KlMimicPalette *const palettes[] = { &kl_mimic_palette_light, &kl_mimic_palette_dark };

static GBytes *take_pixels(cairo_t *cairo) {
  cairo_surface_t *surface = cairo_get_target(cairo);
  g_assert_cmpint(cairo_status(cairo), ==, CAIRO_STATUS_SUCCESS);
  cairo_surface_flush(surface);
  GBytes *pixels =
      g_bytes_new(cairo_image_surface_get_data(surface), sizeof(uint32_t) * WIDTH * HEIGHT);
  cairo_destroy(cairo);
  return pixels;
}

static cairo_t *make_canvas(void) {
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  cairo_t *cairo = cairo_create(surface);
  cairo_surface_destroy(surface);
  return cairo;
}

static GBytes *shoot_with(const KlStage *stage, KlMimicLook look) {
  cairo_t *cairo = make_canvas();
  kl_mimic_panel_paint(stage->panel, cairo, (KlSpot){ WIDTH, HEIGHT }, kl_stage_get_image(stage),
                       &look);
  return take_pixels(cairo);
}

static GBytes *shoot(const KlStage *stage) {
  return shoot_with(stage, (KlMimicLook){ .palette = palettes[0] });
}

/* Takes the pixels. */
static int count_saturated(GBytes *pixels) {
  const uint32_t *all = g_bytes_get_data(pixels, NULL);
  int count = 0;
  for (int i = 0; i < WIDTH * HEIGHT; i++) {
    uint8_t red = (uint8_t)(all[i] >> 16), green = (uint8_t)(all[i] >> 8), blue = (uint8_t)all[i];
    count += MAX(red, MAX(green, blue)) - MIN(red, MIN(green, blue)) > SATURATED;
  }
  g_bytes_unref(pixels);
  return count;
}

static void test_normal_is_grey(void) {
  static const char *const projects[] = { "pump-station", "tank", "gas-metering" };
  for (size_t i = 0; i < G_N_ELEMENTS(projects); i++) {
    g_autoptr(KlStage) stage = kl_stage_open(projects[i]);
    kl_rig_run_seconds(stage->rig, 40);
    for (size_t k = 0; k < G_N_ELEMENTS(palettes); k++)
      g_assert_cmpint(count_saturated(shoot_with(stage, (KlMimicLook){ .palette = palettes[k] })),
                      ==, 0);
  }
}

static const char *const showing[] = {
  "<value x='50' y='50' value='ВА1'/>",
  "<bar x='50' y='50' value='ВА1'/>",
  "<bar x='50' y='50' width='300' height='80' value='ВА1'/>",
  "<tank x='50' y='50' value='ВА1'/>",
  "<trend x='50' y='50' value='ВА1'/>",
  "<control-valve x='50' y='50' value='ВА1'/>",
  "<pump x='50' y='50' running='ВА1 > 4'/>",
  "<motor x='50' y='50' running='ВА1 > 4'/>",
  "<fan x='50' y='50' running='ВА1 > 4'/>",
  "<valve x='50' y='50' opened='ВА1 > 4'/>",
  "<heater x='50' y='50' flame='ВА1 > 4'/>",
  "<lamp x='50' y='50' on='ВА1 > 4'/>",
  "<pipe points='50,50 300,50' flow='ВА1 > 4'/>",
};

/* A bad value looks like neither good one, and nothing of the number shows through. */
static void test_bad_never_looks_good(void) {
  for (size_t i = 0; i < G_N_ELEMENTS(showing); i++) {
    g_test_message("%s", showing[i]);
    g_autoptr(KlStage) stage = kl_stage_new_simple(NULL, showing[i]);
    GBytes *shots[6];
    for (size_t k = 0; k < G_N_ELEMENTS(shots); k++) {
      static const int qualities[] = { KL_QUALITY_GOOD, KL_QUALITY_UNCERTAIN, KL_QUALITY_BAD };
      kl_stage_set(stage, "ВА1", k % 2 == 0 ? 3 : 7);
      int quality = qualities[k / 2];
      kl_stage_set(stage, "ВА1.quality", quality);
      kl_stage_acknowledge(stage);
      shots[k] = shoot(stage);
    }
    for (size_t k = 1; k < G_N_ELEMENTS(shots); k++)
      g_assert_false(g_bytes_equal(shots[k], shots[0]) ||
                     (k > 1 && g_bytes_equal(shots[k], shots[1])));
    g_assert_true(g_bytes_equal(shots[4], shots[5]));
    for (size_t k = 0; k < G_N_ELEMENTS(shots); k++)
      g_bytes_unref(shots[k]);
  }
}

static void test_trend_remembers_bad_times(void) {
  g_autoptr(KlStage) stage =
      kl_stage_new_simple(NULL, "<trend x='50' y='50' value='ВА1' span='1s'/>");
  GBytes *shots[2];
  for (int had_fault = 0; had_fault < 2; had_fault++) {
    g_autoptr(KlMimicHistory) history = kl_mimic_history_new(stage->panel);
    for (int i = 0; i < 10; i++) {
      kl_stage_set(stage, "ВА1.quality",
                   had_fault && i == 4 ? KL_QUALITY_UNCERTAIN : KL_QUALITY_GOOD);
      kl_mimic_history_add(history, kl_stage_get_image(stage));
    }
    shots[had_fault] = shoot_with(stage, (KlMimicLook){ .palette = palettes[0],
                                                        .get_samples = kl_mimic_history_get_samples,
                                                        .samples_data = history });
  }
  g_assert_false(g_bytes_equal(shots[0], shots[1]));
  g_bytes_unref(shots[0]);
  g_bytes_unref(shots[1]);
}

static void test_broken_is_crossed_out(void) {
  g_autoptr(KlStage) sound = kl_stage_new_simple(NULL, "<pump x='50' y='50' running='ВД1'/>");
  g_autoptr(KlStage) broken = kl_stage_new_simple(NULL, "<pump x='50' y='50' running='Нету'/>");
  g_assert_cmpint(count_saturated(shoot(sound)), ==, 0);
  g_assert_cmpint(count_saturated(shoot(broken)), >, 200);
}

/* If the label were cut, its last letter would make no difference. */
static void test_a_tank_shows_all_its_label(void) {
  g_autoptr(KlStage) one = kl_stage_new_simple(
      NULL, "<tank x='10' y='10' width='160' height='200' value='ВА1' label='Бак чистой воды А'/>");
  g_autoptr(KlStage) other = kl_stage_new_simple(
      NULL, "<tank x='10' y='10' width='160' height='200' value='ВА1' label='Бак чистой воды Б'/>");
  g_autoptr(GBytes) first = shoot(one);
  g_autoptr(GBytes) second = shoot(other);
  g_assert_false(g_bytes_equal(first, second));
}

static bool blinks(const KlStage *stage) {
  g_autoptr(GBytes) on = shoot(stage);
  g_autoptr(GBytes) off =
      shoot_with(stage, (KlMimicLook){ .palette = palettes[0], .is_blink_off = true });
  return !g_bytes_equal(on, off);
}

static void test_only_new_alarms_blink(void) {
  g_autoptr(KlStage) stage = kl_stage_new_simple(NULL, showing[0]);
  g_assert_false(blinks(stage));
  kl_stage_set(stage, "ВА1", 9.5);
  g_assert_true(blinks(stage));
  kl_stage_acknowledge(stage);
  g_assert_false(blinks(stage));
  g_assert_cmpint(count_saturated(shoot(stage)), >, 200);
}

static void test_overrides_are_marked(void) {
  g_autoptr(KlStage) forced = kl_stage_new_simple(NULL, showing[0]);
  kl_stage_force(forced, "ВА1", 5);
  g_assert_cmpint(count_saturated(shoot(forced)), >, 100);
  g_autoptr(KlStage) manual =
      kl_stage_new_simple(NULL, "<control-valve x='50' y='50' regulator='АВ1'/>");
  g_assert_cmpint(count_saturated(shoot(manual)), ==, 0);
  kl_stage_set(manual, "АВ1.automatic", 0);
  g_assert_cmpint(count_saturated(shoot(manual)), >, 100);
}

/* None may put cairo into its error state, which would blank the whole window. */
static void test_extremes(void) {
  static const double values[] = { NAN, INFINITY, -3e38, 0 };
  g_autoptr(GString) symbols = g_string_new("<pipe points='1,1 1,1' flow='1' arrow='yes'/>");
  for (KlMimicKind kind = 0; kind < KL_MIMIC_SYMBOL_KINDS; kind++) {
    cairo_t *cairo = make_canvas();
    kl_mimic_paint_icon(kind, cairo, (KlRect){ 0, 0, 32, 32 }, palettes[1]);
    g_assert_cmpint(count_saturated(take_pixels(cairo)), ==, 0);
    g_string_append_printf(symbols,
                           "<%s width='10' height='10' value='ВА1' set-point='ВА1' running='ВД1'/>",
                           kl_mimic_kind_get_class(kind)->tag);
  }
  g_autoptr(KlStage) stage = kl_stage_new_simple(NULL, symbols->str);
  for (size_t i = 0; i < G_N_ELEMENTS(values); i++) {
    kl_stage_set(stage, "ВА1", values[i]);
    g_bytes_unref(shoot(stage));
    kl_stage_set(stage, "ВА1.max", values[i]);
    g_bytes_unref(shoot(stage));
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/mimic/paint/normal-is-grey", test_normal_is_grey);
  g_test_add_func("/mimic/paint/bad-never-looks-good", test_bad_never_looks_good);
  g_test_add_func("/mimic/paint/trend-remembers-bad-times", test_trend_remembers_bad_times);
  g_test_add_func("/mimic/paint/broken-is-crossed-out", test_broken_is_crossed_out);
  g_test_add_func("/mimic/paint/only-new-alarms-blink", test_only_new_alarms_blink);
  g_test_add_func("/mimic/paint/overrides-are-marked", test_overrides_are_marked);
  g_test_add_func("/mimic/paint/extremes", test_extremes);
  g_test_add_func("/mimic/paint/a-tank-shows-all-its-label", test_a_tank_shows_all_its_label);
  return g_test_run();
}
