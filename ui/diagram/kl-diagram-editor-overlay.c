/* What the editor paints over a diagram. */
#include "engine/diagram/route.h"
#include "ui/diagram/kl-diagram-editor-private.h"
#include "ui/diagram/kl-tint.h"

#include <glib/gi18n-lib.h>

enum { RING_RADIUS = 5 };

static void ring(cairo_t *cairo, const KlScenePin *pin, KlColour colour, double alpha) {
  if (pin == NULL)
    return;
  KlSpot spot = kl_scene_pin_get_spot(pin);
  cairo_new_path(cairo);
  cairo_arc(cairo, spot.x, spot.y, RING_RADIUS, 0, 2 * G_PI);
  kl_tint_and_stroke(cairo, colour, alpha);
}

static KlColour colour_fit(const KlPalette *palette, KlFit fit) {
  return fit == KL_FIT_SILENT      ? palette->covered
         : fit == KL_FIT_NARROWING ? palette->warning
                                   : palette->error;
}

static void ring_candidates(KlDiagramEditor *self, const KlCanvasFrame *frame,
                            const KlPalette *palette, const KlScenePin *anchor) {
  g_autoptr(GPtrArray) shapes =
      kl_scene_index_list_shapes(kl_drawing_get_index(self->drawing), frame->view);
  for (guint i = 0; i < shapes->len; i++) {
    const KlSceneShape *shape = shapes->pdata[i];
    const KlScenePin *pins = anchor->is_output ? shape->inputs : shape->outputs;
    for (uint32_t j = 0; j < (anchor->is_output ? shape->input_count : shape->output_count); j++) {
      KlFit fit = kl_drafting_fit(self->drawing, anchor, &pins[j], NULL);
      if (fit != KL_FIT_NEVER)
        ring(frame->cairo, &pins[j], colour_fit(palette, fit), 0.25);
    }
  }
}

static void paint_wiring(KlDiagramEditor *self, const KlCanvasFrame *frame,
                         const KlPalette *palette, const KlScenePin *anchor) {
  cairo_t *cairo = frame->cairo;
  const KlScenePin *target = kl_drafting_find_pin(self->drawing, self->wiring.target);
  const KlScenePin *lifted = kl_drafting_find_pin(self->drawing, self->wiring.lifted);
  const KlWire *former =
      lifted != NULL ? kl_scene_index_get_wire(kl_drawing_get_index(self->drawing), lifted) : NULL;
  if (former != NULL) {
    cairo_save(cairo);
    kl_trace_line(cairo, former->route);
    kl_tint_set(cairo, palette->paper, 0.75);
    cairo_set_line_width(cairo, 6);
    cairo_stroke(cairo);
    cairo_restore(cairo);
  }
  ring_candidates(self, frame, palette, anchor);
  KlSpot loose = { kl_drafting_snap(self->drag.end.x), kl_drafting_snap(self->drag.end.y) };
  g_autoptr(GArray) route =
      kl_scene_route_loose_end(kl_drawing_get_scene(self->drawing), anchor,
                               target != NULL ? kl_scene_pin_get_spot(target) : loose);
  KlColour colour = target != NULL
                        ? colour_fit(palette, kl_drafting_fit(self->drawing, anchor, target, NULL))
                        : palette->accent;
  ring(cairo, anchor, colour, 1);
  ring(cairo, target, colour, 1);
  kl_trace_line(cairo, route);
  kl_tint_set(cairo, colour, 1);
  cairo_set_line_width(cairo, 2);
  cairo_stroke(cairo);
}

static void paint_selection(KlDiagramEditor *self, const KlCanvasFrame *frame, KlColour accent) {
  cairo_t *cairo = frame->cairo;
  const KlSceneShape *shape = kl_drawing_get_selected_shape(self->drawing);
  if (self->drag.kind <= KL_DRAG_PRESSED)
    ring(cairo, kl_drafting_find_pin(self->drawing, self->hovered), accent, 0.2);
  ring(cairo, kl_diagram_editor_get_pin(self), accent, 1);
  if (shape != NULL && shape->kind == KL_SHAPE_COMMENT) {
    double side = KL_HANDLE_PIXELS / frame->zoom;
    cairo_rectangle(cairo, shape->rect.x + shape->rect.width - side / 2,
                    shape->rect.y + shape->rect.height - side / 2, side, side);
    kl_tint_and_stroke(cairo, accent, 1);
  }
  if (self->drag.kind == KL_DRAG_BAND) {
    KlRect band = kl_rect_between(self->drag.start, self->drag.end);
    cairo_rectangle(cairo, band.x, band.y, band.width, band.height);
    cairo_set_line_width(cairo, 1 / frame->zoom);
    kl_tint_and_stroke(cairo, accent, 0.12);
  }
}

static void paint_welcome(KlDiagramEditor *self, cairo_t *cairo, const KlPalette *palette) {
  enum { MARGIN = 24 };
  GtkWidget *canvas = GTK_WIDGET(self->canvas);
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(
      canvas, _("Drag a block here from the palette, or just type its name.\n"
                "Then drag from its pins to wire it to variables and other blocks."));
  pango_layout_set_width(layout, MAX(gtk_widget_get_width(canvas) - 2 * MARGIN, 1) * PANGO_SCALE);
  pango_layout_set_alignment(layout, PANGO_ALIGN_CENTER);
  pango_layout_set_spacing(layout, 4 * PANGO_SCALE);
  int height = 0;
  pango_layout_get_pixel_size(layout, NULL, &height);
  cairo_move_to(cairo, MARGIN, (gtk_widget_get_height(canvas) - height) / 2.0);
  kl_tint_set(cairo, palette->faint_ink, 1);
  pango_cairo_show_layout(cairo, layout);
  cairo_new_path(cairo);
}

void kl_diagram_editor_paint(KlDiagramEditor *self, const KlCanvasFrame *frame) {
  const KlPalette *palette = frame->is_dark ? &kl_palette_dark : &kl_palette_light;
  if (frame->is_overview || !kl_drafting_is_possible(self->drawing))
    return;
  const KlScenePin *anchor = kl_drafting_find_pin(self->drawing, self->wiring.anchor);
  cairo_save(frame->cairo);
  if (kl_drawing_get_scene(self->drawing)->shapes->len == 0)
    paint_welcome(self, frame->cairo, palette);
  kl_canvas_frame_use_units(frame);
  cairo_set_line_width(frame->cairo, 1.5);
  if (anchor != NULL)
    paint_wiring(self, frame, palette, anchor);
  else
    paint_selection(self, frame, palette->accent);
  cairo_restore(frame->cairo);
}
