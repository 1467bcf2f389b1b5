#include "ui/window/kl-test-panel.h"

#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-work-bar.h"

#include <glib/gi18n-lib.h>

struct _KlTestPanel {
  AdwBin parent_instance;
  KlRunner *runner;
  KlTests *tests;
  GtkNoSelection *selection;
  GtkListView *list;
  GtkStack *pages;
  GtkWidget *run_button, *cancel_button;
  GtkToggleButton *coverage_button;
  GtkLabel *summary, *coverage_label;
  GtkProgressBar *progress;
  bool was_of_many; /* several scenarios were running at the last change */
};

G_DEFINE_FINAL_TYPE(KlTestPanel, kl_test_panel, ADW_TYPE_BIN)

/* A row */

static GtkWidget *new_state_icon(const KlTestRow *row) {
  static const struct {
    const char *icon, *style, *name;
  } looks[] = {
    [KL_TEST_NOT_RUN] = { "radio-symbolic", "dim-label", N_("Not run") },
    [KL_TEST_RUNNING] = { NULL, "accent", N_("Running") },
    [KL_TEST_PASSED] = { "object-select-symbolic", "success", N_("Passed") },
    [KL_TEST_FAILED] = { "dialog-error-symbolic", "error", N_("Failed") },
    [KL_TEST_INVALID] = { "dialog-warning-symbolic", "error", N_("Has errors") },
  };
  GtkWidget *icon = row->state == KL_TEST_RUNNING
                        ? g_object_new(GTK_TYPE_SPINNER, "spinning", TRUE, NULL)
                        : gtk_image_new_from_icon_name(looks[row->state].icon);
  gtk_widget_add_css_class(icon, row->is_outdated ? "dim-label" : looks[row->state].style);
  kl_parts_describe(icon, row->is_outdated ? _("The project has changed since this result")
                                           : _(looks[row->state].name));
  return icon;
}

static GtkWidget *new_texts(const KlTestRow *row) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  GtkWidget *name = kl_parts_new_label(row->name, "");
  gtk_label_set_ellipsize(GTK_LABEL(name), PANGO_ELLIPSIZE_END);
  gtk_box_append(GTK_BOX(box), name);
  g_autofree char *file = g_filename_display_basename(row->path);
  g_autofree char *tooltip = g_strdup_printf("%s\n%s:%d", row->name, file, row->line);
  if (row->message != NULL) {
    g_autofree char *text = g_strdup_printf("%s:%d: %s", file, row->line, row->message);
    gtk_box_append(GTK_BOX(box), kl_parts_new_paragraph(text, row->is_outdated ? "caption dim-label"
                                                                               : "caption error"));
  }
  g_object_set(box, "hexpand", TRUE, "valign", GTK_ALIGN_CENTER, "tooltip-text", tooltip, NULL);
  return box;
}

static GtkWidget *wire(GtkWidget *button, const char *name, const char *action, guint index) {
  g_object_set(button, "valign", GTK_ALIGN_CENTER, "focus-on-click", FALSE, NULL);
  gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", index);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
  kl_parts_describe(button, name);
  return button;
}

/* A row keeps its position: the model replaces rows, and never moves them. */
static void on_bind(GtkListItemFactory *factory, GtkListItem *item) {
  const KlTestRow *row = gtk_list_item_get_item(item);
  guint index = gtk_list_item_get_position(item);
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
  gtk_box_append(box, new_state_icon(row));
  gtk_box_append(box, new_texts(row));
  if (row->state == KL_TEST_FAILED)
    gtk_box_append(box, wire(gtk_button_new_with_label(_("Debug")), _("Debug the Failure"),
                             "tests.debug", index));
  GtkWidget *run = gtk_button_new_from_icon_name("media-playback-start-symbolic");
  gtk_button_set_has_frame(GTK_BUTTON(run), FALSE);
  gtk_box_append(box, wire(run, _("Run This Scenario"), "tests.run", index));
  gtk_list_item_set_child(item, GTK_WIDGET(box));
}

static KlTestRow *get_row(KlTestPanel *self, guint index) {
  return g_list_model_get_item(kl_tests_get_rows(self->tests), index);
}

static void on_activate(KlTestPanel *self, guint index) {
  g_autoptr(KlTestRow) row = get_row(self, index);
  g_signal_emit_by_name(self, "place-activated", row->path, row->line);
}

static void run_row(void *owner, void *row) {
  if (!kl_tests_run(KL_TEST_PANEL(owner)->tests, row))
    g_signal_emit_by_name(owner, "refused");
}

static void debug_row(void *owner, void *row) {
  if (!kl_tests_debug(KL_TEST_PANEL(owner)->tests, row))
    g_signal_emit_by_name(owner, "refused");
}

static void on_row_action(GtkWidget *widget, const char *action, GVariant *index) {
  KlTestPanel *self = KL_TEST_PANEL(widget);
  KlSequel *sequel = kl_sequel_new(g_str_equal(action, "tests.run") ? run_row : debug_row, self,
                                   get_row(self, g_variant_get_uint32(index)), g_object_unref);
  kl_workspace_build_then(kl_runner_get_workspace(self->runner), kl_work_list_of(self), sequel);
}

/* The bar */

static void on_cancel(KlTestPanel *self) { kl_tests_cancel(self->tests); }

static void on_coverage_toggled(KlTestPanel *self) {
  kl_tests_show_coverage(self->tests, gtk_toggle_button_get_active(self->coverage_button));
}

typedef struct {
  guint count, passed, failed, first_failed;
} Tally;

static Tally tally(KlTestPanel *self) {
  Tally sums = { .count = g_list_model_get_n_items(kl_tests_get_rows(self->tests)) };
  for (guint i = 0; i < sums.count; i++) {
    g_autoptr(KlTestRow) row = get_row(self, i);
    sums.passed += !row->is_outdated && row->state == KL_TEST_PASSED;
    if (!row->is_outdated && row->state >= KL_TEST_FAILED && sums.failed++ == 0)
      sums.first_failed = i;
  }
  return sums;
}

static char *summarise(Tally sums) {
  if (sums.failed > 0)
    return g_strdup_printf(_("Failed: %u of %u"), sums.failed, sums.count);
  return sums.passed > 0 ? g_strdup_printf(_("Passed: %u of %u"), sums.passed, sums.count) : NULL;
}

static void show_coverage(KlTestPanel *self) {
  const KlCoverage *coverage = kl_tests_get_coverage(self->tests);
  KlLineCoverage sums = coverage != NULL ? kl_coverage_add_up(coverage) : (KlLineCoverage){ 0 };
  g_autofree char *text =
      g_strdup_printf(_("Covered: %u %%"), (guint)(100ULL * sums.run / MAX(sums.statements, 1)));
  kl_parts_set_text(self->coverage_label, text);
  gtk_widget_set_visible(GTK_WIDGET(self->coverage_button), sums.statements > 0);
}

static void on_changed(KlTestPanel *self) {
  guint done = 0, total = 0;
  bool is_busy = kl_tests_is_busy(self->tests, &done, &total);
  Tally sums = tally(self);
  g_autofree char *text = !is_busy    ? summarise(sums)
                          : total > 0 ? g_strdup_printf(_("Running %u of %u…"), done + 1, total)
                                      : g_strdup(_("Saving…"));
  kl_parts_set_text(self->summary, text != NULL ? text : "");
  kl_parts_set_class(GTK_WIDGET(self->summary), "error", !is_busy && sums.failed > 0);
  gtk_progress_bar_set_fraction(self->progress, (double)done / MAX(total, 1));
  gtk_widget_set_visible(self->run_button, !is_busy);
  gtk_widget_set_sensitive(self->run_button, sums.count > 0);
  gtk_widget_set_visible(self->cancel_button, is_busy);
  gtk_stack_set_visible_child_name(self->pages, sums.count > 0 ? "list" : "empty");
  show_coverage(self);
  if (self->was_of_many && !is_busy && sums.failed > 0)
    gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u",
                               sums.first_failed);
  self->was_of_many = total > 1;
}

void kl_test_panel_set_runner(KlTestPanel *self, KlRunner *runner) {
  self->runner = g_object_ref(runner);
  self->tests = kl_tests_of(runner);
  gtk_no_selection_set_model(self->selection, kl_tests_get_rows(self->tests));
  g_signal_connect_swapped(self->tests, "changed", G_CALLBACK(on_changed), self);
  on_changed(self);
}

static void kl_test_panel_dispose(GObject *object) {
  KlTestPanel *self = KL_TEST_PANEL(object);
  if (self->runner != NULL)
    g_signal_handlers_disconnect_by_data(self->tests, self);
  g_clear_object(&self->runner);
  G_OBJECT_CLASS(kl_test_panel_parent_class)->dispose(object);
}

static void kl_test_panel_class_init(KlTestPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_test_panel_dispose;
  g_signal_new("place-activated", KL_TYPE_TEST_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_INT);
  g_signal_new("refused", KL_TYPE_TEST_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
  gtk_widget_class_install_action(widget_class, "tests.run", "u", on_row_action);
  gtk_widget_class_install_action(widget_class, "tests.debug", "u", on_row_action);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/window/kl-test-panel.ui");
  gtk_widget_class_bind_template_child(widget_class, KlTestPanel, selection);
  gtk_widget_class_bind_template_child(widget_class, KlTestPanel, list);
  gtk_widget_class_bind_template_child(widget_class, KlTestPanel, pages);
  gtk_widget_class_bind_template_child(widget_class, KlTestPanel, run_button);
  gtk_widget_class_bind_template_child(widget_class, KlTestPanel, cancel_button);
  gtk_widget_class_bind_template_child(widget_class, KlTestPanel, coverage_button);
  gtk_widget_class_bind_template_child(widget_class, KlTestPanel, coverage_label);
  gtk_widget_class_bind_template_child(widget_class, KlTestPanel, summary);
  gtk_widget_class_bind_template_child(widget_class, KlTestPanel, progress);
  gtk_widget_class_bind_template_callback(widget_class, on_bind);
  gtk_widget_class_bind_template_callback(widget_class, on_activate);
  gtk_widget_class_bind_template_callback(widget_class, on_cancel);
  gtk_widget_class_bind_template_callback(widget_class, on_coverage_toggled);
}

static void kl_test_panel_init(KlTestPanel *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
