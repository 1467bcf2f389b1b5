/* How the pointer and the keys move a canvas. */
#include "ui/diagram/kl-canvas-private.h"

#include <math.h>

static const double zoom_per_notch = 1.2, pixels_per_notch = 20;

static void on_motion(KlCanvas *self, double x, double y) { self->pointer = (KlSpot){ x, y }; }

static gboolean on_scroll(KlCanvas *self, double dx, double dy, GtkEventController *controller) {
  if ((gtk_event_controller_get_current_event_state(controller) & GDK_CONTROL_MASK) == 0)
    return GDK_EVENT_PROPAGATE;
  if (gtk_event_controller_scroll_get_unit(GTK_EVENT_CONTROLLER_SCROLL(controller)) ==
      GDK_SCROLL_UNIT_SURFACE)
    dy /= pixels_per_notch;
  kl_canvas_zoom_about(self, self->zoom * pow(zoom_per_notch, -dy), self->pointer);
  return GDK_EVENT_STOP;
}

static void on_pinch_begun(KlCanvas *self) { self->pinched_zoom = self->zoom; }

static void on_pinched(KlCanvas *self, double scale, GtkGesture *gesture) {
  KlSpot pivot = self->pointer;
  gtk_gesture_get_bounding_box_center(gesture, &pivot.x, &pivot.y);
  kl_canvas_zoom_about(self, self->pinched_zoom * scale, pivot);
}

static void on_dragged(KlCanvas *self, double dx, double dy, GtkGestureDrag *gesture) {
  if (!self->is_on_overview) {
    KlSpot from = self->drag_corner;
    kl_canvas_set_view(self, (KlSpot){ from.x - dx / self->zoom, from.y - dy / self->zoom },
                       self->zoom);
    return;
  }
  KlOverview overview = kl_canvas_place_overview(self);
  if (overview.area.width == 0)
    return;
  KlSpot start = { 0 };
  gtk_gesture_drag_get_start_point(gesture, &start.x, &start.y);
  double x = CLAMP(start.x + dx - overview.area.x, 0, overview.area.width);
  double y = CLAMP(start.y + dy - overview.area.y, 0, overview.area.height);
  kl_canvas_centre_on(
      self, (KlSpot){ self->bounds.x + x / overview.zoom, self->bounds.y + y / overview.zoom });
}

static void on_drag_begun(KlCanvas *self, double x, double y, GtkGestureDrag *gesture) {
  guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture));
  KlRect area = kl_canvas_place_overview(self).area;
  gtk_widget_grab_focus(GTK_WIDGET(self));
  self->drag_corner = self->corner;
  self->is_on_overview =
      button == GDK_BUTTON_PRIMARY && area.width > 0 && kl_rect_meets(area, (KlRect){ x, y, 0, 0 });
  bool is_ours = button == GDK_BUTTON_MIDDLE || self->is_on_overview ||
                 (button == GDK_BUTTON_PRIMARY && self->is_space_held);
  gtk_gesture_set_state(GTK_GESTURE(gesture),
                        is_ours ? GTK_EVENT_SEQUENCE_CLAIMED : GTK_EVENT_SEQUENCE_DENIED);
  if (is_ours)
    on_dragged(self, 0, 0, gesture);
}

static void hold_space(KlCanvas *self, bool is_held) {
  if (is_held != self->is_space_held)
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), is_held ? "grab" : NULL);
  self->is_space_held = is_held;
}

static void on_focus_left(KlCanvas *self) { hold_space(self, false); }

static void on_key_released(KlCanvas *self, guint key) {
  if (key == GDK_KEY_space)
    hold_space(self, false);
}

static gboolean on_space(GtkWidget *widget, GVariant *arguments, void *data) {
  hold_space(KL_CANVAS(widget), true);
  return gtk_widget_has_focus(widget);
}

static gboolean on_zoom_key(GtkWidget *widget, GVariant *arguments, void *steps) {
  kl_canvas_step_zoom(KL_CANVAS(widget), GPOINTER_TO_INT(steps));
  return TRUE;
}

static gboolean on_fit_key(GtkWidget *widget, GVariant *arguments, void *data) {
  kl_canvas_fit(KL_CANVAS(widget), 0);
  return TRUE;
}

static GtkEventController *make_shortcuts(void) {
  static const struct {
    const char *keys;
    GtkShortcutFunc act;
    int steps;
  } shortcuts[] = {
    { "plus|equal|KP_Add|<Control>plus|<Control>equal|<Control>KP_Add", on_zoom_key, 1 },
    { "minus|KP_Subtract|<Control>minus|<Control>KP_Subtract", on_zoom_key, -1 },
    { "0|KP_0|<Control>0", on_zoom_key, 0 },
    { "Home", on_fit_key, 0 },
    { "space", on_space, 0 },
  };
  GtkEventController *controller = gtk_shortcut_controller_new();
  for (size_t i = 0; i < G_N_ELEMENTS(shortcuts); i++)
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new(
            gtk_shortcut_trigger_parse_string(shortcuts[i].keys),
            gtk_callback_action_new(shortcuts[i].act, GINT_TO_POINTER(shortcuts[i].steps), NULL)));
  return controller;
}

static void *add(KlCanvas *self, void *controller, const char *signal, GCallback handler) {
  g_signal_connect_swapped(controller, signal, handler, self);
  gtk_widget_add_controller(GTK_WIDGET(self), controller);
  return controller;
}

void kl_canvas_add_controllers(KlCanvas *self) {
  gtk_widget_add_controller(GTK_WIDGET(self), make_shortcuts());
  add(self, gtk_event_controller_motion_new(), "motion", G_CALLBACK(on_motion));
  add(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL), "scroll",
      G_CALLBACK(on_scroll));
  add(self, gtk_event_controller_key_new(), "key-released", G_CALLBACK(on_key_released));
  add(self, gtk_event_controller_focus_new(), "leave", G_CALLBACK(on_focus_left));
  void *pinch = add(self, gtk_gesture_zoom_new(), "scale-changed", G_CALLBACK(on_pinched));
  g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begun), self);
  void *drag = add(self, gtk_gesture_drag_new(), "drag-begin", G_CALLBACK(on_drag_begun));
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_dragged), self);
  gtk_gesture_single_set_button(drag, 0);
  gtk_event_controller_set_propagation_phase(drag, GTK_PHASE_CAPTURE);
}
