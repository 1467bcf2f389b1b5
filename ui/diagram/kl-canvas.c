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
enum { SPARE = 60 };

static const double zooms[] = { 0.02, 0.05, 0.1,  0.15, 0.25, 0.35, 0.5, 0.65,
                                0.8,  1,    1.25, 1.5,  2,    3,    4 };

G_DEFINE_FINAL_TYPE_WITH_CODE(KlCanvas, kl_canvas, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(GTK_TYPE_SCROLLABLE, NULL))

double kl_canvas_get_zoom(KlCanvas *self) { return self->zoom; }

KlSpot kl_canvas_get_size(KlCanvas *self) {
  return (KlSpot){ gtk_widget_get_width(GTK_WIDGET(self)),
                   gtk_widget_get_height(GTK_WIDGET(self)) };
}

KlRect kl_canvas_get_view(KlCanvas *self) {
  KlSpot size = kl_canvas_get_size(self);
  return (KlRect){ self->corner.x, self->corner.y, size.x / self->zoom, size.y / self->zoom };
}

KlSpot kl_canvas_to_content(KlCanvas *self, double x, double y) {
  return (KlSpot){ self->corner.x + x / self->zoom, self->corner.y + y / self->zoom };
}

static int to_pixel(KlCanvas *self, double distance, double size) {
  return (int)fmax(0, fmin(distance * self->zoom, size - 1));
}

GdkRectangle kl_canvas_locate(KlCanvas *self, KlRect rect) {
  KlSpot size = kl_canvas_get_size(self);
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
  KlSpot size = kl_canvas_get_size(self);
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
  self->must_fit = false;
  bool is_horizontal = adjustment == self->adjustments[GTK_ORIENTATION_HORIZONTAL];
  *(is_horizontal ? &self->corner.x : &self->corner.y) =
      gtk_adjustment_get_value(adjustment) / self->zoom;
  gtk_widget_queue_draw(GTK_WIDGET(self));
  g_signal_emit_by_name(self, "view-changed");
}

static double limit_zoom(double zoom) {
  return CLAMP(zoom, zooms[0], zooms[G_N_ELEMENTS(zooms) - 1]);
}

static gboolean announce_view(GtkWidget *widget, GdkFrameClock *clock, void *data) {
  g_object_notify(G_OBJECT(widget), "zoom");
  g_signal_emit_by_name(widget, "view-changed");
  return G_SOURCE_REMOVE;
}

void kl_canvas_set_view(KlCanvas *self, KlSpot corner, double zoom) {
  self->must_fit = false;
  self->corner = corner;
  self->zoom = limit_zoom(zoom);
  adjust(self);
  /* Listeners may change widgets, which they must not do in the middle of a layout. */
  if (self->is_allocating)
    gtk_widget_add_tick_callback(GTK_WIDGET(self), announce_view, NULL, NULL);
  else
    announce_view(GTK_WIDGET(self), NULL, NULL);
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
  KlSpot size = kl_canvas_get_size(self);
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
  return gtk_widget_get_mapped(GTK_WIDGET(self)) && kl_canvas_get_size(self).x > 0 &&
         kl_canvas_get_size(self).y > 0;
}

void kl_canvas_fit(KlCanvas *self, double least_zoom) {
  self->least_zoom = least_zoom;
  self->must_fit = true;
  self->must_reveal = false;
  if (!has_size(self))
    return;
  KlSpot size = kl_canvas_get_size(self);
  KlRect all = self->bounds;
  double zoom = fmin(size.x / fmax(all.width, 1), size.y / fmax(all.height, 1));
  if (zoom < least_zoom)
    zoom = size.x / fmax(all.width, 1);
  zoom = limit_zoom(CLAMP(zoom, least_zoom, 1));
  KlSpot corner = { centre(all.x, all.width, size.x / zoom),
                    centre(all.y, all.height, size.y / zoom) };
  kl_canvas_set_view(self, corner, zoom);
  self->must_fit = self->keeps_fits;
}

void kl_canvas_keep_fits(KlCanvas *self) { self->keeps_fits = true; }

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
  if (corner.x != view.x || corner.y != view.y)
    kl_canvas_set_view(self, corner, self->zoom);
}

static void catch_up(KlCanvas *self) {
  bool must_reveal = self->must_reveal;
  self->is_allocating = true;
  if (self->must_fit)
    kl_canvas_fit(self, self->least_zoom);
  if (must_reveal)
    kl_canvas_reveal(self, self->to_reveal);
  self->is_allocating = false;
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

void kl_canvas_paint(KlCanvas *self, KlCanvasFrame frame) {
  frame.is_dark = adw_style_manager_get_dark(adw_style_manager_get_default());
  g_signal_emit_by_name(self, "paint", &frame);
  cairo_destroy(frame.cairo);
}

static void kl_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  KlCanvas *self = KL_CANVAS(widget);
  KlSpot size = kl_canvas_get_size(self);
  graphene_rect_t all = GRAPHENE_RECT_INIT(0, 0, (float)size.x, (float)size.y);
  kl_canvas_paint(self, (KlCanvasFrame){ .cairo = gtk_snapshot_append_cairo(snapshot, &all),
                                         .view = kl_canvas_get_view(self),
                                         .zoom = self->zoom });
  kl_canvas_append_overview(self, snapshot);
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
