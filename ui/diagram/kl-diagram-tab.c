#include "ui/diagram/kl-diagram-tab.h"

#include "ui/panels/kl-parts.h"

enum { HIT_PIXELS = 6 };

struct _KlDiagramTab {
  AdwBin parent_instance;
  KlDrawing *drawing;
  KlCanvas *canvas;
  GtkBox *tools, *body;
  GMenu *menu;
};

G_DEFINE_FINAL_TYPE(KlDiagramTab, kl_diagram_tab, ADW_TYPE_BIN)

KlDrawing *kl_diagram_tab_get_drawing(KlDiagramTab *self) { return self->drawing; }
KlCanvas *kl_diagram_tab_get_canvas(KlDiagramTab *self) { return self->canvas; }
void kl_diagram_tab_add_tool(KlDiagramTab *self, GtkWidget *tool) {
  gtk_box_append(self->tools, tool);
}

void kl_diagram_tab_add_panel(KlDiagramTab *self, GtkWidget *panel, GtkPackType side) {
  (side == GTK_PACK_START ? gtk_box_prepend : gtk_box_append)(self->body, panel);
}

void kl_diagram_tab_add_menu_section(KlDiagramTab *self, GMenuModel *section) {
  g_menu_append_section(self->menu, NULL, section);
}

KlHit kl_diagram_tab_hit(KlDiagramTab *self, double x, double y) {
  kl_drawing_catch_up(self->drawing);
  return kl_scene_index_hit(kl_drawing_get_index(self->drawing),
                            kl_canvas_to_content(self->canvas, x, y),
                            HIT_PIXELS / MAX(kl_canvas_get_zoom(self->canvas), 0.75));
}

bool kl_diagram_tab_go_to(KlDiagramTab *self, KlPosition position) {
  if (!kl_drawing_go_to(self->drawing, position))
    return false;
  const KlShape *shape = kl_drawing_get_selected_shape(self->drawing);
  if (shape != NULL)
    kl_canvas_reveal(self->canvas, kl_rect_grow(shape->rect, KL_SHAPE_MARGIN));
  return true;
}

static unsigned mark_shape(const KlShape *shape, gpointer drawing) {
  return kl_drawing_is_selected(drawing, shape) ? KL_MARK_SELECTED : 0;
}

static unsigned mark_wire(const KlWire *wire, gpointer drawing) {
  return wire == kl_drawing_get_selected_wire(drawing) ? KL_MARK_SELECTED : 0;
}

static void on_paint(KlDiagramTab *self, const KlCanvasFrame *frame) {
  KlLook look = { .palette = frame->is_dark ? &kl_palette_dark : &kl_palette_light,
                  .mark_shape = mark_shape,
                  .mark_wire = mark_wire,
                  .data = self->drawing,
                  .has_grid = true };
  kl_painter_paint(kl_drawing_get_painter(self->drawing), frame->cairo, frame->view, frame->zoom,
                   &look);
}

static void on_pressed(KlDiagramTab *self, int count, double x, double y,
                       GtkGestureSingle *gesture) {
  KlHit hit = kl_diagram_tab_hit(self, x, y);
  GdkModifierType keys =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
  if (keys & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) {
    if (hit.shape != NULL)
      kl_drawing_toggle_shape(self->drawing, hit.shape);
  } else if (hit.wire != NULL) {
    kl_drawing_select_wire(self->drawing, hit.wire);
  } else if (hit.shape == NULL || !kl_drawing_is_selected(self->drawing, hit.shape)) {
    kl_drawing_select_shape(self->drawing, hit.shape);
  }
  gboolean is_handled = FALSE;
  if (count == 2)
    g_signal_emit_by_name(self, "activated", &hit, &is_handled);
}

static void on_scene_changed(KlDiagramTab *self) {
  kl_canvas_set_bounds(self->canvas, kl_scene_get_bounds(kl_drawing_get_scene(self->drawing)));
}

static void on_moved(KlDiagramTab *self) { kl_canvas_fit(self->canvas, 0.65); }

KlDiagramTab *kl_diagram_tab_new(KlDocument *document, KlRunner *runner) {
  KlDiagramTab *self = g_object_new(KL_TYPE_DIAGRAM_TAB, NULL);
  self->drawing = kl_drawing_new(document, runner);
  kl_parts_listen(self->drawing, self, G_CALLBACK(on_scene_changed), "scene-changed", NULL);
  kl_parts_listen(self->drawing, self, G_CALLBACK(on_moved), "moved", NULL);
  kl_parts_listen(self->drawing, self->canvas, G_CALLBACK(gtk_widget_queue_draw),
                  "selection-changed", NULL);
  on_scene_changed(self);
  on_moved(self);
  return self;
}

static gboolean kl_diagram_tab_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(KL_DIAGRAM_TAB(widget)->canvas));
}

static void kl_diagram_tab_dispose(GObject *object) {
  KlDiagramTab *self = KL_DIAGRAM_TAB(object);
  G_OBJECT_CLASS(kl_diagram_tab_parent_class)->dispose(object);
  g_clear_object(&self->drawing);
  g_clear_object(&self->menu);
}

static void kl_diagram_tab_class_init(KlDiagramTabClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_diagram_tab_dispose;
  GTK_WIDGET_CLASS(klass)->grab_focus = kl_diagram_tab_grab_focus;
  g_signal_new("activated", KL_TYPE_DIAGRAM_TAB, G_SIGNAL_RUN_LAST, 0,
               g_signal_accumulator_true_handled, NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_POINTER);
}

static void kl_diagram_tab_init(KlDiagramTab *self) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0), *scroller = gtk_scrolled_window_new();
  self->menu = g_menu_new();
  self->canvas = kl_canvas_new();
  self->tools = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2));
  self->body = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
  gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(scroller), GTK_WIDGET(self->canvas));
  g_object_set(scroller, "hexpand", TRUE, "vexpand", TRUE, NULL);
  gtk_box_append(self->body, scroller);
  gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->tools));
  gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->body));
  adw_bin_set_child(ADW_BIN(self), box);
  GtkGesture *click = gtk_gesture_click_new();
  g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
  gtk_widget_add_controller(GTK_WIDGET(self->canvas), GTK_EVENT_CONTROLLER(click));
  g_signal_connect_swapped(self->canvas, "paint", G_CALLBACK(on_paint), self);
}
