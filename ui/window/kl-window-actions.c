#include "ui/window/kl-window-private.h"

#include "engine/project/examples.h"
#include "ui/bench/kl-bench-window.h"
#include "ui/desk/kl-desk-window.h"
#include "ui/dialogs/kl-dialogs.h"
#include "ui/mimic-editor/kl-mimic-tab.h"
#include "ui/model/kl-symbol.h"
#include "ui/operator/kl-operator-window.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/window/kl-saving.h"
#include "ui/window/kl-table-files.h"

#include <glib/gi18n-lib.h>

static const char *const area_actions[KL_AREA_COUNT] = {
  [KL_AREA_SIDEBAR] = "show-sidebar",
  [KL_AREA_BOTTOM] = "show-bottom",
  [KL_AREA_IO] = "show-io",
};

static KlWorkspace *get_workspace(KlWindow *self) { return kl_runner_get_workspace(self->runner); }

static KlRunModel *get_run(KlWindow *self) { return kl_runner_get_run_model(self->runner); }
static KlTabs *get_tabs(KlWindow *self) { return kl_workbench_get_tabs(self->workbench); }
static KlEditor *get_editor(KlWindow *self) {
  return KL_EDITOR(kl_tabs_get_current(get_tabs(self)));
}
static KlDiagramTab *get_diagram(KlWindow *self) { return kl_tabs_get_diagram(get_tabs(self)); }
static KlDocument *get_document(KlWindow *self) { return kl_tabs_get_document(get_tabs(self)); }

/* Projects */

static void open_chosen(GtkWindow *window, const char *path) {
  kl_window_open(KL_WINDOW(window), path);
}

static void open_file(KlWindow *self) {
  kl_dialog_choose_path(GTK_WINDOW(self), GTK_FILE_CHOOSER_ACTION_OPEN, _("Open File"), NULL,
                        open_chosen);
}

static void open_folder(KlWindow *self) {
  kl_dialog_choose_path(GTK_WINDOW(self), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _("Open Project"),
                        NULL, open_chosen);
}

static void create_in(GtkWindow *window, const char *folder, const KlLanguage *language) {
  g_autoptr(GError) error = NULL;
  if (kl_project_create(folder, language, &error))
    open_chosen(window, folder);
  else
    kl_dialog_tell(window, _("Could Not Create the Project"), error->message);
}

static void create_chosen(GtkWindow *window, const char *folder) {
  kl_dialog_ask_language(window, folder, create_in);
}

static void new_project(KlWindow *self) {
  kl_dialog_choose_path(GTK_WINDOW(self), GTK_FILE_CHOOSER_ACTION_SAVE, _("New Project"),
                        _("new-project"), create_chosen);
}

static void close_project(KlWindow *self) { kl_window_open(self, NULL); }

static void on_open_path(GSimpleAction *action, GVariant *path, void *self) {
  kl_window_open(self, g_variant_get_bytestring(path));
}

static void on_open_example(GSimpleAction *action, GVariant *folder, void *self) {
  g_autoptr(GError) error = NULL;
  g_autofree char *copy = kl_examples_copy(g_variant_get_bytestring(folder), &error);
  if (copy != NULL)
    kl_window_open(self, copy);
  else
    kl_dialog_tell(self, _("Could Not Copy the Example"), error->message);
}

static void add_named(GtkWindow *window, const char *name, const KlLanguage *language) {
  KlWindow *self = KL_WINDOW(window);
  g_autoptr(GError) error = NULL;
  g_autofree char *path = kl_workspace_add_program(get_workspace(self), name, language, &error);
  if (path != NULL)
    kl_workbench_edit(self->workbench, path, (KlPosition){ 0 });
  else
    kl_dialog_tell(window, _("Could Not Add the Program"), error->message);
}

static void add_program(KlWindow *self) {
  KlDocument *document = get_document(self);
  kl_dialog_ask_program(GTK_WINDOW(self),
                        document != NULL ? kl_document_get_program_language(document) : NULL,
                        add_named);
}

/* Documents */

static void save(KlWindow *self) {
  g_autoptr(GPtrArray) documents = g_ptr_array_new_with_free_func(g_object_unref);
  if (kl_document_is_modified(get_document(self)) ||
      !g_file_test(kl_document_get_path(get_document(self)), G_FILE_TEST_EXISTS))
    g_ptr_array_add(documents, g_object_ref(get_document(self)));
  kl_saving_save(GTK_WINDOW(self), documents, NULL, NULL);
}

static void save_all(KlWindow *self) {
  g_autoptr(GPtrArray) documents = kl_workspace_list_modified(get_workspace(self));
  kl_saving_save(GTK_WINDOW(self), documents, NULL, NULL);
}

static void save_copy_chosen(GtkWindow *window, const char *path) {
  /* A breakpoint may have selected another tab while the user chose. */
  KlDocument *document = g_object_get_data(G_OBJECT(window), "kl-copied");
  g_autoptr(GError) error = NULL;
  if (!kl_document_save_copy(document, path, &error))
    kl_dialog_tell(window, _("Could Not Save"), error->message);
}

static void save_copy(KlWindow *self) {
  g_object_set_data_full(G_OBJECT(self), "kl-copied", g_object_ref(get_document(self)),
                         g_object_unref);
  kl_dialog_choose_path(GTK_WINDOW(self), GTK_FILE_CHOOSER_ACTION_SAVE, _("Save a Copy"),
                        kl_document_get_name(get_document(self)), save_copy_chosen);
}

static void close_tab(KlWindow *self) { kl_tabs_close_current(get_tabs(self)); }

static void find(KlWindow *self) {
  /* A panel is searched in its text. */
  if (KL_IS_MIMIC_TAB(kl_tabs_get_current(get_tabs(self))))
    kl_window_switch_mimic_view(self);
  GtkWidget *tab = kl_tabs_get_current(get_tabs(self));
  if (KL_IS_TABLE_TAB(tab))
    kl_table_tab_open_search(KL_TABLE_TAB(tab));
  else if (get_diagram(self) != NULL)
    kl_diagram_tab_open_search(get_diagram(self));
  else
    kl_editor_open_search(get_editor(self), false);
}

static void find_again(KlWindow *self, bool forward) {
  if (get_diagram(self) != NULL)
    kl_diagram_tab_find_again(get_diagram(self), forward);
  else
    kl_editor_find_again(get_editor(self), forward);
}

static void replace(KlWindow *self) { kl_editor_open_search(get_editor(self), true); }
static void find_next(KlWindow *self) { find_again(self, true); }
static void find_previous(KlWindow *self) { find_again(self, false); }
static void go_to_line(KlWindow *self) { kl_editor_ask_for_line(get_editor(self)); }

/* Variables */

static void add_table(KlWindow *self) {
  g_autoptr(GError) error = NULL;
  g_autofree char *path = kl_workspace_add_table(get_workspace(self), &error);
  if (path != NULL)
    kl_workbench_edit(self->workbench, path, (KlPosition){ 0 });
  else
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Start the Table"), error->message);
}

static KlSheet *get_sheet(KlWindow *self) {
  return kl_table_tab_get_sheet(KL_TABLE_TAB(kl_tabs_get_current(get_tabs(self))));
}

static void import_table(KlWindow *self) {
  kl_table_files_import(GTK_WINDOW(self), get_sheet(self));
}
static void export_table(KlWindow *self) {
  kl_table_files_export(GTK_WINDOW(self), get_sheet(self));
}

static void show_text(KlWindow *self) {
  gtk_widget_grab_focus(GTK_WIDGET(kl_tabs_show_text(get_tabs(self), get_document(self))));
}

/* Running */

void kl_window_tell_unsaved(KlWindow *self) {
  g_autoptr(GPtrArray) modified = kl_workspace_list_modified(get_workspace(self));
  for (guint i = 0; i < modified->len; i++) {
    if (!kl_workspace_builds_unsaved(get_workspace(self), modified->pdata[i]))
      kl_workbench_toast(self->workbench, _("The changes to “%s” take effect once it is saved"),
                         kl_document_get_name(modified->pdata[i]));
  }
}

static void report_start(KlWindow *self, bool has_started) {
  if (!has_started) {
    kl_workbench_show_problems(self->workbench);
    kl_workbench_toast(self->workbench, "%s", _("A program with errors cannot run"));
    return;
  }
  kl_workbench_show_events(self->workbench);
  kl_window_tell_unsaved(self);
}

static void resume(KlWindow *self, KlResume how) {
  bool was_started = kl_run_model_is_started(get_run(self));
  bool has_resumed = kl_runner_resume(self->runner, how);
  if (!was_started || !has_resumed)
    report_start(self, has_resumed);
}

static void run(KlWindow *self) { resume(self, KL_RESUME_RUN); }
static void run_cycle(KlWindow *self) { resume(self, KL_RESUME_CYCLE); }
static void step_over(KlWindow *self) { resume(self, KL_RESUME_STEP_OVER); }
static void step_into(KlWindow *self) { resume(self, KL_RESUME_STEP_INTO); }
static void step_out(KlWindow *self) { resume(self, KL_RESUME_STEP_OUT); }
static void pause_run(KlWindow *self) { kl_run_model_pause(get_run(self)); }
static void stop(KlWindow *self) { kl_runner_stop(self->runner); }
static void restart(KlWindow *self) { report_start(self, kl_runner_restart(self->runner)); }
static void clear_breakpoints(KlWindow *self) { kl_runner_clear_breakpoints(self->runner); }

char *kl_window_find_variable_at_cursor(KlWindow *self) {
  GtkWidget *tab = kl_tabs_get_current(get_tabs(self));
  if (get_diagram(self) != NULL)
    return kl_diagram_tab_dup_variable(get_diagram(self), NULL);
  return KL_IS_EDITOR(tab) ? kl_editor_dup_variable(KL_EDITOR(tab)) : NULL;
}

static void follow_name(KlWindow *self, bool (*add)(KlRunModel *, const char *, GError **),
                        KlArea area) {
  g_autoptr(GError) error = NULL;
  g_autofree char *name = get_diagram(self) != NULL
                              ? kl_diagram_tab_dup_variable(get_diagram(self), &error)
                              : kl_editor_dup_name(get_editor(self), &error);
  if (name == NULL || !add(get_run(self), name, &error))
    kl_workbench_toast(self->workbench, "%s", error->message);
  else if (area == KL_AREA_SIDEBAR)
    kl_workbench_show_debug_page(self->workbench, "watches");
  else
    gtk_widget_show(kl_workbench_get_area(self->workbench, area));
}

static void watch(KlWindow *self) { follow_name(self, kl_run_model_add_watch, KL_AREA_SIDEBAR); }
static void plot(KlWindow *self) { follow_name(self, kl_run_model_add_pen, KL_AREA_BOTTOM); }

/* The event log */

static void enlarge_log(KlWindow *self) {
  GtkToggleButton *button = kl_workbench_get_log_enlarger(self->workbench);
  kl_workbench_show_events(self->workbench);
  gtk_toggle_button_set_active(button, !gtk_toggle_button_get_active(button));
}

static void acknowledge_all(KlWindow *self) { kl_run_model_acknowledge_all(get_run(self)); }

static void open_operator_view(KlWindow *self) {
  kl_operator_window_present(gtk_window_get_application(GTK_WINDOW(self)), self->runner);
}

static void open_desk(KlWindow *self) {
  kl_desk_window_present(gtk_window_get_application(GTK_WINDOW(self)), self->runner);
}

/* The function bench */

static void present_bench(KlWindow *self, const KlEntry *entry) {
  GtkApplication *application = gtk_window_get_application(GTK_WINDOW(self));
  KlBenchWindow *bench = kl_bench_window_find(application);
  if (bench == NULL) {
    bench = kl_bench_window_new(application);
    kl_window_claim_run_keys(GTK_WINDOW(bench));
  }
  kl_bench_window_present(bench, entry);
}

static void open_bench(KlWindow *self) { present_bench(self, NULL); }

static void help(KlWindow *self) {
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
  GtkWidget *editor = focus != NULL ? gtk_widget_get_ancestor(focus, KL_TYPE_EDITOR) : NULL;
  const KlEntry *entry = NULL;
  if (focus != NULL && gtk_widget_get_ancestor(focus, KL_TYPE_DIAGRAM_TAB) != NULL) {
    entry = kl_diagram_tab_find_function(get_diagram(self));
  } else if (editor != NULL) {
    KlDocument *document = kl_editor_get_document(KL_EDITOR(editor));
    GtkTextIter cursor = kl_document_get_cursor(document);
    kl_workspace_catch_up(get_workspace(self));
    entry = kl_symbols_find_call_at(get_workspace(self), document, &cursor);
  }
  present_bench(self, entry);
}

/* The table */

static const KlWindowAction actions[] = {
  { "new-project", new_project, KL_NEEDS_NOTHING },
  { "open-file", open_file, KL_NEEDS_NOTHING },
  { "open-folder", open_folder, KL_NEEDS_NOTHING },
  { "bench", open_bench, KL_NEEDS_NOTHING },
  { "operator-view", open_operator_view, KL_NEEDS_FOLDER },
  { "desk", open_desk, KL_NEEDS_FOLDER },
  { "help", help, KL_NEEDS_ANALYSIS },
  { "close-project", close_project, KL_NEEDS_PROJECT },
  { "add-program", add_program, KL_NEEDS_FOLDER },
  { "add-table", add_table, KL_NEEDS_FOLDER },
  { "import-table", import_table, KL_NEEDS_TABLE },
  { "export-table", export_table, KL_NEEDS_TABLE },
  { "show-text", show_text, KL_NEEDS_TABLE },
  { "save", save, KL_NEEDS_DOCUMENT },
  { "save-all", save_all, KL_NEEDS_EDITS },
  { "save-copy", save_copy, KL_NEEDS_DOCUMENT },
  { "close-tab", close_tab, KL_NEEDS_TAB },
  { "find", find, KL_NEEDS_DOCUMENT },
  { "replace", replace, KL_NEEDS_EDITOR },
  { "find-next", find_next, KL_NEEDS_MATCHES },
  { "find-previous", find_previous, KL_NEEDS_MATCHES },
  { "go-to-line", go_to_line, KL_NEEDS_EDITOR },
  { "run", run, KL_NEEDS_REST | KL_NEEDS_WAY_ON | KL_NEEDS_BUILD_TO_START },
  { "pause", pause_run, KL_NEEDS_RUNNING | KL_NEEDS_CONSENT },
  { "stop", stop, KL_NEEDS_STOPPABLE },
  { "restart", restart, KL_NEEDS_STARTED | KL_NEEDS_UNWIRED | KL_NEEDS_BUILD },
  { "cycle", run_cycle,
    KL_NEEDS_NO_FAULT | KL_NEEDS_WAY_ON | KL_NEEDS_CONSENT | KL_NEEDS_BUILD_TO_START },
  { "step-over", step_over,
    KL_NEEDS_REST | KL_NEEDS_NO_FAULT | KL_NEEDS_WAY_ON | KL_NEEDS_BUILD_TO_START },
  { "step-into", step_into,
    KL_NEEDS_REST | KL_NEEDS_NO_FAULT | KL_NEEDS_WAY_ON | KL_NEEDS_BUILD_TO_START },
  { "step-out", step_out, KL_NEEDS_REST | KL_NEEDS_NO_FAULT | KL_NEEDS_STARTED },
  { "clear-breakpoints", clear_breakpoints, KL_NEEDS_PROJECT },
  { "enlarge-log", enlarge_log, KL_NEEDS_PROJECT },
  { "acknowledge-all", acknowledge_all, KL_NEEDS_PROJECT },
  { "watch", watch, KL_NEEDS_PROGRAM_EDITOR | KL_NEEDS_ANALYSIS },
  { "plot", plot, KL_NEEDS_PROGRAM_EDITOR | KL_NEEDS_ANALYSIS },
  { "export-trend-png", kl_window_export_trend_png, KL_NEEDS_PROJECT },
  { "export-trend-csv", kl_window_export_trend_csv, KL_NEEDS_PROJECT },
  { "clear-archive", kl_window_clear_archive, KL_NEEDS_FOLDER | KL_NEEDS_UNWIRED },
  { 0 },
};

static const KlWindowAction *const tables[] = {
  actions,
  kl_window_debug_actions,
  kl_window_state_actions,
  kl_window_diagram_actions,
  kl_window_hardware_actions,
  kl_window_mimic_actions,
  kl_window_test_actions,
  kl_window_time_actions,
};

void kl_window_update_actions(KlWindow *self) {
  unsigned met = kl_window_survey(self);
  for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
    for (const KlWindowAction *entry = tables[i]; entry->name != NULL; entry++) {
      GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self), entry->name);
      g_simple_action_set_enabled(G_SIMPLE_ACTION(action), (entry->needs & ~met) == 0);
    }
  }
}

void kl_window_bind_areas(KlWindow *self) {
  g_action_map_remove_action(G_ACTION_MAP(self), "enlarge-trend");
  if (self->workbench != NULL) {
    g_autoptr(GPropertyAction) action =
        g_property_action_new("enlarge-trend", kl_workbench_get_trend(self->workbench), "enlarged");
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
  }
  for (KlArea area = 0; area < KL_AREA_COUNT; area++) {
    g_action_map_remove_action(G_ACTION_MAP(self), area_actions[area]);
    if (self->workbench == NULL)
      continue;
    g_autoptr(GPropertyAction) action = g_property_action_new(
        area_actions[area], kl_workbench_get_area(self->workbench, area), "visible");
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
  }
}

static void activate(void *owner, void *action) {
  const KlWindowAction *entry = g_object_get_data(action, "kl-entry");
  /* Things may have changed while it waited. */
  if (!g_action_get_enabled(action))
    return;
  if ((entry->needs & KL_NEEDS_CONSENT) != 0)
    kl_window_ask_to_halt(owner, entry);
  else
    entry->activate(owner);
}

static void on_activate(GAction *action, GVariant *parameter, KlWindow *self) {
  /* A value that is still being typed is part of what is saved or run. */
  kl_checked_entry_submit_focused(GTK_WIDGET(self));
  const KlWindowAction *entry = g_object_get_data(G_OBJECT(action), "kl-entry");
  unsigned needs = self->runner != NULL ? entry->needs : KL_NEEDS_NOTHING;
  if ((needs & KL_NEEDS_BUILD) != 0 ||
      ((needs & KL_NEEDS_BUILD_TO_START) != 0 && kl_runner_would_start(self->runner)))
    kl_window_build_then(self, activate, action, NULL);
  else if ((needs & KL_NEEDS_ANALYSIS) != 0)
    kl_workspace_catch_up_then(get_workspace(self), kl_work_list_of(self),
                               kl_sequel_new(activate, self, action, NULL));
  else
    activate(self, action);
}

static void add_action(KlWindow *self, const KlWindowAction *entry) {
  g_autoptr(GSimpleAction) action = g_simple_action_new(entry->name, NULL);
  g_object_set_data(G_OBJECT(action), "kl-entry", (void *)entry);
  g_signal_connect(action, "activate", G_CALLBACK(on_activate), self);
  g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(action));
}

void kl_window_add_actions(KlWindow *self) {
  static const GActionEntry with_paths[] = {
    { .name = "open-path", .activate = on_open_path, .parameter_type = "ay" },
    { .name = "open-example", .activate = on_open_example, .parameter_type = "ay" },
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), with_paths, G_N_ELEMENTS(with_paths), self);
  kl_window_add_name_actions(self);
  kl_window_add_unit_action(self);
  for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
    for (const KlWindowAction *entry = tables[i]; entry->name != NULL; entry++)
      add_action(self, entry);
}
