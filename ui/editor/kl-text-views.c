#include "ui/editor/kl-text-views.h"

#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

typedef enum { MODE_TEXT, MODE_BOTH, MODE_DIAGRAM, MODE_COUNT } Mode;

struct _KlTextViews {
  GtkBox parent_instance;
  GtkToggleButton *buttons[MODE_COUNT];
  GtkPaned *paned;
  KlSourceView *view;
  KlRunner *runner;
  KlDiagramTab *diagram; /* NULL while only the text shows, so that it costs nothing */
  bool is_linking, has_edits;
};

G_DEFINE_FINAL_TYPE(KlTextViews, kl_text_views, GTK_TYPE_BOX)

static bool is_in(KlTextViews *self, Mode mode) {
  return gtk_toggle_button_get_active(self->buttons[mode]);
}
static void set_mode(KlTextViews *self, Mode mode) {
  gtk_toggle_button_set_active(self->buttons[mode], TRUE);
}

static KlDocument *get_document(KlTextViews *self) {
  return KL_DOCUMENT(gtk_text_view_get_buffer(GTK_TEXT_VIEW(self->view)));
}

KlDiagramTab *kl_text_views_get_active_diagram(KlTextViews *self) {
  GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
  GtkWidget *focus = root != NULL ? gtk_root_get_focus(root) : NULL;
  bool has_focus = self->diagram != NULL && focus != NULL &&
                   gtk_widget_is_ancestor(focus, GTK_WIDGET(self->diagram));
  return has_focus || is_in(self, MODE_DIAGRAM) ? self->diagram : NULL;
}

void kl_text_views_switch(KlTextViews *self) {
  set_mode(self, is_in(self, MODE_TEXT) ? MODE_DIAGRAM : MODE_TEXT);
}

void kl_text_views_show_text(KlTextViews *self) {
  if (is_in(self, MODE_DIAGRAM))
    set_mode(self, MODE_TEXT);
}

/* The links */

static void follow_cursor(KlTextViews *self) {
  if (self->diagram == NULL || self->is_linking)
    return;
  GtkTextIter cursor = kl_document_get_cursor(get_document(self));
  self->is_linking = true;
  kl_diagram_tab_go_to(self->diagram, (KlPosition){ .line = gtk_text_iter_get_line(&cursor) + 1 });
  self->is_linking = false;
}

static void place_cursor(KlTextViews *self, KlOrigin origin) {
  if (self->is_linking || origin.source == NULL ||
      kl_drawing_is_behind(kl_diagram_tab_get_drawing(self->diagram)))
    return;
  GtkTextIter iter = kl_document_get_iter(get_document(self), kl_origin_get_start(origin));
  self->is_linking = true;
  gtk_text_buffer_place_cursor(GTK_TEXT_BUFFER(get_document(self)), &iter);
  kl_source_view_reveal_cursor(self->view);
  self->is_linking = false;
}

static void follow_selection(KlTextViews *self) {
  KlDrawing *drawing = kl_diagram_tab_get_drawing(self->diagram);
  const KlWire *wire = kl_drawing_get_selected_wire(drawing);
  const KlSceneShape *shape =
      wire != NULL ? wire->to->shape : kl_drawing_get_selected_shape(drawing);
  if (shape != NULL)
    place_cursor(self, shape->origin);
}

static void follow_unit(KlTextViews *self) {
  const KlUnit *unit = kl_drawing_get_scene(kl_diagram_tab_get_drawing(self->diagram))->unit;
  if (unit != NULL)
    place_cursor(self, unit->origin);
}

/* Shapes have other ids after an edit. Without one, the selection and the view are left alone. */
static void on_built(KlTextViews *self) {
  if (self->has_edits)
    follow_cursor(self);
  self->has_edits = false;
}

static void on_edited(KlTextViews *self) { self->has_edits = true; }

static gboolean on_activated(KlTextViews *self, const KlHit *hit) {
  if (hit->shape == NULL)
    return FALSE;
  kl_text_views_show_text(self);
  kl_source_view_reveal_cursor(self->view);
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
  return TRUE;
}

/* The modes */

static void add_diagram(KlTextViews *self) {
  kl_workspace_catch_up(kl_runner_get_workspace(self->runner));
  self->diagram = kl_diagram_tab_new(get_document(self), self->runner);
  KlDrawing *drawing = kl_diagram_tab_get_drawing(self->diagram);
  kl_parts_listen(drawing, self, G_CALLBACK(follow_selection), "selection-changed", NULL);
  kl_parts_listen(drawing, self, G_CALLBACK(follow_unit), "moved", NULL);
  g_signal_connect_swapped(self->diagram, "activated", G_CALLBACK(on_activated), self);
  gtk_paned_set_end_child(self->paned, GTK_WIDGET(self->diagram));
  gtk_paned_set_position(self->paned, gtk_widget_get_width(GTK_WIDGET(self->paned)) * 2 / 5);
  follow_cursor(self);
}

/* It may be in the middle of the click that has sent it away. */
static void remove_diagram(KlTextViews *self) {
  g_signal_handlers_disconnect_by_data(kl_diagram_tab_get_drawing(self->diagram), self);
  g_idle_add_once(g_object_unref, g_object_ref(g_steal_pointer(&self->diagram)));
  gtk_paned_set_end_child(self->paned, NULL);
}

static void on_toggled(KlTextViews *self, GtkToggleButton *button) {
  if (!gtk_toggle_button_get_active(button))
    return;
  GtkWidget *text = gtk_paned_get_start_child(self->paned);
  if (!is_in(self, MODE_TEXT) && self->diagram == NULL)
    add_diagram(self);
  gtk_widget_show(text);
  gtk_widget_grab_focus(is_in(self, MODE_DIAGRAM) ? GTK_WIDGET(self->diagram)
                                                  : GTK_WIDGET(self->view));
  if (is_in(self, MODE_DIAGRAM))
    gtk_widget_hide(text);
  else
    kl_source_view_reveal_cursor(self->view);
  if (is_in(self, MODE_TEXT) && self->diagram != NULL)
    remove_diagram(self);
}

void kl_text_views_attach(KlTextViews *self, GtkPaned *paned, KlSourceView *view,
                          KlRunner *runner) {
  self->paned = paned;
  self->view = view;
  self->runner = runner;
  KlDocument *document = get_document(self);
  gtk_widget_set_visible(GTK_WIDGET(self), kl_document_get_program_language(document) != NULL &&
                                               !kl_document_is_diagram(document));
  kl_parts_listen(document, self, G_CALLBACK(follow_cursor), "cursor-moved", NULL);
  kl_parts_listen(document, self, G_CALLBACK(on_edited), "changed", NULL);
  g_signal_connect_object(kl_runner_get_workspace(runner), "built", G_CALLBACK(on_built), self,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void kl_text_views_class_init(KlTextViewsClass *klass) {}

static void kl_text_views_init(KlTextViews *self) {
  static const char *const labels[MODE_COUNT] = { N_("Text"), N_("Both"), N_("Diagram") };
  gtk_widget_add_css_class(GTK_WIDGET(self), "text-views");
  gtk_box_set_spacing(GTK_BOX(self), 2);
  for (Mode mode = 0; mode < MODE_COUNT; mode++) {
    self->buttons[mode] =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", _(labels[mode]), "has-frame", FALSE,
                     "focus-on-click", FALSE, "active", mode == MODE_TEXT, "group",
                     mode != MODE_TEXT ? self->buttons[MODE_TEXT] : NULL, "tooltip-text",
                     mode == MODE_BOTH ? _("Text and Diagram Side by Side")
                                       : _("Text or Diagram (Ctrl+Shift+D)"),
                     NULL);
    g_signal_connect_swapped(self->buttons[mode], "toggled", G_CALLBACK(on_toggled), self);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->buttons[mode]));
  }
}
