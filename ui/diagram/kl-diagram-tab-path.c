/* Moving among a file's diagrams and their instances. */
#include "ui/diagram/kl-diagram-tab-private.h"

#include "ui/model/kl-display.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { MOST_INSTANCES = 40 };

/* It may be in another file. */
static void show_unit(KlDiagramTab *self, const KlUnit *unit, const KlFbdElement *element) {
  g_autofree char *name = g_strdup(unit->name.text);
  uint64_t id = element != NULL ? element->id : 0;
  const char *path = kl_source_get_path(unit->origin.source);
  KlDocument *document = kl_drawing_get_document(self->drawing);
  if (g_str_equal(path, kl_document_get_path(document)) &&
      (unit->diagram != NULL || !kl_document_is_diagram(document)))
    kl_diagram_tab_show(self, name, element != NULL ? &id : NULL);
  else
    gtk_widget_activate_action(GTK_WIDGET(self), "win.show-unit", "(^aysmt)", path, name,
                               element != NULL, id);
}

bool kl_diagram_tab_enter(KlDiagramTab *self, const KlSceneShape *shape) {
  if (shape == NULL || shape->kind != KL_SHAPE_BLOCK || shape->callee == NULL)
    return false;
  show_unit(self, shape->callee, NULL);
  return true;
}

static const KlFbdInstance *get_instance(KlDiagramTab *self) {
  const KlUnit *unit = kl_diagram_tab_get_scene(self)->unit;
  return unit != NULL ? unit->diagram : NULL;
}

static void go_up(KlDiagramTab *self, guint levels) {
  const KlFbdInstance *inner = get_instance(self);
  for (; levels > 1 && inner != NULL; levels--)
    inner = inner->parent;
  if (inner != NULL && inner->parent != NULL)
    show_unit(self, inner->parent->unit, inner->block);
}

static void on_up(GtkWidget *widget, const char *action, GVariant *parameter) {
  go_up(KL_DIAGRAM_TAB(widget), 1);
}

static void on_enter(GtkWidget *widget, const char *action, GVariant *parameter) {
  KlDiagramTab *self = KL_DIAGRAM_TAB(widget);
  kl_diagram_tab_enter(self, kl_diagram_tab_get_target(self).shape);
}

static void on_show(GtkWidget *widget, const char *action, GVariant *name) {
  KlDiagramTab *self = KL_DIAGRAM_TAB(widget);
  const char *text = g_variant_get_string(name, NULL);
  const KlFbdFile *file = kl_diagram_tab_get_scene(self)->file;
  const KlDiagram *diagram = file != NULL ? kl_fbd_file_find(file, text) : NULL;
  if (diagram != NULL && g_str_equal(diagram->language, "ST")) {
    gtk_widget_activate_action(widget, "win.show-unit", "(^aysmt)",
                               kl_source_get_path(file->source), text, FALSE, (uint64_t)0);
    return;
  }
  kl_diagram_tab_show(self, text, NULL);
  gtk_widget_grab_focus(widget);
}

void kl_diagram_tab_install_path_actions(GtkWidgetClass *widget_class) {
  gtk_widget_class_install_action(widget_class, "diagram.up", NULL, on_up);
  gtk_widget_class_install_action(widget_class, "diagram.enter", NULL, on_enter);
  gtk_widget_class_install_action(widget_class, "diagram.show", "s", on_show);
}

/* The breadcrumb */

static void add_crumbs(GString *out, const KlFbdInstance *instance, guint level) {
  const char *name = instance->diagram->name;
  if (instance->parent != NULL) {
    add_crumbs(out, instance->parent, level + 1);
    g_string_append(out, " › ");
    name = instance->parent->nodes[instance->block->index].name;
  }
  if (level > 0)
    kl_display_append_markup(out, "<a href='%u'>%s</a>", level, name);
  else if (instance->parent != NULL)
    kl_display_append_markup(out, "<b>%s</b> (%s)", name, instance->diagram->name);
  else
    kl_display_append_markup(out, "<b>%s</b>", name);
}

static void show_path(KlDiagramTab *self) {
  const KlScene *scene = kl_diagram_tab_get_scene(self);
  const KlFbdInstance *instance = get_instance(self);
  g_autoptr(GString) markup = g_string_new(NULL);
  if (instance != NULL)
    add_crumbs(markup, instance, 0);
  else if (scene->title != NULL)
    kl_display_append_markup(markup, "<b>%s</b>", scene->title);
  gtk_label_set_markup(self->path, markup->str);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "diagram.up",
                                instance != NULL && instance->parent != NULL);
}

static void climb(gpointer data) {
  KlDiagramTab *self = data;
  if (self->drawing != NULL && gtk_widget_grab_focus(GTK_WIDGET(self)))
    go_up(self, self->levels_to_climb);
  g_object_unref(self);
}

/* The label goes on using its link, so it must not change yet. */
static gboolean on_crumb_clicked(KlDiagramTab *self, const char *levels) {
  self->levels_to_climb = (guint)g_ascii_strtoull(levels, NULL, 10);
  g_idle_add_once(climb, g_object_ref(self));
  return TRUE;
}

/* The list */

static void add_item(GMenu *menu, const char *name) {
  g_autoptr(GString) label = g_string_new(name);
  g_string_replace(label, "_", "__", 0);
  g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
  g_menu_item_set_action_and_target(item, "diagram.show", "s", name);
  g_menu_append_item(menu, item);
}

static void fill_list(GtkMenuButton *button, gpointer data) {
  KlDiagramTab *self = data;
  const KlScene *scene = kl_diagram_tab_get_scene(self);
  g_autoptr(GPtrArray) units = kl_drawing_list_units(self->drawing);
  g_autoptr(GMenu) menu = g_menu_new();
  g_autoptr(GMenu) instances = g_menu_new();
  guint count = 0;
  for (uint32_t i = 0; scene->file != NULL && i < scene->file->diagram_count; i++)
    add_item(menu, scene->file->diagrams[i].name);
  for (guint i = 0; i < units->len; i++) {
    const KlUnit *unit = units->pdata[i];
    if (unit->diagram == NULL && scene->file == NULL)
      add_item(menu, unit->name.text);
    else if (unit->diagram != NULL && unit->is_copy && scene->diagram != NULL &&
             g_str_equal(unit->diagram->diagram->name, scene->diagram->name) &&
             count++ < MOST_INSTANCES)
      add_item(instances, unit->name.text);
  }
  if (count > 0)
    g_menu_append_section(menu, _("Instances of this diagram"), G_MENU_MODEL(instances));
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

void kl_diagram_tab_follow_path(KlDiagramTab *self) {
  gtk_menu_button_set_create_popup_func(self->units, fill_list, self, NULL);
  g_signal_connect_swapped(self->path, "activate-link", G_CALLBACK(on_crumb_clicked), self);
  kl_parts_listen(self->drawing, self, G_CALLBACK(show_path), "scene-changed", NULL);
  show_path(self);
}
