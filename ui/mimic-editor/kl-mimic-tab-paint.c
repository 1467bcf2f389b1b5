/* The panel on the canvas, and what the editor paints over it. */
#include "ui/diagram/kl-tint.h"
#include "ui/mimic-editor/kl-mimic-tab-private.h"

#include <math.h>

enum { HANDLE_PIXELS = 6, LEAST_GRID_PIXELS = 12, CAPTION_REACH = 160 };

static void trace_rect(cairo_t *cairo, KlRect rect) {
  cairo_rectangle(cairo, rect.x, rect.y, rect.width, rect.height);
}

static void paint_grid(const KlCanvasFrame *frame, KlSpot size, KlColour ink) {
  int step = KL_MIMIC_GRID;
  while (step * frame->zoom < LEAST_GRID_PIXELS)
    step *= 2;
  KlRect view = frame->view;
  int left = (int)fmax(1, view.x / step) * step, top = (int)fmax(1, view.y / step) * step;
  for (int y = top; y < fmin(size.y, view.y + view.height); y += step)
    for (int x = left; x < fmin(size.x, view.x + view.width); x += step)
      trace_rect(frame->cairo, (KlRect){ round(x * frame->zoom) / frame->zoom,
                                         round(y * frame->zoom) / frame->zoom, 1 / frame->zoom,
                                         1 / frame->zoom });
  kl_tint_set(frame->cairo, ink, 0.3);
  cairo_fill(frame->cairo);
}

static void paint_symbols(KlMimicTab *self, const KlCanvasFrame *frame, const KlMimicLook *look) {
  const KlMimic *mimic = kl_mimic_draft_get_mimic(self->draft);
  KlSpot shift = kl_mimic_hand_get_shift(&self->hand);
  for (guint i = 0; i < mimic->symbols->len; i++) {
    bool is_moved =
        self->hand.state == KL_HAND_MOVING && kl_mimic_draft_is_selected(self->draft, i);
    if (!is_moved && !kl_rect_meets(kl_rect_grow(frame->view, CAPTION_REACH),
                                    kl_mimic_get_symbol(mimic, i)->rect))
      continue;
    const uint8_t *image = NULL;
    KlMimicPanel *panel = kl_mimic_draft_get_panel(self->draft, i, &image);
    cairo_save(frame->cairo);
    if (is_moved)
      cairo_translate(frame->cairo, shift.x, shift.y);
    kl_mimic_panel_paint_symbol(panel, i, frame->cairo, image, look);
    cairo_restore(frame->cairo);
  }
  cairo_new_path(frame->cairo);
}

static void paint_selection(KlMimicTab *self, const KlCanvasFrame *frame,
                            const KlPalette *palette) {
  cairo_t *cairo = frame->cairo;
  const GArray *selection = kl_mimic_draft_get_selection(self->draft);
  KlSpot shift = kl_mimic_hand_get_shift(&self->hand);
  cairo_translate(cairo, shift.x, shift.y);
  for (guint i = 0; i < selection->len; i++) {
    const KlMimicSymbol *symbol = kl_mimic_get_symbol(kl_mimic_draft_get_mimic(self->draft),
                                                      g_array_index(selection, guint, i));
    if (symbol->points != NULL)
      kl_trace_line(cairo, symbol->points);
    else
      trace_rect(cairo, symbol->rect);
  }
  g_autoptr(GArray) line = kl_mimic_hand_trace(&self->hand);
  kl_trace_line(cairo, line);
  kl_tint_set(cairo, palette->accent, 1);
  cairo_set_line_width(cairo, 2 / frame->zoom);
  cairo_stroke(cairo);
  g_autoptr(GArray) handles =
      line->len > 0 ? g_array_ref(line) : kl_mimic_hand_list_handles(&self->hand);
  for (guint i = 0; i < handles->len; i++)
    trace_rect(cairo,
               kl_rect_around(g_array_index(handles, KlSpot, i), HANDLE_PIXELS / frame->zoom / 2));
  cairo_set_line_width(cairo, 1 / frame->zoom);
  kl_tint_and_stroke(cairo, palette->accent, 1);
  if (self->hand.state == KL_HAND_BAND) {
    trace_rect(cairo, kl_rect_between(self->hand.start, self->hand.end));
    kl_tint_and_stroke(cairo, palette->accent, 0.12);
  }
}

void kl_mimic_tab_paint(KlMimicTab *self, const KlCanvasFrame *frame) {
  const KlMimic *mimic = kl_mimic_draft_get_mimic(self->draft);
  if (mimic == NULL)
    return;
  cairo_t *cairo = frame->cairo;
  KlMimicLook look = kl_mimic_draft_get_look(self->draft, frame->is_dark);
  cairo_save(cairo);
  kl_tint_set(cairo, kl_colour_mix(look.palette->paper, 0, frame->is_dark ? 0.4 : 0.15), 1);
  cairo_paint(cairo);
  kl_canvas_frame_use_units(frame);
  trace_rect(cairo, (KlRect){ 0, 0, mimic->size.x, mimic->size.y });
  kl_tint_set(cairo, look.palette->paper, 1);
  cairo_fill(cairo);
  if (!frame->is_overview)
    paint_grid(frame, mimic->size, look.palette->ink);
  paint_symbols(self, frame, &look);
  if (!frame->is_overview)
    paint_selection(self, frame, frame->is_dark ? &kl_palette_dark : &kl_palette_light);
  cairo_restore(cairo);
}
