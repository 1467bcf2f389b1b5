/* A frame of a live diagram must cost by what is in view, not by the diagram's size. */
#include "tests/diagram/sketch.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

enum { WIDTH = 1366, HEIGHT = 768, FEW = 50, MANY = 2000, ROUNDS = 40, MOST_RATIO = 2 };

typedef struct {
  Sketch *sketch;
  KlRect view;
  double cost; /* the least, in seconds */
} Subject;

/* Its view starts at the network in the middle. */
static Subject make_subject(int blocks) {
  Sketch *sketch = sketch_new();
  int middle = 1;
  for (int i = 0; i < blocks / 2; i++) {
    middle = i == blocks / 4 ? sketch->last_id + 1 : middle;
    sketch_timed_network(sketch, 1 + 3 * i);
  }
  sketch_build(sketch);
  for (int i = 0; i < blocks / 2; i++) {
    g_autofree char *name = g_strdup_printf("пл%d", 1 + 3 * i);
    kl_rig_set(sketch->rig, name, 1);
  }
  return (
      Subject){ sketch, { 0, sketch_get_shape(sketch, middle)->rect.y, WIDTH, HEIGHT }, INFINITY };
}

static void time_frame(Subject *subject, cairo_t *cairo) {
  kl_rig_run(subject->sketch->rig, 1);
  KlLook look = sketch_get_look(subject->sketch);
  clock_t before = clock();
  kl_painter_paint(subject->sketch->painter, cairo, subject->view, 1, &look);
  subject->cost = fmin(subject->cost, (double)(clock() - before) / CLOCKS_PER_SEC);
}

static void report(const Subject *subject, int blocks) {
  g_autoptr(GPtrArray) shapes =
      kl_scene_index_list_shapes(kl_painter_get_index(subject->sketch->painter), subject->view);
  if (shapes->len == 0)
    g_error("Nothing is in view");
  printf("diagram, %4d blocks, %u shapes in view: %.2f ms a frame\n", blocks, shapes->len,
         subject->cost * 1e3);
}

int main(void) {
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  cairo_t *cairo = cairo_create(surface);
  Subject few = make_subject(FEW), many = make_subject(MANY);
  for (int round = 0; round < ROUNDS; round++) {
    time_frame(&few, cairo);
    time_frame(&many, cairo);
  }
  report(&few, FEW);
  report(&many, MANY);
  bool is_met = many.cost <= MOST_RATIO * few.cost;
  printf("diagram, ratio %.2f (at most %d)%s\n", many.cost / few.cost, MOST_RATIO,
         is_met ? "" : "   MISSED");
  sketch_free(few.sketch);
  sketch_free(many.sketch);
  cairo_destroy(cairo);
  cairo_surface_destroy(surface);
  return is_met ? 0 : 1;
}
