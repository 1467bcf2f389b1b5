/* The inset that shows all of a canvas's content, and which part is in view. */
#include "ui/diagram/kl-canvas-private.h"

#include <math.h>

enum { OVERVIEW_WIDTH = 160, OVERVIEW_HEIGHT = 110, OVERVIEW_GAP = 14 };

KlOverview kl_canvas_place_overview(KlCanvas *self) {
  KlRect all = self->bounds, view = kl_canvas_get_view(self);
  KlRect both = kl_rect_unite(kl_rect_grow(view, 2 / self->zoom), all);
  KlSpot size = kl_canvas_get_size(self);
  bool fits =
      (both.width - view.width) * self->zoom < 5 && (both.height - view.height) * self->zoom < 5;
  if (!self->has_overview || fits || all.width <= 0 || all.height <= 0 ||
      size.x < 2 * OVERVIEW_WIDTH || size.y < 2 * OVERVIEW_HEIGHT)
    return (KlOverview){ 0 };
  double zoom = fmin(OVERVIEW_WIDTH / all.width, OVERVIEW_HEIGHT / all.height);
  double width = fmax(ceil(all.width * zoom), OVERVIEW_GAP);
  double height = fmax(ceil(all.height * zoom), OVERVIEW_GAP);
  return (KlOverview){
    { size.x - OVERVIEW_GAP - width, size.y - OVERVIEW_GAP - height, width, height }, zoom
  };
}

/* It is kept as pixels, since it holds all the content and a live view is painted often. */
static GskRenderNode *paint_overview(KlCanvas *self, KlOverview overview) {
  int scale = gtk_widget_get_scale_factor(GTK_WIDGET(self));
  KlRect area = overview.area;
  cairo_surface_t *surface = cairo_image_surface_create(
      CAIRO_FORMAT_ARGB32, (int)area.width * scale, (int)area.height * scale);
  cairo_surface_set_device_scale(surface, scale, scale);
  kl_canvas_paint(
      self, (KlCanvasFrame){ .cairo = cairo_create(surface),
                             .view = { self->bounds.x, self->bounds.y, area.width / overview.zoom,
                                       area.height / overview.zoom },
                             .zoom = overview.zoom,
                             .is_overview = true });
  GskRenderNode *node =
      gsk_cairo_node_new(&GRAPHENE_RECT_INIT(0, 0, (float)area.width, (float)area.height));
  cairo_t *cairo = gsk_cairo_node_get_draw_context(node);
  cairo_set_source_surface(cairo, surface, 0, 0);
  cairo_paint(cairo);
  cairo_destroy(cairo);
  cairo_surface_destroy(surface);
  return node;
}

static void append_outline(GtkSnapshot *snapshot, graphene_rect_t rect, GdkRGBA colour) {
  GskRoundedRect outline;
  gsk_rounded_rect_init_from_rect(&outline, &rect, 0);
  gtk_snapshot_append_border(snapshot, &outline, (float[]){ 1, 1, 1, 1 },
                             (GdkRGBA[]){ colour, colour, colour, colour });
}

void kl_canvas_append_overview(KlCanvas *self, GtkSnapshot *snapshot) {
  KlOverview overview = kl_canvas_place_overview(self);
  if (overview.area.width == 0)
    return;
  KlRect area = overview.area, view = kl_canvas_get_view(self);
  if (self->overview == NULL)
    self->overview = paint_overview(self, overview);
  graphene_rect_t whole = GRAPHENE_RECT_INIT(0, 0, (float)area.width, (float)area.height);
  graphene_rect_t shown = GRAPHENE_RECT_INIT(
      roundf((float)((view.x - self->bounds.x) * overview.zoom)),
      roundf((float)((view.y - self->bounds.y) * overview.zoom)),
      ceilf((float)(view.width * overview.zoom)), ceilf((float)(view.height * overview.zoom)));
  gtk_snapshot_save(snapshot);
  gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)area.x, (float)area.y));
  gtk_snapshot_append_node(snapshot, self->overview);
  if (graphene_rect_intersection(&shown, &whole, &shown)) {
    gtk_snapshot_append_color(snapshot, &(GdkRGBA){ 0.21F, 0.52F, 0.89F, 0.15F }, &shown);
    append_outline(snapshot, shown, (GdkRGBA){ 0.21F, 0.52F, 0.89F, 1 });
  }
  graphene_rect_inset(&whole, -1, -1);
  append_outline(snapshot, whole, (GdkRGBA){ 0.55F, 0.55F, 0.55F, 1 });
  gtk_snapshot_restore(snapshot);
}
