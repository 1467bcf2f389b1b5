/* What the painter puts on the pixels, still and live. */
#include "engine/diagram/export.h"
#include "engine/diagram/lettering.h"
#include "tests/diagram/sketch.h"

#include <math.h>

enum { WIDTH = 600, HEIGHT = 300, ORIGIN = -40, TIMER = 3 };

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_t, cairo_destroy)

static Sketch *build_timer(void) {
  Sketch *sketch = sketch_new();
  sketch_timed_network(sketch, 1);
  sketch_build(sketch);
  kl_rig_run(sketch->rig, 1);
  return sketch;
}

/* In strips of that width, each painted by itself. */
static cairo_surface_t *paint_in_strips(const Sketch *sketch, KlLook look, int strip) {
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  g_autoptr(cairo_t) cairo = cairo_create(surface);
  for (int x = 0; x < WIDTH; x += strip) {
    kl_painter_paint(sketch->painter, cairo, (KlRect){ ORIGIN + x, ORIGIN, strip, HEIGHT }, 1,
                     &look);
    cairo_translate(cairo, strip, 0);
  }
  g_assert_cmpint(cairo_status(cairo), ==, CAIRO_STATUS_SUCCESS);
  cairo_surface_flush(surface);
  return surface;
}

static KlColour get_pixel(cairo_surface_t *surface, int x, int y) {
  const uint32_t *pixels = (const void *)cairo_image_surface_get_data(surface);
  return pixels[y * WIDTH + x] & 0xffffff;
}

/* Antialiasing may round differently at the edge of a clip. */
static int count_differences(cairo_surface_t *a, cairo_surface_t *b) {
  int count = 0;
  for (int i = 0; i < WIDTH * HEIGHT; i++) {
    int first = (int)get_pixel(a, i % WIDTH, i / WIDTH),
        second = (int)get_pixel(b, i % WIDTH, i / WIDTH);
    count += ABS((first >> 8 & 0xff) - (second >> 8 & 0xff)) > 8;
  }
  return count;
}

/* How many pixels across the timer's input wire have just that colour. */
static int measure_wire(const Sketch *sketch, KlColour colour) {
  g_autoptr(cairo_surface_t) surface = paint_in_strips(sketch, sketch_get_look(sketch), WIDTH);
  KlSpot pin = kl_scene_pin_get_spot(sketch_get_shape(sketch, TIMER)->inputs);
  int count = 0;
  for (int y = -2; y <= 2; y++)
    count += get_pixel(surface, (int)pin.x - 3 - ORIGIN, (int)pin.y + y - ORIGIN) == colour;
  return count;
}

static void test_logical_wires(void) {
  g_autoptr(Sketch) sketch = build_timer();
  g_assert_cmpint(measure_wire(sketch, kl_palette_light.off), ==, 1);
  kl_rig_set(sketch->rig, "пл1", 1);
  g_assert_cmpint(measure_wire(sketch, kl_palette_light.on), ==, 3);
  uint8_t room[KL_STRING_SIZE];
  kl_runtime_enter(sketch->rig->runtime,
                   kl_journal_entry_for_value(KL_JOURNAL_FORCE, kl_rig_find(sketch->rig, "пл1"),
                                              kl_value_integer(KL_TYPE_BOOL, 1), room),
                   false);
  g_assert_cmpint(measure_wire(sketch, kl_palette_light.forced), ==, 3);
}

static double read_progress(const Sketch *sketch, int id) {
  KlLook look = sketch_get_look(sketch);
  double progress[KL_MAX_PROGRESS_BARS];
  guint count = kl_live_read_progress(&look.live, kl_painter_get_index(sketch->painter),
                                      sketch_get_shape(sketch, id), progress);
  return count == 1 ? progress[0] : NAN;
}

static void test_progress(void) {
  g_autoptr(Sketch) sketch = build_timer();
  g_assert_cmpfloat(read_progress(sketch, TIMER), ==, 0);
  kl_rig_set(sketch->rig, "пл1", 1);
  kl_rig_run(sketch->rig, 2);
  g_assert_cmpfloat(read_progress(sketch, TIMER), ==, 0.25);
  kl_rig_run(sketch->rig, 9);
  g_assert_cmpfloat(read_progress(sketch, TIMER), ==, 1);
  g_assert_true(isnan(read_progress(sketch, 5)));
}

static void test_progress_without_its_pin(void) {
  g_autoptr(Sketch) sketch = sketch_new();
  int start = sketch_read(sketch, "1");
  int timer =
      sketch_block(sketch, "ТСИ", "Вкл", start, "Длит_имп", sketch_read(sketch, "8"), "Вых");
  sketch_build(sketch);
  kl_rig_run(sketch->rig, 5);
  g_assert_cmpfloat(read_progress(sketch, timer), ==, 0.5);
}

static bool give_one(const KlWire *wire, KlValue *value, gpointer data) {
  *value = kl_value_integer(KL_TYPE_BOOL, 1);
  return wire == data;
}

static void test_given_values(void) {
  g_autoptr(Sketch) sketch = build_timer();
  const GPtrArray *wires = sketch->scene->wires;
  KlLive live = { sketch_get_look(sketch).live.image, give_one, wires->pdata[0] };
  g_assert_cmpfloat(kl_value_to_double(kl_live_read_wire(&live, wires->pdata[0]).value), ==, 1);
  g_assert_cmpfloat(kl_value_to_double(kl_live_read_wire(&live, wires->pdata[1]).value), ==, 4);
}

static unsigned give_marks(const KlSceneShape *shape, gpointer marks) { return *(unsigned *)marks; }

static void test_marks_differ(void) {
  enum { COUNT = 9 };
  g_autoptr(Sketch) sketch = build_timer();
  g_autoptr(GPtrArray) pictures =
      g_ptr_array_new_with_free_func((GDestroyNotify)cairo_surface_destroy);
  for (unsigned i = 0; i < COUNT; i++) {
    unsigned marks = 1U << i >> 1;
    KlLook look = { .palette = &kl_palette_dark, .mark_shape = give_marks, .data = &marks };
    g_ptr_array_add(pictures, paint_in_strips(sketch, look, WIDTH));
    for (unsigned j = 0; j < i; j++)
      g_assert_cmpint(count_differences(pictures->pdata[i], pictures->pdata[j]), >, 100);
  }
}

/* So nothing that reaches into a view from outside it is missed. */
static void test_parts_make_the_whole(void) {
  g_autoptr(Sketch) sketch = sketch_new();
  sketch_timed_network(sketch, 1);
  sketch_read(sketch, "пв1");
  sketch_build(sketch);
  kl_rig_set(sketch->rig, "пв1", -1.23456e-20);
  g_autoptr(cairo_surface_t) whole = paint_in_strips(sketch, sketch_get_look(sketch), WIDTH);
  g_autoptr(cairo_surface_t) parts = paint_in_strips(sketch, sketch_get_look(sketch), 10);
  g_assert_cmpint(count_differences(whole, parts), ==, 0);
}

static void test_text_is_not_markup(void) {
  g_autoptr(KlLettering) lettering = kl_lettering_new();
  g_assert_cmpfloat(kl_lettering_measure(lettering, KL_FONT_PLAIN, "<i>x</i>"), >,
                    3 * kl_lettering_measure(lettering, KL_FONT_PLAIN, "x"));
}

static void test_long_text_stays_inside(void) {
  g_autoptr(KlLettering) lettering = kl_lettering_new();
  g_autoptr(cairo_surface_t) surface = cairo_recording_surface_create(CAIRO_CONTENT_ALPHA, NULL);
  g_autoptr(cairo_t) cairo = cairo_create(surface);
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 0; i < 40; i++)
    kl_lettering_draw_line(lettering, cairo, KL_FONT_TITLE, g_string_append(text, "Щ")->str,
                           (KlRect){ 100, 0, 80, 20 }, KL_ALIGN_CENTRE);
  KlRect ink;
  cairo_recording_surface_ink_extents(surface, &ink.x, &ink.y, &ink.width, &ink.height);
  g_assert_true(ink.x >= 98 && ink.x + ink.width <= 182 && ink.width > 60);
}

static void test_a_copy_stands_alone(void) {
  g_autoptr(Sketch) sketch = build_timer();
  KlLook look = sketch_get_look(sketch);
  double zoom = 0;
  g_autoptr(GBytes) expected = kl_scene_export_png(sketch->scene, &look, &zoom, NULL);
  g_autoptr(KlScene) copy = kl_scene_copy(sketch->scene);
  sketch_get_shape(sketch, TIMER)->rect.x += 100;
  g_array_set_size(((KlWire *)sketch->scene->wires->pdata[0])->route, 0);
  g_autoptr(GBytes) copied = kl_scene_export_png(copy, &look, &zoom, NULL);
  g_assert_true(g_bytes_equal(copied, expected));
}

static void test_pages_are_metered(void) {
  g_autoptr(Sketch) sketch = build_timer();
  KlLook look = sketch_get_look(sketch);
  g_autoptr(GPtrArray) scenes = g_ptr_array_new();
  for (int i = 0; i < 4; i++)
    g_ptr_array_add(scenes, sketch->scene);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  KlMeter meter = { .cancellable = cancellable };
  g_autoptr(GBytes) whole = kl_scenes_export_pdf(scenes, "", &look, &meter, NULL);
  g_assert_nonnull(whole);
  g_assert_cmpint(meter.reading, ==, KL_METER_FULL * 3 / 4);
  g_cancellable_cancel(cancellable);
  g_autoptr(GError) error = NULL;
  g_assert_null(kl_scenes_export_pdf(scenes, "", &look, &meter, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_cmpint(meter.reading, ==, 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/paint/logical-wires", test_logical_wires);
  g_test_add_func("/paint/progress", test_progress);
  g_test_add_func("/paint/progress-without-its-pin", test_progress_without_its_pin);
  g_test_add_func("/paint/given-values", test_given_values);
  g_test_add_func("/paint/marks-differ", test_marks_differ);
  g_test_add_func("/paint/parts-make-the-whole", test_parts_make_the_whole);
  g_test_add_func("/paint/text-is-not-markup", test_text_is_not_markup);
  g_test_add_func("/paint/long-text-stays-inside", test_long_text_stays_inside);
  g_test_add_func("/paint/a-copy-stands-alone", test_a_copy_stands_alone);
  g_test_add_func("/paint/pages-are-metered", test_pages_are_metered);
  return g_test_run();
}
