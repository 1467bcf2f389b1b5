#include "engine/diagram/pen.h"

#include <math.h>

enum { GRID_PITCH = 2 * KL_SCENE_GRID, REACH = 1000 };

static const double least_zoom_for_details = 0.45, least_zoom_for_grid = 0.7;

struct KlPainter {
  KlSceneIndex *index;
  KlLettering *lettering;
};

KlPainter *kl_painter_new(const KlScene *scene) {
  KlPainter *painter = g_new(KlPainter, 1);
  *painter = (KlPainter){ kl_scene_index_new(scene), kl_lettering_new() };
  return painter;
}

void kl_painter_free(KlPainter *painter) {
  kl_scene_index_free(painter->index);
  kl_lettering_free(painter->lettering);
  g_free(painter);
}

void kl_painter_set_scene(KlPainter *painter, const KlScene *scene) {
  kl_scene_index_free(painter->index);
  painter->index = kl_scene_index_new(scene);
}

const KlSceneIndex *kl_painter_get_index(const KlPainter *painter) { return painter->index; }

static void draw_grid(const KlPen *pen, KlRect view) {
  KlSpot first = { floor(view.x / GRID_PITCH) * GRID_PITCH,
                   floor(view.y / GRID_PITCH) * GRID_PITCH };
  for (int row = 0; row <= view.height / GRID_PITCH + 1; row++) {
    for (int column = 0; column <= view.width / GRID_PITCH + 1; column++) {
      KlSpot dot = { first.x + column * GRID_PITCH, first.y + row * GRID_PITCH };
      dot = kl_pen_snap(pen, dot, 0);
      cairo_rectangle(pen->cairo, dot.x, dot.y, 1 / pen->zoom, 1 / pen->zoom);
    }
  }
  kl_pen_fill(pen, pen->palette->grid);
}

/* These two also dim the pen for what is drawn next. */
static unsigned turn_to_shape(KlPen *pen, const KlSceneShape *shape) {
  unsigned marks =
      pen->look->mark_shape != NULL ? pen->look->mark_shape(shape, pen->look->data) : 0;
  pen->is_dimmed = (marks & KL_MARK_DIMMED) != 0;
  return marks;
}

static unsigned turn_to_wire(KlPen *pen, const KlWire *wire) {
  unsigned marks = pen->look->mark_wire != NULL ? pen->look->mark_wire(wire, pen->look->data) : 0;
  pen->is_dimmed = (marks & KL_MARK_DIMMED) != 0;
  return marks;
}

static void draw_shapes(KlPen *pen, const GPtrArray *shapes, bool are_backdrops) {
  for (guint i = 0; i < shapes->len; i++)
    if (kl_shape_is_backdrop(shapes->pdata[i]) == are_backdrops)
      kl_pen_draw_shape(pen, shapes->pdata[i], turn_to_shape(pen, shapes->pdata[i]));
}

/* The branches of a net share stretches, where the one that stands out most must be on top. */
static void draw_wires(KlPen *pen, const GPtrArray *wires) {
  enum { DIMMED, PLAIN, SELECTED, LAYER_COUNT };
  g_autofree unsigned *marks = g_new(unsigned, wires->len + 1);
  for (guint i = 0; i < wires->len; i++) {
    marks[i] = turn_to_wire(pen, wires->pdata[i]);
    kl_pen_draw_wire_halo(pen, wires->pdata[i], marks[i]);
  }
  for (int layer = DIMMED; layer < LAYER_COUNT; layer++) {
    pen->is_dimmed = layer == DIMMED;
    for (guint i = 0; i < wires->len; i++)
      if (layer == (marks[i] & KL_MARK_SELECTED ? SELECTED
                    : marks[i] & KL_MARK_DIMMED ? DIMMED
                                                : PLAIN))
        kl_pen_draw_wire(pen, wires->pdata[i], marks[i]);
  }
}

static void draw_labels(KlPen *pen, const GPtrArray *shapes, const GPtrArray *wires) {
  for (guint i = 0; i < shapes->len; i++) {
    kl_pen_draw_badges(pen, shapes->pdata[i], turn_to_shape(pen, shapes->pdata[i]));
    if (pen->look->live.image != NULL)
      kl_pen_draw_values(pen, shapes->pdata[i]);
  }
  for (guint i = 0; i < wires->len; i++) {
    turn_to_wire(pen, wires->pdata[i]);
    kl_pen_draw_delay(pen, wires->pdata[i]);
  }
}

static void draw_scene(KlPen *pen, KlRect view) {
  KlRect area = kl_rect_grow(view, KL_SIDE_ROOM);
  g_autoptr(GPtrArray) wires = kl_scene_index_list_wires(pen->index, area);
  if (pen->look->live.image != NULL) {
    area.x -= KL_VALUE_REACH;
    area.width += KL_VALUE_REACH;
  }
  g_autoptr(GPtrArray) shapes = kl_scene_index_list_shapes(pen->index, area);
  draw_shapes(pen, shapes, true);
  draw_wires(pen, wires);
  draw_shapes(pen, shapes, false);
  if (pen->has_details)
    draw_labels(pen, shapes, wires);
}

void kl_painter_paint(KlPainter *painter, cairo_t *cairo, KlRect view, double zoom,
                      const KlLook *look) {
  KlPen pen = { .cairo = cairo,
                .lettering = painter->lettering,
                .index = painter->index,
                .look = look,
                .palette = look->palette,
                .reach = kl_rect_grow(view, REACH),
                .zoom = zoom,
                .has_details = look->is_vector || zoom >= least_zoom_for_details };
  cairo_save(cairo);
  cairo_new_path(cairo);
  cairo_rectangle(cairo, 0, 0, ceil(view.width * zoom), ceil(view.height * zoom));
  cairo_clip(cairo);
  if (!look->is_transparent) {
    kl_pen_set_colour(&pen, pen.palette->paper);
    cairo_paint(cairo);
  }
  cairo_translate(cairo, -round(view.x * zoom), -round(view.y * zoom));
  cairo_scale(cairo, zoom, zoom);
  if (look->has_grid && zoom >= least_zoom_for_grid)
    draw_grid(&pen, view);
  draw_scene(&pen, view);
  cairo_restore(cairo);
}
