#include "ui/operator/kl-priority-mark.h"

#include "ui/panels/kl-parts.h"

#include <adwaita.h>

enum { SIDE = 20, PAINTED_SIDE = 28 };

struct _KlPriorityMark {
  GtkDrawingArea parent_instance;
  KlPriority priority;
  bool is_solid;
};

G_DEFINE_FINAL_TYPE(KlPriorityMark, kl_priority_mark, GTK_TYPE_DRAWING_AREA)

const KlMimicPalette *kl_operator_get_palette(void) {
  return adw_style_manager_get_dark(adw_style_manager_get_default()) ? &kl_mimic_palette_dark
                                                                     : &kl_mimic_palette_light;
}

static void draw(GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer data) {
  KlPriorityMark *self = KL_PRIORITY_MARK(area);
  cairo_translate(cairo, width / 2.0, height / 2.0);
  cairo_scale(cairo, (double)SIDE / PAINTED_SIDE, (double)SIDE / PAINTED_SIDE);
  cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
  kl_mimic_paint_priority(self->priority, self->is_solid, cairo,
                          (KlSpot){ 0, self->priority == KL_PRIORITY_WARNING ? 2 : 0 },
                          kl_operator_get_palette());
}

void kl_priority_mark_show(GtkWidget *mark, KlPriority priority, bool is_solid) {
  KlPriorityMark *self = KL_PRIORITY_MARK(mark);
  if (priority == self->priority && is_solid == self->is_solid)
    return;
  self->priority = priority;
  self->is_solid = is_solid;
  gtk_widget_queue_draw(mark);
}

GtkWidget *kl_priority_mark_new(void) { return g_object_new(KL_TYPE_PRIORITY_MARK, NULL); }

static void kl_priority_mark_class_init(KlPriorityMarkClass *klass) {}

static void kl_priority_mark_init(KlPriorityMark *self) {
  g_object_set(self, "content-width", SIDE, "content-height", SIDE, NULL);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
  kl_parts_listen(adw_style_manager_get_default(), self, G_CALLBACK(gtk_widget_queue_draw),
                  "notify::dark", NULL);
}
