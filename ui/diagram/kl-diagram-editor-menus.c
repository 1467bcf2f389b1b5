/* The commands as the actions draw.*, and their keys, menus and buttons. */
#include "ui/diagram/kl-diagram-editor-commands.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

static void on_activated(GObject *action, GVariant *parameter, KlDiagramEditor *self) {
  kl_diagram_editor_give(self, g_object_get_data(action, "kl-command"));
}

/* Unlike an action, a key that cannot act says why. */
static gboolean on_key(GtkWidget *widget, GVariant *index, void *self) {
  kl_diagram_editor_give(self, &kl_draw_commands[g_variant_get_uint32(index)]);
  return TRUE;
}

static GtkEventController *make_shortcuts(KlDiagramEditor *self, bool is_for_tab) {
  GtkEventController *controller = gtk_shortcut_controller_new();
  for (guint i = 0; i < kl_draw_command_count; i++) {
    const KlDrawCommand *command = &kl_draw_commands[i];
    bool is_wide = command->menu == NO_MENU || command->need == A_PAST || command->need == A_FUTURE;
    if (command->keys == NULL || is_wide != is_for_tab)
      continue;
    GtkShortcut *shortcut = gtk_shortcut_new(gtk_shortcut_trigger_parse_string(command->keys),
                                             gtk_callback_action_new(on_key, self, NULL));
    gtk_shortcut_set_arguments(shortcut, g_variant_new_uint32(i));
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(controller), shortcut);
  }
  return controller;
}

static GMenuModel *make_section(KlDrawMenu menu) {
  GMenu *section = g_menu_new();
  for (const KlDrawCommand *command = kl_draw_commands;
       command < kl_draw_commands + kl_draw_command_count; command++) {
    if (command->menu != menu)
      continue;
    g_autofree char *action = g_strconcat("draw.", command->name, NULL);
    g_autoptr(GMenuItem) item = g_menu_item_new(_(command->label), action);
    if (command->keys != NULL)
      g_menu_item_set_attribute_value(
          item, "accel",
          g_variant_new_take_string(g_strndup(command->keys, strcspn(command->keys, "|"))));
    if (menu == MAIN)
      g_menu_item_set_attribute(item, "hidden-when", "s", "action-disabled");
    g_menu_append_item(section, item);
  }
  return G_MENU_MODEL(section);
}

static void add_menus(KlDiagramEditor *self) {
  static const char *const titles[MENU_COUNT] = {
    [EDIT] = N_("Edit"),
    [BLOCK] = N_("Pins and Order"),
    [ARRANGE] = N_("Arrange"),
  };
  g_autoptr(GMenu) submenus = g_menu_new();
  g_autoptr(GMenu) all = g_menu_new();
  for (KlDrawMenu menu = 0; menu < MENU_COUNT; menu++) {
    g_autoptr(GMenuModel) section = make_section(menu);
    if (titles[menu] != NULL)
      g_menu_append_submenu(submenus, _(titles[menu]), section);
    else if (menu == DIAGRAMS)
      g_menu_append_section(all, NULL, section);
    else
      kl_diagram_tab_add_menu_section(self->tab, section);
  }
  kl_diagram_tab_add_menu_section(self->tab, G_MENU_MODEL(submenus));
  g_menu_append_section(all, NULL, G_MENU_MODEL(submenus));
  GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "document-edit-symbolic",
                                   "menu-model", all, "has-frame", FALSE, NULL);
  kl_parts_describe(button, _("Edit the Diagram"));
  kl_diagram_tab_add_tool(self->tab, button);
}

static GtkWidget *add_button(KlDiagramEditor *self, GType type, const char *icon, const char *tip) {
  GtkWidget *button =
      g_object_new(type, "icon-name", icon, "has-frame", FALSE, "focus-on-click", FALSE, NULL);
  kl_parts_describe(button, tip);
  kl_diagram_tab_add_tool(self->tab, button);
  return button;
}

static void add_toggle(KlDiagramEditor *self, void *panel, const char *icon, const char *tip) {
  g_object_bind_property(panel, "visible", add_button(self, GTK_TYPE_TOGGLE_BUTTON, icon, tip),
                         "active", G_BINDING_SYNC_CREATE | G_BINDING_BIDIRECTIONAL);
}

void kl_diagram_editor_add_commands(KlDiagramEditor *self) {
  self->actions = g_simple_action_group_new();
  for (size_t i = 0; i < kl_draw_command_count; i++) {
    g_autoptr(GSimpleAction) action = g_simple_action_new(kl_draw_commands[i].name, NULL);
    g_object_set_data(G_OBJECT(action), "kl-command", (gpointer)&kl_draw_commands[i]);
    g_signal_connect_object(action, "activate", G_CALLBACK(on_activated), self, 0);
    g_action_map_add_action(G_ACTION_MAP(self->actions), G_ACTION(action));
  }
  gtk_widget_insert_action_group(GTK_WIDGET(self->tab), "draw", G_ACTION_GROUP(self->actions));
  gtk_widget_add_controller(GTK_WIDGET(self->canvas), make_shortcuts(self, false));
  gtk_widget_add_controller(GTK_WIDGET(self->tab), make_shortcuts(self, true));
  add_toggle(self, self->palette, "view-grid-symbolic", _("Palette (Alt+P)"));
  add_toggle(self, self->variables, "x-office-spreadsheet-symbolic",
             _("The Diagram’s Variables (Alt+V)"));
  g_object_set(add_button(self, GTK_TYPE_BUTTON, "edit-undo-symbolic", _("Undo")), "action-name",
               "draw.undo", NULL);
  g_object_set(add_button(self, GTK_TYPE_BUTTON, "edit-redo-symbolic", _("Redo")), "action-name",
               "draw.redo", NULL);
  add_menus(self);
}
