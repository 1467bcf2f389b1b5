/* The debugger's commands on what is selected in a diagram. */
#include "ui/diagram/kl-diagram-tab-private.h"

#include "engine/base/error.h"
#include "ui/diagram/kl-diagram-tip.h"
#include "ui/panels/kl-break-popover.h"
#include "ui/panels/kl-variable-popover.h"

#include <glib/gi18n-lib.h>

static KlRunner *get_runner(KlDiagramTab *self) { return kl_drawing_get_runner(self->drawing); }
static KlBreakList *get_breaks(KlDiagramTab *self) {
  return kl_runner_get_breaks(get_runner(self));
}

/* Variables and statements are known only once the latest edits are compiled. */
static KlHit get_compiled_target(KlDiagramTab *self) {
  kl_drawing_catch_up(self->drawing);
  kl_workspace_catch_up(kl_runner_get_workspace(get_runner(self)));
  return kl_diagram_tab_get_target(self);
}

/* Variables */

char *kl_diagram_tab_dup_variable(KlDiagramTab *self, GError **error) {
  KlHit hit = get_compiled_target(self);
  const KlVariable *variable = kl_diagram_tip_find_variable(self->drawing, hit);
  if (variable != NULL)
    return kl_variable_format_name(variable);
  g_set_error_literal(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                      hit.shape != NULL || hit.wire != NULL
                          ? _("No variable holds this value")
                          : _("Select a wire, a pin or a box first"));
  return NULL;
}

bool kl_diagram_tab_inspect(KlDiagramTab *self, GError **error) {
  g_autofree char *name = kl_diagram_tab_dup_variable(self, error);
  GdkRectangle area = kl_diagram_tab_locate_target(self);
  return name != NULL &&
         kl_variable_popover_open(GTK_WIDGET(self->canvas), &area,
                                  kl_runner_get_run_model(get_runner(self)), name, error);
}

const KlEntry *kl_diagram_tab_find_function(KlDiagramTab *self) {
  return kl_diagram_tip_find_function(self->drawing, kl_diagram_tab_get_target(self).shape);
}

/* Breakpoints */

typedef struct {
  KlBreakpoint place; /* an element in all instances, or a line; valid while the scene is */
  KlBreak *item;      /* the breakpoint that is there, or NULL */
} Stop;

static bool find_stop(KlDiagramTab *self, Stop *stop, GError **error) {
  const KlSceneShape *shape = get_compiled_target(self).shape;
  *stop = (Stop){ .place.path = kl_document_get_path(kl_drawing_get_document(self->drawing)),
                  .item = shape != NULL ? kl_live_diagram_find_break(self->live, shape) : NULL };
  if (shape == NULL || (shape->statement.source == NULL && stop->item == NULL)) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                        shape == NULL ? _("Select a block first")
                                      : _("Nothing runs here to stop at"));
    return false;
  }
  if (shape->element == NULL) {
    stop->place.line = kl_origin_get_start(shape->statement).line;
    return true;
  }
  stop->place.diagram = kl_diagram_tab_get_scene(self)->diagram->name;
  stop->place.element = shape->element->id;
  return true;
}

bool kl_diagram_tab_toggle_breakpoint(KlDiagramTab *self, GError **error) {
  Stop stop;
  if (!find_stop(self, &stop, error))
    return false;
  if (stop.item == NULL)
    return kl_break_list_put(get_breaks(self), NULL, &stop.place, error) != NULL;
  kl_break_list_remove(get_breaks(self), stop.item);
  return true;
}

bool kl_diagram_tab_edit_breakpoint(KlDiagramTab *self, GError **error) {
  Stop stop;
  if (!find_stop(self, &stop, error))
    return false;
  GdkRectangle area = kl_diagram_tab_locate_target(self);
  if (stop.item != NULL)
    kl_break_popover_edit(GTK_WIDGET(self->canvas), &area, get_breaks(self), stop.item);
  else
    kl_break_popover_add(GTK_WIDGET(self->canvas), &area, get_breaks(self), &stop.place);
  return true;
}

bool kl_diagram_tab_run_to_selection(KlDiagramTab *self, GError **error) {
  Stop stop;
  if (!find_stop(self, &stop, error))
    return false;
  if (stop.place.diagram == NULL)
    return kl_runner_run_to(get_runner(self), kl_drawing_get_document(self->drawing),
                            stop.place.line, error);
  g_autofree char *instance = g_strdup(kl_diagram_tab_get_scene(self)->title);
  stop.place.diagram = instance;
  return kl_runner_run_to_element(get_runner(self), &stop.place, error);
}

static bool is_of_one_instance(const KlBreak *item) {
  return item != NULL && item->settings.diagram != NULL &&
         strchr(item->settings.diagram, '.') != NULL;
}

/* Between this instance and all of them. The breakpoint keeps its other settings. */
static void on_switch_scope(GtkWidget *widget, const char *action, GVariant *parameter) {
  KlDiagramTab *self = KL_DIAGRAM_TAB(widget);
  Stop stop;
  if (!find_stop(self, &stop, NULL))
    return;
  KlBreakpoint settings = stop.item != NULL ? stop.item->settings : stop.place;
  settings.path = stop.place.path;
  settings.element = stop.place.element;
  settings.diagram =
      is_of_one_instance(stop.item) ? stop.place.diagram : kl_diagram_tab_get_scene(self)->title;
  if (kl_break_list_put(get_breaks(self), stop.item, &settings, NULL) == NULL)
    gtk_widget_error_bell(widget);
}

void kl_diagram_tab_install_debug_actions(GtkWidgetClass *widget_class) {
  gtk_widget_class_install_action(widget_class, "diagram.switch-scope", NULL, on_switch_scope);
}

/* The menu */

static void add_variable_section(GMenu *menu, const char *name) {
  g_autoptr(GMenu) section = g_menu_new();
  g_menu_append(section, _("_Set, Force and More…"), "win.inspect");
  g_menu_append(section, _("_Watch This Value"), "win.watch");
  g_menu_append(section, _("P_lot This Value"), "win.plot");
  g_menu_append(section, _("Wh_y Is This Value So?"), "win.why-here");
  g_autoptr(GMenuItem) item = g_menu_item_new(_("Break When It C_hanges"), NULL);
  g_menu_item_set_action_and_target(item, "win.break-on-change", "s", name);
  g_menu_append_item(section, item);
  g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
}

static void add_stop_section(KlDiagramTab *self, GMenu *menu, const Stop *stop) {
  const KlUnit *unit = kl_diagram_tab_get_scene(self)->unit;
  g_autoptr(GMenu) section = g_menu_new();
  g_menu_append(section, _("Toggle _Breakpoint"), "win.toggle-breakpoint");
  if (unit != NULL && unit->is_copy)
    g_menu_append(section,
                  is_of_one_instance(stop->item) ? _("Break in All _Instances")
                                                 : _("Break Only in This _Instance"),
                  "diagram.switch-scope");
  g_menu_append(section, _("Breakpoint’s Co_ndition…"), "win.edit-breakpoint");
  g_menu_append(section, _("_Run to This Block"), "win.run-to-cursor");
  g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
}

/* A block's own menu is about running it; its values are on its pins and wires. */
void kl_diagram_tab_add_debug_menu(KlDiagramTab *self, GMenu *menu) {
  g_autofree char *name = kl_diagram_tab_dup_variable(self, NULL);
  KlHit hit = kl_diagram_tab_get_target(self);
  Stop stop;
  if (name != NULL && (hit.shape == NULL || hit.pin != NULL || hit.shape->kind > KL_SHAPE_TEXT))
    add_variable_section(menu, name);
  if (hit.pin == NULL && find_stop(self, &stop, NULL))
    add_stop_section(self, menu, &stop);
}
