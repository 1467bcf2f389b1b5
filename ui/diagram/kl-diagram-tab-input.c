/* Pointing at things in a diagram: the selection, tooltips and the context menu. */
#include "ui/diagram/kl-diagram-tab-private.h"

#include "ui/diagram/kl-diagram-tip.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-popup.h"

#include <glib/gi18n-lib.h>

enum { HIT_PIXELS = 6 };

KlHit kl_diagram_tab_hit(KlDiagramTab *self, double x, double y) {
  kl_drawing_catch_up(self->drawing);
  return kl_scene_index_hit(kl_drawing_get_index(self->drawing),
                            kl_canvas_to_content(self->canvas, x, y),
                            HIT_PIXELS / MAX(kl_canvas_get_zoom(self->canvas), 0.75));
}

KlHit kl_diagram_tab_get_target(KlDiagramTab *self) {
  kl_drawing_catch_up(self->drawing);
  const GArray *ids = kl_drawing_get_selection(self->drawing);
  KlSceneShape *shape =
      ids->len > 0 ? kl_drawing_find_shape(self->drawing, g_array_index(ids, uint64_t, 0)) : NULL;
  KlHit hit = { .shape = shape, .wire = kl_drawing_get_selected_wire(self->drawing) };
  if (shape != NULL && self->pin > 0 && self->pin <= (int)shape->input_count)
    hit.pin = &shape->inputs[self->pin - 1];
  if (shape != NULL && self->pin < 0 && -self->pin <= (int)shape->output_count)
    hit.pin = &shape->outputs[-self->pin - 1];
  return hit;
}

GdkRectangle kl_diagram_tab_locate_target(KlDiagramTab *self) {
  KlHit hit = kl_diagram_tab_get_target(self);
  const KlScenePin *pin = hit.wire == NULL ? hit.pin
                          : hit.wire->from ? hit.wire->from
                                           : hit.wire->to;
  KlRect view = kl_canvas_get_view(self->canvas);
  KlRect rect = pin != NULL ? kl_rect_around(kl_scene_pin_get_spot(pin), 2)
                : hit.shape != NULL
                    ? hit.shape->rect
                    : (KlRect){ view.x + view.width / 2, view.y + view.height / 2, 0, 0 };
  if (hit.shape != NULL && hit.shape->kind == KL_SHAPE_FRAME)
    rect.height = KL_SHAPE_MARGIN;
  return kl_canvas_locate(self->canvas, rect);
}

static void forget_pin(KlDiagramTab *self) { self->pin = 0; }

void kl_diagram_tab_choose_pin(KlDiagramTab *self, const KlScenePin *pin) {
  forget_pin(self);
  if (pin != NULL && pin->shape == kl_drawing_get_selected_shape(self->drawing))
    self->pin =
        pin->is_output ? (int)(pin->shape->outputs - pin) - 1 : (int)(pin - pin->shape->inputs) + 1;
}

/* A press on one of several selected elements keeps them all, for a drag or a menu. */
static void select_hit(KlDiagramTab *self, KlHit hit) {
  if (hit.wire != NULL)
    kl_drawing_select_wire(self->drawing, hit.wire);
  else if (hit.shape == NULL || hit.shape->element == NULL ||
           !kl_drawing_is_selected(self->drawing, hit.shape))
    kl_drawing_select_shape(self->drawing, hit.shape);
  kl_diagram_tab_choose_pin(self, hit.pin);
}

static void activate(KlDiagramTab *self, KlHit hit) {
  gboolean is_handled = FALSE;
  g_signal_emit_by_name(self, "activated", &hit, &is_handled);
  if (!is_handled && (hit.pin != NULL || !kl_diagram_tab_enter(self, hit.shape)))
    kl_diagram_tab_inspect(self, NULL);
}

static void show_menu(KlDiagramTab *self, GdkRectangle area) {
  g_autoptr(GMenu) menu = g_menu_new();
  const KlSceneShape *shape = kl_diagram_tab_get_target(self).shape;
  if (shape != NULL && shape->kind == KL_SHAPE_BLOCK && shape->callee != NULL)
    g_menu_append(menu, _("_Enter"), "diagram.enter");
  if (kl_diagram_tab_find_function(self) != NULL)
    g_menu_append(menu, _("Try This _Function on the Bench"), "win.help");
  kl_diagram_tab_add_debug_menu(self, menu);
  g_menu_append_section(menu, NULL, G_MENU_MODEL(self->added_menu));
  if (shape == NULL && kl_drawing_get_selected_wire(self->drawing) == NULL)
    g_menu_append(menu, _("Fit the W_hole Diagram"), "diagram.fit");
  GtkWidget *popover =
      gtk_popover_menu_new_from_model_full(G_MENU_MODEL(menu), GTK_POPOVER_MENU_NESTED);
  kl_popup_put_beside(GTK_POPOVER(popover));
  g_signal_connect_object(popover, "closed", G_CALLBACK(gtk_widget_grab_focus), self,
                          G_CONNECT_SWAPPED);
  kl_popup_show(GTK_POPOVER(popover), GTK_WIDGET(self->canvas), &area);
}

static void on_pressed(KlDiagramTab *self, int count, double x, double y,
                       GtkGestureSingle *gesture) {
  KlHit hit = kl_diagram_tab_hit(self, x, y);
  guint button = gtk_gesture_single_get_current_button(gesture);
  GdkModifierType keys =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
  if (button == GDK_BUTTON_SECONDARY) {
    select_hit(self, hit);
    show_menu(self, (GdkRectangle){ (int)x, (int)y, 1, 1 });
  } else if (button == GDK_BUTTON_PRIMARY && (keys & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) == 0) {
    select_hit(self, hit);
    if (count == 2)
      activate(self, hit);
  } else if (button == GDK_BUTTON_PRIMARY && hit.shape != NULL) {
    kl_drawing_toggle_shape(self->drawing, hit.shape);
  }
}

static gboolean on_enter_key(GtkWidget *canvas, GVariant *arguments, void *self) {
  KlHit hit = kl_diagram_tab_get_target(self);
  if (!kl_diagram_tab_enter(self, hit.shape) && (hit.shape != NULL || hit.wire != NULL))
    activate(self, hit);
  return TRUE;
}

static gboolean on_menu_key(GtkWidget *canvas, GVariant *arguments, void *self) {
  show_menu(self, kl_diagram_tab_locate_target(self));
  return TRUE;
}

static gboolean on_query_tooltip(KlDiagramTab *self, int x, int y, gboolean is_keyboard,
                                 GtkTooltip *tooltip) {
  KlHit hit = is_keyboard ? kl_diagram_tab_get_target(self) : kl_diagram_tab_hit(self, x, y);
  g_autofree char *markup = kl_diagram_tip_format(self->drawing, self->live, hit);
  if (markup == NULL || kl_popup_is_in_use(GTK_WIDGET(self)))
    return FALSE;
  gtk_tooltip_set_markup(tooltip, markup);
  gtk_tooltip_set_tip_area(
      tooltip, &(GdkRectangle){ x - HIT_PIXELS, y - HIT_PIXELS, 2 * HIT_PIXELS, 2 * HIT_PIXELS });
  return TRUE;
}

static void add_key(GtkEventController *controller, const char *keys, GtkShortcutAction *action) {
  gtk_shortcut_controller_add_shortcut(
      GTK_SHORTCUT_CONTROLLER(controller),
      gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys), action));
}

void kl_diagram_tab_add_controllers(KlDiagramTab *self) {
  GtkWidget *canvas = GTK_WIDGET(self->canvas);
  GtkGesture *click = gtk_gesture_click_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
  g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
  gtk_widget_add_controller(canvas, GTK_EVENT_CONTROLLER(click));
  GtkEventController *keys = gtk_shortcut_controller_new();
  add_key(keys, "Return|KP_Enter", gtk_callback_action_new(on_enter_key, self, NULL));
  add_key(keys, "Menu|<Shift>F10", gtk_callback_action_new(on_menu_key, self, NULL));
  add_key(keys, "BackSpace", gtk_named_action_new("diagram.up"));
  gtk_widget_add_controller(canvas, keys);
  g_signal_connect_swapped(canvas, "query-tooltip", G_CALLBACK(on_query_tooltip), self);
  kl_parts_listen(self->drawing, self, G_CALLBACK(forget_pin), "selection-changed", NULL);
}
