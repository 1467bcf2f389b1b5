/* The palette, and the pointer on the canvas. */
#include "ui/diagram/kl-tint.h"
#include "ui/mimic-editor/kl-mimic-tab-private.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { REACH_PIXELS = 5, ICON_SIDE = 28, DRAGGED_SIDE = 44, SKETCH_SIDE = 20 };

/* Placing */

static void place(KlMimicTab *self, KlMimicKind kind, KlSpot spot, bool is_exact) {
  g_autoptr(GError) error = NULL;
  kl_checked_entry_submit_focused(GTK_WIDGET(self));
  gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
  gtk_flow_box_unselect_all(self->palette);
  if (!kl_mimic_tab_is_ready(self))
    return;
  if (kind == KL_MIMIC_PIPE && is_exact) {
    kl_mimic_draft_select(self->draft, NULL, 0);
    kl_mimic_hand_begin_pipe(&self->hand, spot);
  } else if (kl_mimic_drafting_place(self->draft, kind, spot, is_exact, &error) && !is_exact) {
    kl_mimic_tab_reveal_selection(self);
  }
  kl_mimic_tab_conclude(self, error);
}

static void on_tool_activated(KlMimicTab *self, GtkFlowBoxChild *child) {
  KlRect view = kl_canvas_get_view(self->canvas);
  place(self, (KlMimicKind)gtk_flow_box_child_get_index(child),
        (KlSpot){ view.x + view.width / 2, view.y + view.height / 2 }, false);
}

static void on_tool_chosen(KlMimicTab *self) {
  kl_mimic_hand_cancel(&self->hand);
  kl_mimic_tab_conclude(self, NULL);
}

static gboolean on_dropped(KlMimicTab *self, const GValue *kind, double x, double y) {
  if (g_value_get_uint(kind) >= KL_MIMIC_SYMBOL_KINDS)
    return FALSE;
  place(self, g_value_get_uint(kind), kl_canvas_to_content(self->canvas, x, y), true);
  return TRUE;
}

/* The palette */

/* These two are mostly small print, so a sample as small as an icon would show nothing. */
static void sketch_instrument(KlMimicKind kind, cairo_t *cairo, const KlMimicPalette *palette) {
  static const KlSpot curve[] = { { 3, 14 }, { 7, 7 }, { 11, 12 }, { 17, 6 } };
  KlRect box = kind == KL_MIMIC_BAR ? (KlRect){ 7, 1, 6, 18 } : (KlRect){ 1, 3, 18, 14 };
  cairo_set_line_width(cairo, 0.8);
  cairo_rectangle(cairo, box.x, box.y, box.width, box.height);
  kl_tint_and_stroke(cairo, palette->outline, 0.05);
  if (kind == KL_MIMIC_BAR) {
    cairo_rectangle(cairo, box.x, 9, box.width, 10);
    kl_tint_and_stroke(cairo, palette->outline, 0.6);
    return;
  }
  for (size_t i = 0; i < G_N_ELEMENTS(curve); i++)
    cairo_line_to(cairo, curve[i].x, curve[i].y);
  cairo_stroke(cairo);
}

static void draw_icon(GtkDrawingArea *area, cairo_t *cairo, int width, int height, void *data) {
  KlMimicKind kind = GPOINTER_TO_UINT(data);
  bool is_dark = adw_style_manager_get_dark(adw_style_manager_get_default());
  KlMimicPalette palette = is_dark ? kl_mimic_palette_dark : kl_mimic_palette_light;
  /* What is quiet on a panel would be lost on a toolbar. */
  palette.plate_outline = palette.empty_pipe = palette.outline = palette.ink;
  if (kind == KL_MIMIC_BAR || kind == KL_MIMIC_TREND) {
    cairo_scale(cairo, (double)width / SKETCH_SIDE, (double)height / SKETCH_SIDE);
    sketch_instrument(kind, cairo, &palette);
  } else {
    kl_mimic_paint_icon(kind, cairo, (KlRect){ 0, 0, width, height }, &palette);
  }
}

static GtkWidget *make_icon(void *kind, int side) {
  GtkWidget *icon =
      g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", side, "content-height", side, NULL);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(icon), draw_icon, kind, NULL);
  kl_parts_listen(adw_style_manager_get_default(), icon, G_CALLBACK(gtk_widget_queue_draw),
                  "notify::dark", NULL);
  return icon;
}

static void on_tool_dragged(GtkDragSource *source, GdkDrag *drag, void *kind) {
  gtk_drag_icon_set_child(GTK_DRAG_ICON(gtk_drag_icon_get_for_drag(drag)),
                          make_icon(kind, DRAGGED_SIDE));
  gdk_drag_set_hotspot(drag, DRAGGED_SIDE / 2, DRAGGED_SIDE / 2);
}

void kl_mimic_tab_fill_palette(KlMimicTab *self) {
  for (guint kind = 0; kind < KL_MIMIC_SYMBOL_KINDS; kind++) {
    const KlMimicClass *class = kl_mimic_kind_get_class(kind);
    g_autofree char *tip =
        g_markup_printf_escaped("<b>%s</b>\n%s", _(class->title), _(class->help));
    GtkWidget *child = g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "tooltip-markup", tip, "child",
                                    make_icon(GUINT_TO_POINTER(kind), ICON_SIDE), NULL);
    kl_parts_set_name(child, _(class->title));
    g_autoptr(GdkContentProvider) content = gdk_content_provider_new_typed(G_TYPE_UINT, kind);
    GtkEventController *source = g_object_new(GTK_TYPE_DRAG_SOURCE, "content", content, NULL);
    g_signal_connect(source, "drag-begin", G_CALLBACK(on_tool_dragged), GUINT_TO_POINTER(kind));
    gtk_widget_add_controller(child, source);
    gtk_flow_box_append(self->palette, child);
  }
  g_signal_connect_swapped(self->palette, "child-activated", G_CALLBACK(on_tool_activated), self);
  g_signal_connect_swapped(self->palette, "selected-children-changed", G_CALLBACK(on_tool_chosen),
                           self);
}

/* The canvas */

static KlSpot aim(KlMimicTab *self, void *controller, double x, double y) {
  self->hand.reach = REACH_PIXELS / kl_canvas_get_zoom(self->canvas);
  self->hand.is_off_grid =
      (gtk_event_controller_get_current_event_state(controller) & GDK_CONTROL_MASK) != 0;
  return kl_canvas_to_content(self->canvas, x, y);
}

static void on_pressed(KlMimicTab *self, double x, double y, GtkEventController *drag) {
  if (!kl_mimic_tab_is_ready(self))
    return;
  KlSpot spot = aim(self, drag, x, y);
  if (kl_mimic_tab_get_tool(self) != KL_MIMIC_KIND_COUNT) {
    place(self, kl_mimic_tab_get_tool(self), spot, true);
    return;
  }
  g_autoptr(GError) error = NULL;
  kl_mimic_hand_press(&self->hand, spot,
                      (gtk_event_controller_get_current_event_state(drag) & GDK_SHIFT_MASK) != 0,
                      &error);
  kl_mimic_tab_conclude(self, error);
}

static void on_dragged(KlMimicTab *self, double dx, double dy, GtkGestureDrag *drag) {
  KlSpot start = { 0 };
  gtk_gesture_drag_get_start_point(drag, &start.x, &start.y);
  kl_mimic_hand_move(&self->hand, aim(self, drag, start.x + dx, start.y + dy));
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void on_released(KlMimicTab *self) {
  g_autoptr(GError) error = NULL;
  if (!kl_mimic_tab_is_ready(self) || self->hand.state == KL_HAND_IDLE)
    return;
  kl_mimic_hand_release(&self->hand, &error);
  kl_mimic_tab_conclude(self, error);
}

static void on_hovered(KlMimicTab *self, double x, double y, GtkEventController *motion) {
  if (!kl_mimic_tab_is_ready(self))
    return;
  KlSpot spot = aim(self, motion, x, y);
  bool is_piping = self->hand.state == KL_HAND_PIPING;
  if (is_piping) {
    kl_mimic_hand_move(&self->hand, spot);
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
  }
  bool is_aiming = is_piping || kl_mimic_tab_get_tool(self) != KL_MIMIC_KIND_COUNT ||
                   kl_mimic_hand_find_handle(&self->hand, spot) >= 0;
  /* On the parent, so that the canvas's own cursor wins. */
  gtk_widget_set_cursor_from_name(gtk_widget_get_parent(GTK_WIDGET(self->canvas)),
                                  is_aiming ? "crosshair" : NULL);
}

static void on_menu_asked(KlMimicTab *self, int count, double x, double y) {
  if (!kl_mimic_tab_is_ready(self))
    return;
  kl_mimic_hand_cancel(&self->hand);
  KlSpot spot = kl_canvas_to_content(self->canvas, x, y);
  int hit = kl_mimic_hit(kl_mimic_draft_get_mimic(self->draft), spot);
  if (hit >= 0 && !kl_mimic_draft_is_selected(self->draft, (guint)hit))
    kl_mimic_draft_select(self->draft, &(guint){ (guint)hit }, 1);
  gtk_popover_set_pointing_to(self->context_menu, &(GdkRectangle){ (int)x, (int)y, 1, 1 });
  gtk_popover_popup(self->context_menu);
}

static void *follow(KlMimicTab *self, void *controller, const char *signal, GCallback handler) {
  g_signal_connect_object(controller, signal, handler, self, G_CONNECT_SWAPPED);
  gtk_widget_add_controller(GTK_WIDGET(self->canvas), controller);
  return controller;
}

void kl_mimic_tab_follow_pointer(KlMimicTab *self) {
  void *drag = follow(self, gtk_gesture_drag_new(), "drag-begin", G_CALLBACK(on_pressed));
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_dragged), self);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_released), self);
  follow(self, gtk_event_controller_motion_new(), "motion", G_CALLBACK(on_hovered));
  follow(self, gtk_drop_target_new(G_TYPE_UINT, GDK_ACTION_COPY), "drop", G_CALLBACK(on_dropped));
  gtk_gesture_single_set_button(
      follow(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_menu_asked)),
      GDK_BUTTON_SECONDARY);
  self->context_menu = g_object_new(GTK_TYPE_POPOVER_MENU, "menu-model",
                                    gtk_menu_button_get_menu_model(self->menu_button), "has-arrow",
                                    FALSE, "halign", GTK_ALIGN_START, NULL);
  gtk_widget_set_parent(GTK_WIDGET(self->context_menu), GTK_WIDGET(self->canvas));
}
