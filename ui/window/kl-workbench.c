#include "ui/window/kl-workbench.h"

#include "ui/panels/kl-break-panel.h"
#include "ui/panels/kl-event-panel.h"
#include "ui/panels/kl-io-panel.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-stack-panel.h"
#include "ui/panels/kl-watch-panel.h"
#include "ui/window/kl-link-list.h"
#include "ui/window/kl-test-panel.h"

#include <glib/gi18n-lib.h>

enum { SIDEBAR_WIDTH = 240, IO_WIDTH = 320, STACK_HEIGHT = 132, TIME_BAR_HEIGHT = 34 };

struct _KlWorkbench {
  GtkBox parent_instance;
  KlRunner *runner;
  KlTabs *tabs;
  AdwToastOverlay *toasts;
  KlLinkList *outline, *problems;
  KlTimeBar *time_bar;
  KlInquiryPanel *inquiry_panel;
  GtkPaned *right;
  GtkLabel *stop_reason;
  KlIoPanel *io_panel;
  KlTrendPanel *trend_panel;
  KlEventPanel *event_panel;
  KlTestPanel *test_panel;
  KlWatchPanel *watch_panel;
  KlBreakPanel *break_panel;
  KlStackPanel *stack_panel;
  GtkPaned *main_paned, *sidebar, *centre_paned, *top_paned, *bottom;
  GtkStack *side_stack, *debug_stack, *log_stack, *problems_stack;
  GtkStackPage *stack_page, *problems_page;
  GtkToggleButton *enlarge_log;
  AdwToast *last_toast; /* weak */
  GtkWidget *banner, *apply_button;
  GtkLabel *banner_label;
  int tree_height; /* to go back to, while the call stack shows */
};

G_DEFINE_FINAL_TYPE(KlWorkbench, kl_workbench, GTK_TYPE_BOX)

GtkToggleButton *kl_workbench_get_log_enlarger(KlWorkbench *self) { return self->enlarge_log; }

KlTabs *kl_workbench_get_tabs(KlWorkbench *self) { return self->tabs; }

KlTrendPanel *kl_workbench_get_trend(KlWorkbench *self) { return self->trend_panel; }

KlTimeBar *kl_workbench_get_time_bar(KlWorkbench *self) { return self->time_bar; }

static void show_enlarged(KlWorkbench *self) {
  bool is_trend = kl_trend_panel_is_enlarged(self->trend_panel);
  bool is_log = gtk_toggle_button_get_active(self->enlarge_log);
  if (is_trend || is_log)
    gtk_widget_show(GTK_WIDGET(self->bottom));
  gtk_widget_set_visible(GTK_WIDGET(self->top_paned), !is_trend && !is_log);
  gtk_widget_set_visible(GTK_WIDGET(self->trend_panel), !is_log);
  gtk_widget_set_visible(gtk_paned_get_end_child(self->bottom), !is_trend);
}

static void on_trend_enlarged(KlWorkbench *self) {
  if (kl_trend_panel_is_enlarged(self->trend_panel))
    gtk_toggle_button_set_active(self->enlarge_log, FALSE);
  show_enlarged(self);
}

static void on_log_enlarged(KlWorkbench *self) {
  if (gtk_toggle_button_get_active(self->enlarge_log))
    g_object_set(self->trend_panel, "enlarged", FALSE, NULL);
  show_enlarged(self);
}

/* For when something that the trend or the log covers must be seen. */
static void shrink_panels(KlWorkbench *self) {
  gtk_toggle_button_set_active(self->enlarge_log, FALSE);
  g_object_set(self->trend_panel, "enlarged", FALSE, NULL);
}

GtkWidget *kl_workbench_get_area(KlWorkbench *self, KlArea area) {
  void *areas[] = {
    [KL_AREA_SIDEBAR] = self->sidebar, [KL_AREA_BOTTOM] = self->bottom, [KL_AREA_IO] = self->right
  };
  return areas[area];
}

void kl_workbench_edit(KlWorkbench *self, const char *path, KlPosition position) {
  shrink_panels(self);
  GtkWidget *tab = kl_tabs_show_file(self->tabs, path, position);
  if (tab != NULL)
    gtk_widget_grab_focus(tab);
}

void kl_workbench_toast(KlWorkbench *self, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *markup = g_markup_vprintf_escaped(format, arguments);
  va_end(arguments);
  shrink_panels(self);
  AdwToast *toast = adw_toast_new(markup);
  g_set_weak_pointer(&self->last_toast, toast);
  adw_toast_overlay_add_toast(self->toasts, toast);
}

void kl_workbench_dismiss_toast(KlWorkbench *self) {
  if (self->last_toast != NULL)
    adw_toast_dismiss(self->last_toast);
  g_clear_weak_pointer(&self->last_toast);
}

void kl_workbench_ask(KlWorkbench *self, KlInquiryKind kind, const char *name) {
  gtk_widget_show(GTK_WIDGET(self->right));
  kl_inquiry_panel_ask(self->inquiry_panel, kind, name);
}

void kl_workbench_show_problems(KlWorkbench *self) {
  gtk_widget_show(GTK_WIDGET(self->bottom));
  gtk_stack_set_visible_child_name(self->log_stack, "problems");
}

void kl_workbench_show_events(KlWorkbench *self) {
  gtk_stack_set_visible_child_name(self->log_stack, "events");
}

void kl_workbench_show_tests(KlWorkbench *self) {
  gtk_widget_show(GTK_WIDGET(self->bottom));
  gtk_stack_set_visible_child_name(self->log_stack, "tests");
}

void kl_workbench_refuse_tests(KlWorkbench *self) {
  kl_workbench_show_problems(self);
  kl_workbench_toast(self, "%s", _("Scenarios need a project with no errors"));
}

static void on_line_activated(KlWorkbench *self, const char *path, int line) {
  kl_workbench_edit(self, path, (KlPosition){ .line = line });
}

static void on_test_told(KlWorkbench *self, const char *message) {
  kl_workbench_toast(self, "%s", message);
}

static void follow_tests(KlWorkbench *self) {
  KlTests *tests = kl_tests_of(self->runner);
  kl_test_panel_set_runner(self->test_panel, self->runner);
  g_signal_connect_object(tests, "opened", G_CALLBACK(on_line_activated), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(tests, "told", G_CALLBACK(on_test_told), self, G_CONNECT_SWAPPED);
}

void kl_workbench_show_debug_page(KlWorkbench *self, const char *name) {
  gtk_widget_show(GTK_WIDGET(self->sidebar));
  gtk_stack_set_visible_child_name(self->debug_stack, name);
}

static void on_link_activated(KlWorkbench *self, KlLink *link) {
  kl_workbench_edit(self, link->path, link->position);
}

static void on_origin_activated(KlWorkbench *self, const char *path, int line) {
  kl_workbench_edit(self, path,
                    (KlPosition){ .line = kl_runner_find_line(self->runner, path, line) });
}

/* The log keeps the keyboard, and its size. */
static void on_origin_visited(KlWorkbench *self, const char *path, int line) {
  kl_tabs_show_file(self->tabs, path,
                    (KlPosition){ .line = kl_runner_find_line(self->runner, path, line) });
}

static void on_reference_activated(KlWorkbench *self, KlLink *link) {
  int line = kl_runner_find_line(self->runner, link->path, link->position.line);
  kl_workbench_edit(self, link->path, (KlPosition){ line, link->position.column });
}

static void show_moment(KlWorkbench *self) {
  KlRunModel *run = kl_runner_get_run_model(self->runner);
  kl_parts_set_class(GTK_WIDGET(self), "past", kl_run_model_is_in_past(run));
  if (kl_run_model_is_stepping(run))
    return;
  bool has_stopped = kl_run_model_is_started(run) && kl_run_model_get_state(run) != KL_RUN_RUNNING;
  kl_parts_show_text(self->stop_reason,
                     has_stopped ? kl_run_model_get_report(run)->explanation : NULL);
}

static void on_paused(KlWorkbench *self, const char *path, int line) {
  shrink_panels(self);
  kl_tabs_show_pause(self->tabs, path, line);
}

static void on_built(KlWorkbench *self) {
  KlWorkspace *workspace = kl_runner_get_workspace(self->runner);
  const KlDiagnostics *diagnostics = kl_workspace_get_build(workspace)->diagnostics;
  kl_links_update_outline(kl_link_list_get_store(self->outline), workspace);
  kl_links_update_problems(kl_link_list_get_store(self->problems), workspace);

  guint errors = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  guint count = errors + kl_diagnostics_count(diagnostics, KL_SEVERITY_WARNING);
  g_autofree char *title =
      count > 0 ? g_strdup_printf(_("Problems (%u)"), count) : g_strdup(_("Problems"));
  gtk_stack_page_set_title(self->problems_page, title);
  gtk_stack_set_visible_child_name(self->problems_stack, count > 0 ? "list" : "empty");
  /* An error in a scenario keeps nothing else from running. */
  if (kl_workspace_get_build(workspace)->program == NULL &&
      !kl_run_model_is_started(kl_runner_get_run_model(self->runner)))
    gtk_stack_set_visible_child_name(self->log_stack, "problems");
}

static void show_banner(KlWorkbench *self) {
  const KlEvent *fault = kl_runner_get_fault(self->runner);
  gtk_widget_set_visible(self->banner, fault != NULL || kl_runner_is_outdated(self->runner));
  gtk_widget_set_visible(self->apply_button, kl_runner_is_outdated(self->runner));
  gtk_widget_set_css_classes(self->banner,
                             (const char *[]){ "banner", fault != NULL ? "fault" : NULL, NULL });
  gtk_label_set_text(self->banner_label,
                     fault != NULL ? fault->text
                                   : _("The running program is the one from before your changes."));
}

/* From the first pause inside a cycle to the end of that run, the call stack shares the project
 * tree's place. It needs less room than the tree, and the watches get the rest. */
static void show_stack(KlWorkbench *self) {
  KlRunModel *run = kl_runner_get_run_model(self->runner);
  bool is_shown = gtk_stack_page_get_visible(self->stack_page);
  bool is_wanted =
      kl_run_model_is_started(run) && (is_shown || kl_run_model_get_frame(run) != NULL);
  if (is_wanted == is_shown)
    return;
  gtk_stack_page_set_visible(self->stack_page, is_wanted);
  gtk_stack_set_visible_child_name(self->side_stack, is_wanted ? "calls" : "project");
}

int kl_workbench_get_tree_height(KlWorkbench *self) {
  bool is_covered = gtk_stack_get_visible_child(self->side_stack) == GTK_WIDGET(self->stack_panel);
  return is_covered ? self->tree_height : gtk_paned_get_position(self->sidebar);
}

static void on_side_page_changed(KlWorkbench *self) {
  if (gtk_stack_get_visible_child(self->side_stack) == GTK_WIDGET(self->stack_panel)) {
    self->tree_height = gtk_paned_get_position(self->sidebar);
    gtk_paned_set_position(self->sidebar, MIN(self->tree_height, STACK_HEIGHT));
  } else {
    gtk_paned_set_position(self->sidebar, self->tree_height);
  }
}

static void share_out(KlWorkbench *self, GtkRequisition size) {
  int width = size.width - IO_WIDTH;
  int height = (size.height - TIME_BAR_HEIGHT) * 66 / 100;
  gtk_paned_set_position(self->right, height * 85 / 100);
  gtk_paned_set_position(self->main_paned, width);
  gtk_paned_set_position(self->centre_paned, height);
  gtk_paned_set_position(self->top_paned, SIDEBAR_WIDTH);
  gtk_paned_set_position(self->sidebar, height * 50 / 100);
  gtk_paned_set_position(self->bottom, width * 57 / 100);
}

KlWorkbench *kl_workbench_new(KlRunner *runner, GtkRequisition size) {
  KlWorkbench *self = g_object_new(KL_TYPE_WORKBENCH, NULL);
  KlRunModel *run = kl_runner_get_run_model(runner);
  self->runner = g_object_ref(runner);
  kl_tabs_set_runner(self->tabs, runner);
  kl_panel_set_model(KL_PANEL(self->time_bar), run);
  kl_inquiry_panel_set_runner(self->inquiry_panel, runner);
  kl_parts_listen(run, self, G_CALLBACK(show_moment), "state-changed", NULL);
  kl_io_panel_set_model(self->io_panel, run);
  kl_trend_panel_set_model(self->trend_panel, run);
  kl_event_panel_set_model(self->event_panel, run);
  follow_tests(self);
  kl_watch_panel_set_model(self->watch_panel, run);
  kl_break_panel_set_list(self->break_panel, kl_runner_get_breaks(runner));
  kl_stack_panel_set_model(self->stack_panel, run);
  g_signal_connect_object(runner, "paused", G_CALLBACK(on_paused), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(runner, "changed", G_CALLBACK(show_banner), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(runner, "changed", G_CALLBACK(show_stack), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(kl_runner_get_workspace(runner), "built", G_CALLBACK(on_built), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->side_stack, "notify::visible-child",
                          G_CALLBACK(on_side_page_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->trend_panel, "notify::enlarged", G_CALLBACK(on_trend_enlarged),
                          self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->bottom, "hide", G_CALLBACK(shrink_panels), self, G_CONNECT_SWAPPED);
  on_built(self);
  share_out(self, size);
  return self;
}

static void kl_workbench_dispose(GObject *object) {
  KlWorkbench *self = KL_WORKBENCH(object);
  if (self->runner != NULL) {
    g_signal_handlers_disconnect_by_data(self->side_stack, self);
    g_signal_handlers_disconnect_by_data(self->bottom, self);
    g_signal_handlers_disconnect_by_data(self->runner, self);
    g_signal_handlers_disconnect_by_data(kl_tests_of(self->runner), self);
    g_signal_handlers_disconnect_by_data(kl_runner_get_run_model(self->runner), self);
    g_signal_handlers_disconnect_by_data(kl_runner_get_workspace(self->runner), self);
  }
  g_clear_object(&self->runner);
  g_clear_weak_pointer(&KL_WORKBENCH(object)->last_toast);
  G_OBJECT_CLASS(kl_workbench_parent_class)->dispose(object);
}

static void kl_workbench_class_init(KlWorkbenchClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_workbench_dispose;
  g_type_ensure(KL_TYPE_TABS);
  g_type_ensure(KL_TYPE_LINK_LIST);
  g_type_ensure(KL_TYPE_TIME_BAR);
  g_type_ensure(KL_TYPE_INQUIRY_PANEL);
  g_type_ensure(KL_TYPE_IO_PANEL);
  g_type_ensure(KL_TYPE_TREND_PANEL);
  g_type_ensure(KL_TYPE_EVENT_PANEL);
  g_type_ensure(KL_TYPE_TEST_PANEL);
  g_type_ensure(KL_TYPE_WATCH_PANEL);
  g_type_ensure(KL_TYPE_BREAK_PANEL);
  g_type_ensure(KL_TYPE_STACK_PANEL);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/window/kl-workbench.ui");
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, tabs);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, toasts);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, outline);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, problems);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, time_bar);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, inquiry_panel);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, right);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, stop_reason);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, io_panel);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, trend_panel);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, event_panel);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, test_panel);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, watch_panel);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, break_panel);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, debug_stack);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, stack_panel);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, main_paned);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, sidebar);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, side_stack);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, stack_page);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, centre_paned);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, top_paned);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, bottom);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, log_stack);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, problems_stack);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, problems_page);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, banner);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, apply_button);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, banner_label);
  gtk_widget_class_bind_template_child(widget_class, KlWorkbench, enlarge_log);
  gtk_widget_class_bind_template_callback(widget_class, on_log_enlarged);
  gtk_widget_class_bind_template_callback(widget_class, on_link_activated);
  gtk_widget_class_bind_template_callback(widget_class, on_line_activated);
  gtk_widget_class_bind_template_callback(widget_class, kl_workbench_refuse_tests);
  gtk_widget_class_bind_template_callback(widget_class, on_origin_activated);
  gtk_widget_class_bind_template_callback(widget_class, on_origin_visited);
  gtk_widget_class_bind_template_callback(widget_class, on_reference_activated);
}

static void kl_workbench_init(KlWorkbench *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
