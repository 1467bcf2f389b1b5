#include "ui/diagram/kl-diagram-tab-private.h"

#include "ui/panels/kl-focus.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { PROP_OVERVIEW = 1 };

/* A large diagram opens at its start, at a size that can still be read. */
static const double least_first_zoom = 0.8;

typedef struct {
  KlSpot corner;
  double zoom;
} View;

G_DEFINE_FINAL_TYPE(KlDiagramTab, kl_diagram_tab, ADW_TYPE_BIN)

KlDrawing *kl_diagram_tab_get_drawing(KlDiagramTab *self) { return self->drawing; }
KlLiveDiagram *kl_diagram_tab_get_live(KlDiagramTab *self) { return self->live; }
KlCanvas *kl_diagram_tab_get_canvas(KlDiagramTab *self) { return self->canvas; }

void kl_diagram_tab_add_tool(KlDiagramTab *self, GtkWidget *tool) {
  gtk_box_append(self->tools, tool);
}

void kl_diagram_tab_add_panel(KlDiagramTab *self, GtkWidget *panel, GtkPackType side) {
  (side == GTK_PACK_START ? gtk_box_prepend : gtk_box_append)(self->body, panel);
}

void kl_diagram_tab_add_footer(KlDiagramTab *self, GtkWidget *footer) {
  gtk_box_append(GTK_BOX(adw_bin_get_child(ADW_BIN(self))), footer);
}

void kl_diagram_tab_add_menu_section(KlDiagramTab *self, GMenuModel *section) {
  g_menu_append_section(self->added_menu, NULL, section);
}

/* Going places */

void kl_diagram_tab_reveal_selection(KlDiagramTab *self) {
  const GArray *ids = kl_drawing_get_selection(self->drawing);
  KlRect all = { 0 };
  for (guint i = 0; i < ids->len; i++) {
    const KlSceneShape *shape =
        kl_drawing_find_shape(self->drawing, g_array_index(ids, uint64_t, i));
    KlRect rect = shape->rect;
    /* A frame may be pages long, and it is its heading that is meant. */
    if (shape->kind == KL_SHAPE_FRAME)
      rect = (KlRect){ rect.x, rect.y, KL_SHAPE_MARGIN, KL_SHAPE_MARGIN };
    all = i > 0 ? kl_rect_unite(all, rect) : rect;
  }
  if (ids->len > 0)
    kl_canvas_reveal(self->canvas, kl_rect_grow(all, KL_SHAPE_MARGIN));
}

bool kl_diagram_tab_go_to(KlDiagramTab *self, KlPosition position) {
  if (!kl_drawing_go_to(self->drawing, position))
    return false;
  kl_diagram_tab_reveal_selection(self);
  return true;
}

bool kl_diagram_tab_show_pause(KlDiagramTab *self) {
  if (!kl_drawing_show_pause(self->drawing))
    return false;
  kl_diagram_tab_reveal_selection(self);
  return true;
}

void kl_diagram_tab_show(KlDiagramTab *self, const char *name, const uint64_t *element) {
  kl_drawing_show(self->drawing, name);
  if (element == NULL)
    return;
  kl_drawing_select_shape(self->drawing, kl_drawing_find_shape(self->drawing, *element));
  kl_diagram_tab_reveal_selection(self);
}

/* All the instances of a diagram share its view. */
static const char *name_view(KlDiagramTab *self) {
  const KlScene *scene = kl_diagram_tab_get_scene(self);
  return scene->diagram != NULL ? scene->diagram->name
         : scene->unit          ? scene->unit->name.text
                                : NULL;
}

static void on_view_changed(KlDiagramTab *self) {
  KlRect rect = kl_canvas_get_view(self->canvas);
  View view = { { rect.x, rect.y }, kl_canvas_get_zoom(self->canvas) };
  if (name_view(self) != NULL)
    g_hash_table_insert(self->views, g_strdup(name_view(self)), g_memdup2(&view, sizeof view));
  g_autofree char *percent = g_strdup_printf("%.0f %%", view.zoom * 100);
  kl_parts_set_text(self->zoom, percent);
}

static void on_moved(KlDiagramTab *self) {
  const View *view = name_view(self) ? g_hash_table_lookup(self->views, name_view(self)) : NULL;
  if (view != NULL)
    kl_canvas_set_view(self->canvas, view->corner, view->zoom);
  else
    kl_canvas_fit(self->canvas, least_first_zoom);
}

/* Showing */

static void on_paint(KlDiagramTab *self, const KlCanvasFrame *frame) {
  KlLook look = frame->is_overview ? (KlLook){ 0 } : kl_live_diagram_get_look(self->live);
  look.palette = frame->is_dark ? &kl_palette_dark : &kl_palette_light;
  look.has_grid = kl_diagram_tab_get_scene(self)->diagram != NULL;
  kl_painter_paint(kl_drawing_get_painter(self->drawing), frame->cairo, frame->view, frame->zoom,
                   &look);
}

static void on_live_changed(KlDiagramTab *self) {
  g_autofree char *note = kl_live_diagram_format_note(self->live);
  kl_parts_show_text(self->note, note);
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

static void on_scene_changed(KlDiagramTab *self) {
  const char *problem = kl_drawing_get_problem(self->drawing);
  g_autofree char *markup = g_markup_escape_text(problem != NULL ? problem : "", -1);
  adw_status_page_set_description(self->problem, markup);
  gtk_widget_set_visible(GTK_WIDGET(self->problem), problem != NULL);
  kl_canvas_set_bounds(self->canvas, kl_scene_get_bounds(kl_diagram_tab_get_scene(self)));
}

static void on_mapping_changed(KlDiagramTab *self) {
  kl_live_diagram_set_watched(self->live, gtk_widget_get_mapped(GTK_WIDGET(self)));
}

static void on_zoom(GtkWidget *widget, const char *action, GVariant *steps) {
  if (steps != NULL)
    kl_canvas_step_zoom(KL_DIAGRAM_TAB(widget)->canvas, g_variant_get_int32(steps));
  else
    kl_canvas_fit(KL_DIAGRAM_TAB(widget)->canvas, 0);
}

/* The object */

KlDiagramTab *kl_diagram_tab_new(KlDocument *document, KlRunner *runner) {
  KlDiagramTab *self = g_object_new(KL_TYPE_DIAGRAM_TAB, NULL);
  self->drawing = kl_drawing_new(document, runner);
  self->live = kl_live_diagram_new(self->drawing);
  gtk_widget_set_visible(self->problem_button, kl_document_is_diagram(document));
  if (kl_document_is_diagram(document))
    g_menu_append(self->more_menu, _("Show as _XML"), "win.switch-view");
  kl_parts_listen(self->drawing, self, G_CALLBACK(on_scene_changed), "scene-changed", NULL);
  kl_parts_listen(self->drawing, self, G_CALLBACK(on_moved), "moved", NULL);
  kl_parts_listen(self->live, self, G_CALLBACK(on_live_changed), "changed", NULL);
  kl_parts_listen(self->canvas, self, G_CALLBACK(on_view_changed), "view-changed", NULL);
  kl_parts_listen(self, self, G_CALLBACK(on_mapping_changed), "map", "unmap", NULL);
  g_signal_connect_swapped(self->canvas, "paint", G_CALLBACK(on_paint), self);
  kl_diagram_tab_add_controllers(self);
  kl_diagram_tab_follow_path(self);
  kl_diagram_tab_follow_search(self);
  on_scene_changed(self);
  on_moved(self);
  return self;
}

static gboolean kl_diagram_tab_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(KL_DIAGRAM_TAB(widget)->canvas));
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  g_value_set_boolean(value, KL_DIAGRAM_TAB(object)->has_overview);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  KL_DIAGRAM_TAB(object)->has_overview = g_value_get_boolean(value);
}

static void kl_diagram_tab_dispose(GObject *object) {
  KlDiagramTab *self = KL_DIAGRAM_TAB(object);
  if (self->drawing != NULL) {
    g_signal_handlers_disconnect_by_data(self->drawing, self);
    g_signal_handlers_disconnect_by_data(self->live, self);
  }
  G_OBJECT_CLASS(kl_diagram_tab_parent_class)->dispose(object);
  g_clear_object(&self->live);
  g_clear_object(&self->drawing);
  g_clear_object(&self->added_menu);
  g_clear_pointer(&self->views, g_hash_table_unref);
}

static void kl_diagram_tab_class_init(KlDiagramTabClass *klass) {
  GObjectClass *object_class = G_OBJECT_CLASS(klass);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  object_class->get_property = get_property;
  object_class->set_property = set_property;
  object_class->dispose = kl_diagram_tab_dispose;
  widget_class->grab_focus = kl_diagram_tab_grab_focus;
  widget_class->focus = kl_focus_in_order;
  g_object_class_install_property(
      object_class, PROP_OVERVIEW,
      g_param_spec_boolean("overview", NULL, NULL, TRUE, G_PARAM_READWRITE));
  g_signal_new("activated", KL_TYPE_DIAGRAM_TAB, G_SIGNAL_RUN_LAST, 0,
               g_signal_accumulator_true_handled, NULL, NULL, G_TYPE_BOOLEAN, 1, G_TYPE_POINTER);
  gtk_widget_class_install_property_action(widget_class, "diagram.overview", "overview");
  gtk_widget_class_install_action(widget_class, "diagram.zoom", "i", on_zoom);
  gtk_widget_class_install_action(widget_class, "diagram.fit", NULL, on_zoom);
  kl_diagram_tab_install_path_actions(widget_class);
  kl_diagram_tab_install_debug_actions(widget_class);
  g_type_ensure(KL_TYPE_CANVAS);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/diagram/kl-diagram-tab.ui");
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, canvas);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, tools);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, body);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, path);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, note);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, zoom);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, units);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, problem);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, problem_button);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, more_menu);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, search_bar);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, search);
  gtk_widget_class_bind_template_child(widget_class, KlDiagramTab, matches);
}

static void kl_diagram_tab_init(KlDiagramTab *self) {
  self->has_overview = true;
  gtk_widget_init_template(GTK_WIDGET(self));
  g_object_bind_property(self, "overview", self->canvas, "overview", G_BINDING_SYNC_CREATE);
  self->added_menu = g_menu_new();
  self->views = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}
