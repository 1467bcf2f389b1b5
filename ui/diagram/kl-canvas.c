#include "ui/diagram/kl-canvas-private.h"

#include <adwaita.h>
#include <math.h>

enum {
  PROP_ZOOM = 1,
  PROP_OVERVIEW,
  PROP_HADJUSTMENT,
  PROP_VADJUSTMENT,
  PROP_HPOLICY,
  PROP_VPOLICY
};
enum { SPARE = 60, OVERVIEW_WIDTH = 160, OVERVIEW_HEIGHT = 110, OVERVIEW_GAP = 14 };

static const double zooms[] = { 0.02, 0.05, 0.1,  0.15, 0.25, 0.35, 0.5, 0.65,
                                0.8,  1,    1.25, 1.5,  2,    3,    4 };

G_DEFINE_FINAL_TYPE_WITH_CODE(KlCanvas, kl_canvas, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

KlCanvas *kl_canvas_new(void) { return g_object_new(KL_TYPE_CANVAS, NULL); }

double kl_canvas_get_zoom(KlCanvas *self) { return self->zoom; }

static KlSpot get_size(KlCanvas *self) {
  return (KlSpot){ gtk_widget_get_width(GTK_WIDGET(self)),
                   gtk_widget_get_height(GTK_WIDGET(self)) };
}

KlRect kl_canvas_get_view(KlCanvas *self) {
  KlSpot size = get_size(self);
  return (KlRect){ self->corner.x, self->corner.y, size.x / self->zoom, size.y / self->zoom };
}

KlSpot kl_canvas_to_content(KlCanvas *self, double x, double y) {
  return (KlSpot){ self->corner.x + x / self->zoom, self->corner.y + y / self->zoom };
}

static int to_pixel(KlCanvas *self, double distance, double size) {
  return (int)fmax(0, fmin(distance * self->zoom, size - 1));
}

GdkRectangle kl_canvas_locate(KlCanvas *self, KlRect rect) {
  KlSpot size = get_size(self);
  int x = to_pixel(self, rect.x - self->corner.x, size.x);
  int y = to_pixel(self, rect.y - self->corner.y, size.y);
  return (GdkRectangle){ x, y, to_pixel(self, rect.x + rect.width - self->corner.x, size.x) - x + 1,
                         to_pixel(self, rect.y + rect.height - self->corner.y, size.y) - y + 1 };
}

/* Scrolling */

static void configure(GtkAdjustment *adjustment, double from, double length, double value,
                      double page) {
  if (adjustment == NULL)
    return;
  bool fits = from >= value - 1 && from + length <= value + page + 1;
  double lower = fits ? value : fmin(from - SPARE, value);
  double upper = fits ? value + page : fmax(from + length + SPARE, value + page);
  gtk_adjustment_configure(adjustment, value, lower, upper, page / 10, page * 0.9, page);
}

static void adjust(KlCanvas *self) {
  KlSpot size = get_size(self);
  double zoom = self->zoom;
  self->is_adjusting = true;
  configure(self->adjustments[GTK_ORIENTATION_HORIZONTAL], self->bounds.x * zoom,
            self->bounds.width * zoom, self->corner.x * zoom, size.x);
  configure(self->adjustments[GTK_ORIENTATION_VERTICAL], self->bounds.y * zoom,
            self->bounds.height * zoom, self->corner.y * zoom, size.y);
  self->is_adjusting = false;
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_scrolled(KlCanvas *self, GtkAdjustment *adjustment) {
  if (self->is_adjusting)
    return;
  bool is_horizontal = adjustment == self->adjustments[GTK_ORIENTATION_HORIZONTAL];
  *(is_horizontal ? &self->corner.x : &self->corner.y) =
      gtk_adjustment_get_value(adjustment) / self->zoom;
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit_by_name(self, "view-changed");
}

static double limit_zoom(double zoom) {
  return CLAMP(zoom, zooms[0], zooms[G_N_ELEMENTS(zooms) - 1]);
}

void kl_canvas_set_view(KlCanvas *self, KlSpot corner, double zoom) {
  double former = self->zoom;
  self->must_fit = false;
  self->corner = corner;
  self->zoom = limit_zoom(zoom);
  adjust(self);
  if (self->zoom != former)
    g_object_notify(G_OBJECT(self), "zoom");
  g_signal_emit_by_name(self, "view-changed");
}

void kl_canvas_set_bounds(KlCanvas *self, KlRect bounds) {
  self->bounds = bounds;
  g_clear_pointer(&self->overview, gsk_render_node_unref);
  adjust(self);
}

void kl_canvas_zoom_about(KlCanvas *self, double zoom, KlSpot pivot) {
  KlSpot fixed = kl_canvas_to_content(self, pivot.x, pivot.y);
  zoom = limit_zoom(zoom);
  kl_canvas_set_view(self, (KlSpot){ fixed.x - pivot.x / zoom, fixed.y - pivot.y / zoom }, zoom);
}

void kl_canvas_step_zoom(KlCanvas *self, int steps) {
  int last = G_N_ELEMENTS(zooms) - 1, at = 0;
  while (at < last && zooms[at] < self->zoom * 0.99)
    at++;
  if (steps > 0 && zooms[at] > self->zoom * 1.01)
    at--;
  KlSpot size = get_size(self);
  kl_canvas_zoom_about(self, steps == 0 ? 1 : zooms[CLAMP(at + steps, 0, last)],
                       (KlSpot){ size.x / 2, size.y / 2 });
}

void kl_canvas_centre_on(KlCanvas *self, KlSpot spot) {
  KlRect view = kl_canvas_get_view(self);
  kl_canvas_set_view(self, (KlSpot){ spot.x - view.width / 2, spot.y - view.height / 2 },
                     self->zoom);
}

/* What is too long shows its start. */
static double centre(double from, double length, double room) {
  return from - fmax(0, room - length) / 2;
}

static bool has_size(KlCanvas *self) {
  return gtk_widget_get_mapped(GTK_WIDGET(self)) && get_size(self).x > 0 && get_size(self).y > 0;
}

void kl_canvas_fit(KlCanvas *self, double least_zoom) {
  self->least_zoom = least_zoom;
  self->must_fit = true;
  self->must_reveal = false;
  if (!has_size(self))
    return;
  KlSpot size = get_size(self);
  KlRect all = self->bounds;
  double zoom = fmin(size.x / fmax(all.width, 1), size.y / fmax(all.height, 1));
  zoom = limit_zoom(CLAMP(zoom, least_zoom, 1));
  KlSpot corner = { centre(all.x, all.width, size.x / zoom),
                    centre(all.y, all.height, size.y / zoom) };
  kl_canvas_set_view(self, corner, zoom);
}

/* Where a view of that size should start, along one axis, without showing needless emptiness. */
static double bring_in(double from, double length, double start, double room, double first,
                       double last) {
  if (from >= start && from + length <= start + room)
    return start;
  return fmin(fmax(fmin(centre(from, length, room), last - room), first), from);
}

void kl_canvas_reveal(KlCanvas *self, KlRect rect) {
  self->to_reveal = rect;
  self->must_reveal = !has_size(self);
  if (self->must_reveal)
    return;
  KlRect view = kl_canvas_get_view(self), all = kl_rect_unite(self->bounds, rect);
  KlSpot corner = { bring_in(rect.x, rect.width, view.x, view.width, all.x, all.x + all.width),
                    bring_in(rect.y, rect.height, view.y, view.height, all.y, all.y + all.height) };
  kl_canvas_set_view(self, corner, self->zoom);
}

static void catch_up(KlCanvas *self) {
  bool must_reveal = self->must_reveal;
  if (self->must_fit)
    kl_canvas_fit(self, self->least_zoom);
  if (must_reveal)
    kl_canvas_reveal(self, self->to_reveal);
}

static void kl_canvas_size_allocate(GtkWidget *widget, int width, int height, int baseline) {
  adjust(KL_CANVAS(widget));
  catch_up(KL_CANVAS(widget));
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
       child = gtk_widget_get_next_sibling(child))
    if (GTK_IS_POPOVER(child))
      gtk_popover_present(GTK_POPOVER(child));
}

static void kl_canvas_map(GtkWidget *widget) {
  GTK_WIDGET_CLASS(kl_canvas_parent_class)->map(widget);
  gtk_widget_queue_allocate(widget);
}

/* Painting */

void kl_canvas_frame_use_units(const KlCanvasFrame *frame) {
  cairo_translate(frame->cairo, -round(frame->view.x * frame->zoom),
                  -round(frame->view.y * frame->zoom));
  cairo_scale(frame->cairo, frame->zoom, frame->zoom);
}

KlOverview kl_canvas_place_overview(KlCanvas *self) {
  KlRect all = self->bounds, view = kl_canvas_get_view(self);
  KlRect both = kl_rect_unite(kl_rect_grow(view, 2 / self->zoom), all);
  KlSpot size = get_size(self);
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

static void paint(KlCanvas *self, KlCanvasFrame frame) {
  frame.is_dark = adw_style_manager_get_dark(adw_style_manager_get_default());
  g_signal_emit_by_name(self, "paint", &frame);
  cairo_destroy(frame.cairo);
}

/* It is kept as pixels, since it holds all the content and a live view is painted often. */
static GskRenderNode *paint_overview(KlCanvas *self, KlOverview overview) {
  int scale = gtk_widget_get_scale_factor(GTK_WIDGET(self));
  KlRect area = overview.area;
  cairo_surface_t *surface = cairo_image_surface_create(
      CAIRO_FORMAT_ARGB32, (int)area.width * scale, (int)area.height * scale);
  cairo_surface_set_device_scale(surface, scale, scale);
  paint(self, (KlCanvasFrame){ .cairo = cairo_create(surface),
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

static void append_overview(KlCanvas *self, GtkSnapshot *snapshot, KlOverview overview) {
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

static void kl_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  KlCanvas *self = KL_CANVAS(widget);
  KlSpot size = get_size(self);
  graphene_rect_t all = GRAPHENE_RECT_INIT(0, 0, (float)size.x, (float)size.y);
  paint(self, (KlCanvasFrame){ .cairo = gtk_snapshot_append_cairo(snapshot, &all),
                               .view = kl_canvas_get_view(self),
                               .zoom = self->zoom });
  KlOverview overview = kl_canvas_place_overview(self);
  if (overview.area.width > 0)
    append_overview(self, snapshot, overview);
}

static void on_style_changed(KlCanvas *self) { kl_canvas_set_bounds(self, self->bounds); }

/* The object */

static void set_adjustment(KlCanvas *self, GtkOrientation orientation, GtkAdjustment *adjustment) {
  GtkAdjustment **kept = &self->adjustments[orientation];
  if (*kept != NULL)
    g_signal_handlers_disconnect_by_data(*kept, self);
  g_clear_object(kept);
  if (adjustment == NULL)
    return;
  *kept = g_object_ref_sink(adjustment);
  g_signal_connect_swapped(adjustment, "value-changed", G_CALLBACK(on_scrolled), self);
}

static void kl_canvas_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  KlCanvas *self = KL_CANVAS(object);
  if (id == PROP_ZOOM)
    g_value_set_double(value, self->zoom);
  else if (id == PROP_OVERVIEW)
    g_value_set_boolean(value, self->has_overview);
  else if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
    g_value_set_object(value, self->adjustments[id - PROP_HADJUSTMENT]);
  else
    g_value_set_enum(value, GTK_SCROLL_MINIMUM);
}

static void kl_canvas_set_property(GObject *object, guint id, const GValue *value,
                                   GParamSpec *spec) {
  KlCanvas *self = KL_CANVAS(object);
  if (id == PROP_OVERVIEW)
    self->has_overview = g_value_get_boolean(value);
  else if (id == PROP_HADJUSTMENT || id == PROP_VADJUSTMENT)
    set_adjustment(self, id - PROP_HADJUSTMENT, g_value_get_object(value));
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void kl_canvas_dispose(GObject *object) {
  KlCanvas *self = KL_CANVAS(object);
  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self))) != NULL;)
    gtk_widget_unparent(child);
  set_adjustment(self, GTK_ORIENTATION_HORIZONTAL, NULL);
  set_adjustment(self, GTK_ORIENTATION_VERTICAL, NULL);
  g_clear_pointer(&self->overview, gsk_render_node_unref);
  G_OBJECT_CLASS(kl_canvas_parent_class)->dispose(object);
}

static void kl_canvas_class_init(KlCanvasClass *klass) {
  GObjectClass *object_class = G_OBJECT_CLASS(klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  object_class->get_property = kl_canvas_get_property;
  object_class->set_property = kl_canvas_set_property;
  object_class->dispose = kl_canvas_dispose;
  widget_class->map = kl_canvas_map;
  widget_class->size_allocate = kl_canvas_size_allocate;
  widget_class->snapshot = kl_canvas_snapshot;
  g_object_class_install_property(
      object_class, PROP_ZOOM,
      g_param_spec_double("zoom", NULL, NULL, 0, G_MAXDOUBLE, 1, G_PARAM_READABLE));
  g_object_class_install_property(
      object_class, PROP_OVERVIEW,
      g_param_spec_boolean("overview", NULL, NULL, FALSE, G_PARAM_READWRITE));
  g_object_class_override_property(object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property(object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property(object_class, PROP_HPOLICY, "hscroll-policy");
  g_object_class_override_property(object_class, PROP_VPOLICY, "vscroll-policy");
  g_signal_new("paint", KL_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_POINTER);
  g_signal_new("view-changed", KL_TYPE_CANVAS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
}

static void kl_canvas_init(KlCanvas *self) {
  self->zoom = 1;
  gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
  kl_canvas_add_controllers(self);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                          G_CALLBACK(on_style_changed), self, G_CONNECT_SWAPPED);
}
