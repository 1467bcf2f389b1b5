/* The window's actions on breakpoints, variables and forces. */
#include "ui/model/kl-symbol.h"
#include "ui/window/kl-window-private.h"

#include <glib/gi18n-lib.h>

/* Does whichever suits the selected tab. */
static void ask_tab(KlWindow *self, bool (*in_text)(KlEditor *editor, GError **error),
                    bool (*in_diagram)(KlDiagramTab *diagram, GError **error)) {
  KlTabs *tabs = kl_workbench_get_tabs(self->workbench);
  KlDiagramTab *diagram = kl_tabs_get_diagram(tabs);
  g_autoptr(GError) error = NULL;
  if (diagram != NULL ? !in_diagram(diagram, &error)
                      : !in_text(KL_EDITOR(kl_tabs_get_current(tabs)), &error))
    kl_workbench_toast(self->workbench, "%s", error->message);
}

static void toggle_breakpoint(KlWindow *self) {
  ask_tab(self, kl_editor_toggle_breakpoint, kl_diagram_tab_toggle_breakpoint);
}

static void edit_breakpoint(KlWindow *self) {
  ask_tab(self, kl_editor_edit_breakpoint, kl_diagram_tab_edit_breakpoint);
}

static void inspect(KlWindow *self) { ask_tab(self, kl_editor_inspect, kl_diagram_tab_inspect); }

static void run_to_cursor(KlWindow *self) {
  ask_tab(self, kl_editor_run_to_cursor, kl_diagram_tab_run_to_selection);
}

static void go_to_definition(KlWindow *self) {
  KlWorkspace *workspace = kl_runner_get_workspace(self->runner);
  KlDocument *document = kl_tabs_get_document(kl_workbench_get_tabs(self->workbench));
  kl_workspace_catch_up(workspace);
  GtkTextIter cursor = kl_document_get_cursor(document);
  g_autoptr(KlSymbol) symbol =
      kl_document_is_diagram(document) ? NULL : kl_symbols_find_at(workspace, document, &cursor);
  if (symbol != NULL && symbol->file != NULL)
    kl_workbench_edit(self->workbench, symbol->file, symbol->position);
  else
    kl_workbench_toast(self->workbench, "%s",
                       _("Put the cursor on a name that the project declares"));
}

const KlWindowAction kl_window_debug_actions[] = {
  { "go-to-definition", go_to_definition, KL_NEEDS_PROGRAM_EDITOR | KL_NEEDS_ANALYSIS },
  { "toggle-breakpoint", toggle_breakpoint, KL_NEEDS_PROGRAM_EDITOR | KL_NEEDS_ANALYSIS },
  { "edit-breakpoint", edit_breakpoint, KL_NEEDS_PROGRAM_EDITOR | KL_NEEDS_ANALYSIS },
  { "inspect", inspect, KL_NEEDS_PROGRAM_EDITOR | KL_NEEDS_ANALYSIS },
  { "run-to-cursor", run_to_cursor,
    KL_NEEDS_PROGRAM_EDITOR | KL_NEEDS_WAY_ON | KL_NEEDS_CONSENT | KL_NEEDS_BUILD_TO_START },
  { 0 },
};

static void on_break_on_change(GSimpleAction *action, GVariant *parameter, void *data) {
  KlWindow *self = data;
  KlBreakList *list = kl_runner_get_breaks(self->runner);
  KlBreakpoint settings = { .kind = KL_BREAK_ON_CHANGE,
                            .name = g_variant_get_string(parameter, NULL) };
  KlBreak *item = kl_break_list_find_change(list, settings.name);
  g_autoptr(GError) error = NULL;
  if (item != NULL)
    kl_break_list_set_enabled(list, item, true);
  else if (kl_break_list_put(list, NULL, &settings, &error) == NULL)
    kl_workbench_toast(self->workbench, "%s", error->message);
  kl_workbench_show_debug_page(self->workbench, "breakpoints");
}

static void on_forces_ended(KlWindow *self, guint count) {
  kl_workbench_toast(self->workbench,
                     g_dngettext(GETTEXT_PACKAGE, "%u force ended with the run",
                                 "%u forces ended with the run", count),
                     count);
}

void kl_window_bind_debugger(KlWindow *self) {
  static const GActionEntry with_name = { .name = "break-on-change",
                                          .activate = on_break_on_change,
                                          .parameter_type = "s" };
  GActionMap *actions = G_ACTION_MAP(self);
  g_action_map_remove_action(actions, "show-values");
  g_action_map_remove_action(actions, with_name.name);
  g_signal_handlers_disconnect_by_func(self->force_button, on_forces_ended, self);
  kl_force_button_set_model(self->force_button,
                            self->runner != NULL ? kl_runner_get_run_model(self->runner) : NULL);
  if (self->runner == NULL)
    return;
  g_autoptr(GPropertyAction) show_values =
      g_property_action_new("show-values", kl_runner_get_live_text(self->runner), "shown");
  g_action_map_add_action(actions, G_ACTION(show_values));
  g_action_map_add_action_entries(actions, &with_name, 1, self);
  g_signal_connect_swapped(self->force_button, "ended", G_CALLBACK(on_forces_ended), self);
}
