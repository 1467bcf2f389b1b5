#include "ui/bench/kl-bench-window.h"

#include "engine/base/time.h"
#include "ui/bench/kl-bench-block.h"
#include "ui/bench/kl-bench-details.h"
#include "ui/bench/kl-bench-diagram.h"
#include "ui/bench/kl-bench-events.h"
#include "ui/bench/kl-library-list.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-speed.h"

#include <glib/gi18n-lib.h>

struct _KlBenchWindow {
  AdwApplicationWindow parent_instance;
  KlBench *bench;     /* the last that compiled; NULL until a function is chosen */
  KlBenchShape shape; /* what is chosen */
  guint load_source;
  bool is_setting_up; /* so the choosers' signals are not the user's */

  KlLibraryList *library;
  GtkStack *pages;
  AdwStatusPage *notice;
  AdwToastOverlay *toasts;
  GtkWidget *run_controls, *variant_box, *count_box;
  GtkLabel *clock, *name, *other_name, *fidelity, *summary, *code, *problem;
  KlCheckedEntry *period;
  GtkDropDown *speed, *variant;
  GtkSpinButton *count;
  GtkScrolledWindow *block, *details;
  GtkPaned *divider;
  AdwBin *events;
  KlBenchDiagram *diagram;
};

G_DEFINE_FINAL_TYPE(KlBenchWindow, kl_bench_window, ADW_TYPE_APPLICATION_WINDOW)

/* Showing */

static void enable(KlBenchWindow *self, const char *action, bool is_enabled) {
  g_simple_action_set_enabled(
      G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), action)), is_enabled);
}

static void update_actions(KlBenchWindow *self) {
  bool is_ready = g_str_equal(gtk_stack_get_visible_child_name(self->pages), "bench");
  bool is_running = is_ready && kl_bench_is_running(self->bench);
  gtk_widget_set_visible(self->run_controls, is_ready);
  enable(self, "run", is_ready && !is_running);
  enable(self, "pause", is_running);
  enable(self, "stop", is_running || (is_ready && kl_bench_get_cycle(self->bench) > 0));
  enable(self, "cycle", is_ready);
  enable(self, "copy-call", is_ready);
}

static void show_clock(KlBenchWindow *self) {
  uint64_t cycle = kl_bench_get_cycle(self->bench);
  double elapsed_us = ((double)cycle - 1) * (double)kl_bench_get_period(self->bench);
  g_autofree char *seconds =
      kl_value_format(kl_value_real(KL_TYPE_F64, elapsed_us / G_USEC_PER_SEC));
  /* Translators: the cycle's number, then the virtual time since the start. */
  g_autofree char *text =
      g_strdup_printf(_("Cycle %llu · %s s"), (unsigned long long)cycle, seconds);
  kl_parts_set_text(self->clock, cycle > 0 ? text : _("F7 runs one cycle"));
  kl_parts_set_class(GTK_WIDGET(self->clock), "dim-label", cycle == 0);
}

static void on_changed(KlBenchWindow *self) {
  g_autofree char *code = kl_bench_format_code(self->bench);
  g_autofree char *period = kl_duration_format(kl_bench_get_period(self->bench));
  /* Declarations come first, and only the copy needs them. */
  const char *last_line = strrchr(code, '\n');
  kl_parts_set_text(self->code, last_line != NULL ? last_line + 1 : code);
  kl_checked_entry_show(self->period, period);
  show_clock(self);
  update_actions(self);
}

static void show_heading(KlBenchWindow *self, const KlEntry *entry) {
  static const struct {
    const char *text, *style;
  } fidelities[] = {
    [KL_FIDELITY_MANUAL] = { N_("As in the manual"), "success" },
    [KL_FIDELITY_RECONSTRUCTED] = { N_("Reconstructed"), "warning" },
    [KL_FIDELITY_EXTENSION] = { N_("Extension"), "accent" },
  };
  KlFidelity fidelity = entry->function->fidelity;
  g_autofree char *title = g_strdup_printf("%s — %s", entry->names[0], _("Function Bench"));
  gtk_window_set_title(GTK_WINDOW(self), title);
  gtk_label_set_text(self->name, entry->names[0]);
  /* Каскад's functions have one name, which КРУГОЛ may have too. */
  kl_parts_show_text(self->other_name, entry->dialect == KL_DIALECT_KRUGOL
                                           ? entry->names[1]
                                           : kl_dialect_name(entry->dialect));
  gtk_label_set_text(self->summary, _(entry->function->summary));
  g_object_set(self->fidelity, "label", _(fidelities[fidelity].text), "tooltip-text",
               kl_entry_describe_fidelity(entry), "css-classes",
               (const char *[]){ "kl-badge", fidelities[fidelity].style, NULL }, NULL);
}

static void set_up_choosers(KlBenchWindow *self) {
  const KlEntry *chosen = self->shape.entry;
  g_autoptr(GArray) variants = kl_bench_list_variants(chosen);
  KlType type = kl_bench_get_variant_type(&self->shape);
  g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
  guint least;
  guint most;
  guint selected = 0;
  for (guint i = 0; i < variants->len; i++) {
    const KlBenchVariant *variant = &g_array_index(variants, KlBenchVariant, i);
    gtk_string_list_append(names, variant->label);
    if (variant->entry == chosen && (variant->type == KL_TYPE_NONE || variant->type == type))
      selected = i;
  }
  kl_bench_get_input_limits(chosen->function, &least, &most);
  self->is_setting_up = true;
  gtk_drop_down_set_model(self->variant, G_LIST_MODEL(names));
  gtk_drop_down_set_selected(self->variant, selected);
  gtk_spin_button_set_range(self->count, least, most);
  gtk_spin_button_set_value(self->count, self->shape.input_count);
  self->is_setting_up = false;
  gtk_widget_set_visible(self->variant_box, variants->len > 1);
  gtk_widget_set_visible(self->count_box, least < most);
}

/* The diagram gets the height that the block does not need, and never less than its share. */
static void show_block(KlBenchWindow *self) {
  enum { CODE_BAR_HEIGHT = 40, LEAST = 200, DIAGRAM_AND_HEADINGS = 310 };
  GtkWidget *block = kl_bench_block_new(self->bench, self->problem);
  int needed;
  int room = gtk_widget_get_height(GTK_WIDGET(self));
  if (room == 0)
    g_object_get(self, "default-height", &room, NULL);
  gtk_scrolled_window_set_child(self->block, block);
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->block), 0);
  gtk_widget_measure(block, GTK_ORIENTATION_VERTICAL, -1, NULL, &needed, NULL, NULL);
  gtk_paned_set_position(self->divider,
                         MAX(LEAST, MIN(needed + CODE_BAR_HEIGHT, room - DIAGRAM_AND_HEADINGS)));
}

static void on_block_scrolled(KlBenchWindow *self, GtkAdjustment *scroll) {
  GtkWidget *viewport = gtk_scrolled_window_get_child(self->block);
  if (viewport != NULL && self->bench != NULL)
    kl_bench_block_keep_outputs_in_view(gtk_viewport_get_child(GTK_VIEWPORT(viewport)), self->bench,
                                        gtk_adjustment_get_value(scroll));
}

static void leave_bench(KlBenchWindow *self) {
  g_clear_handle_id(&self->load_source, g_source_remove);
  if (self->bench != NULL) {
    g_signal_handlers_disconnect_by_data(self->bench, self);
    kl_bench_set_running(self->bench, false);
  }
}

static void load(KlBenchWindow *self) {
  g_autoptr(GError) error = NULL;
  g_autoptr(KlBench) bench = kl_bench_open(&self->shape, self->bench, &error);
  leave_bench(self);
  show_heading(self, self->shape.entry);
  gtk_stack_set_visible_child_name(self->pages, bench != NULL ? "bench" : "notice");
  if (bench == NULL) {
    g_autofree char *reason = g_markup_escape_text(error->message, -1);
    adw_status_page_set_title(self->notice, _("This Call Cannot Run on the Bench"));
    adw_status_page_set_description(self->notice, reason);
    update_actions(self);
    return;
  }
  g_set_object(&self->bench, bench);
  self->shape = kl_bench_get_call(bench)->shape;
  show_block(self);
  gtk_scrolled_window_set_child(self->details, kl_bench_details_new(bench));
  adw_bin_set_child(self->events, kl_bench_events_new(bench));
  kl_bench_diagram_set_bench(self->diagram, bench);
  kl_parts_show_text(self->problem, NULL);
  g_signal_connect_swapped(bench, "changed", G_CALLBACK(on_changed), self);
  on_changed(self);
}

static void choose(KlBenchWindow *self, const KlEntry *entry) {
  if (entry == NULL || entry == self->shape.entry)
    return;
  self->shape = (KlBenchShape){ .entry = entry };
  load(self);
  set_up_choosers(self);
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->block), 0);
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->details), 0);
}

/* Choosers */

static void on_load_due(gpointer data) {
  KlBenchWindow *self = data;
  self->load_source = 0;
  load(self);
}

/* Loading destroys the block, and with it a chooser that may be in the middle of its signal. */
static void load_soon(KlBenchWindow *self) {
  if (self->load_source == 0)
    self->load_source = g_idle_add_once(on_load_due, self);
}

static void on_variant_chosen(KlBenchWindow *self) {
  if (self->is_setting_up)
    return;
  g_autoptr(GArray) variants = kl_bench_list_variants(self->shape.entry);
  guint index = gtk_drop_down_get_selected(self->variant);
  if (index >= variants->len)
    return;
  self->shape.entry = g_array_index(variants, KlBenchVariant, index).entry;
  self->shape.variant = g_array_index(variants, KlBenchVariant, index).type;
  load_soon(self);
}

static void on_count_chosen(KlBenchWindow *self) {
  if (self->is_setting_up)
    return;
  self->shape.input_count = (guint)gtk_spin_button_get_value_as_int(self->count);
  load_soon(self);
}

static void on_speed_chosen(KlBenchWindow *self) {
  if (self->bench != NULL)
    kl_bench_set_speed(self->bench, kl_speed_at(gtk_drop_down_get_selected(self->speed)));
}

static char *on_period_submitted(KlBenchWindow *self, const char *text) {
  g_autoptr(GError) error = NULL;
  int64_t period_us;
  if (!kl_period_parse(text, &period_us, &error))
    return g_strdup(error->message);
  if (self->bench != NULL)
    kl_bench_set_period(self->bench, period_us);
  return NULL;
}

/* Actions */

/* A value that is typed but not yet entered is meant for what the user does next. */
static KlBench *commit_typing(gpointer self) {
  GtkWidget *focus = gtk_window_get_focus(self);
  GtkWidget *entry = focus != NULL ? gtk_widget_get_ancestor(focus, KL_TYPE_CHECKED_ENTRY) : NULL;
  if (entry != NULL)
    g_signal_emit_by_name(entry, "activate");
  return KL_BENCH_WINDOW(self)->bench;
}

static void on_run(GSimpleAction *action, GVariant *parameter, gpointer self) {
  kl_bench_set_running(commit_typing(self), true);
}

static void on_pause(GSimpleAction *action, GVariant *parameter, gpointer self) {
  kl_bench_set_running(KL_BENCH_WINDOW(self)->bench, false);
}

static void on_stop(GSimpleAction *action, GVariant *parameter, gpointer self) {
  kl_bench_reset(KL_BENCH_WINDOW(self)->bench);
}

static void on_cycle(GSimpleAction *action, GVariant *parameter, gpointer self) {
  kl_bench_step(commit_typing(self));
}

static void on_copy_call(GSimpleAction *action, GVariant *parameter, gpointer self) {
  g_autofree char *code = kl_bench_format_code(commit_typing(self));
  gdk_clipboard_set_text(gtk_widget_get_clipboard(self), code);
  bool has_section = g_str_has_prefix(code, "VAR ");
  AdwToast *toast =
      adw_toast_new(has_section ? _("The call is copied; its VAR line goes above BEGIN")
                                : _("The call is copied"));
  adw_toast_set_timeout(toast, has_section ? 4 : 2);
  adw_toast_overlay_add_toast(KL_BENCH_WINDOW(self)->toasts, toast);
}

static void on_find(GSimpleAction *action, GVariant *parameter, gpointer self) {
  kl_library_list_start_search(KL_BENCH_WINDOW(self)->library);
}

static void on_close(GSimpleAction *action, GVariant *parameter, gpointer self) {
  gtk_window_close(self);
}

static void on_function(GSimpleAction *action, GVariant *parameter, gpointer self) {
  guint dialect;
  const char *name;
  g_variant_get(parameter, "(u&s)", &dialect, &name);
  g_return_if_fail(dialect < KL_DIALECT_COUNT);
  choose(self, kl_catalogue_find_in(dialect, name));
}

static void on_input_type(GSimpleAction *action, GVariant *parameter, gpointer data) {
  KlBenchWindow *self = data;
  guint index;
  guint type;
  g_variant_get(parameter, "(uu)", &index, &type);
  g_return_if_fail(index < self->shape.input_count && type < KL_TYPE_GENERIC);
  self->shape.any_types[index] = type;
  load_soon(self);
}

/* The window */

KlBenchWindow *kl_bench_window_new(GtkApplication *application) {
  return g_object_new(KL_TYPE_BENCH_WINDOW, "application", application, NULL);
}

KlBenchWindow *kl_bench_window_find(GtkApplication *application) {
  for (GList *link = gtk_application_get_windows(application); link != NULL; link = link->next)
    if (KL_IS_BENCH_WINDOW(link->data))
      return link->data;
  return NULL;
}

void kl_bench_window_present(KlBenchWindow *self, const KlEntry *entry) {
  if (entry != NULL) {
    choose(self, entry);
    kl_library_list_reveal(self->library, entry->function);
  }
  gtk_window_present(GTK_WINDOW(self));
  if (entry == NULL)
    kl_library_list_start_search(self->library);
}

static void kl_bench_window_dispose(GObject *object) {
  KlBenchWindow *self = KL_BENCH_WINDOW(object);
  self->is_setting_up = true;
  leave_bench(self);
  g_clear_object(&self->bench);
  G_OBJECT_CLASS(kl_bench_window_parent_class)->dispose(object);
}

static void kl_bench_window_class_init(KlBenchWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_bench_window_dispose;
  g_type_ensure(KL_TYPE_BENCH_DIAGRAM);
  g_type_ensure(KL_TYPE_CHECKED_ENTRY);
  g_type_ensure(KL_TYPE_LIBRARY_LIST);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/bench/kl-bench-window.ui");
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, library);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, pages);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, notice);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, toasts);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, run_controls);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, variant_box);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, count_box);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, clock);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, name);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, other_name);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, fidelity);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, summary);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, code);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, problem);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, period);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, speed);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, variant);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, count);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, block);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, details);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, divider);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, events);
  gtk_widget_class_bind_template_child(widget_class, KlBenchWindow, diagram);
  gtk_widget_class_bind_template_callback(widget_class, on_variant_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_count_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_speed_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_period_submitted);
}

static void kl_bench_window_init(KlBenchWindow *self) {
  static const GActionEntry actions[] = {
    { .name = "run", .activate = on_run },
    { .name = "pause", .activate = on_pause },
    { .name = "stop", .activate = on_stop },
    { .name = "cycle", .activate = on_cycle },
    { .name = "copy-call", .activate = on_copy_call },
    { .name = "find", .activate = on_find },
    { .name = "help", .activate = on_find },
    { .name = "close-tab", .activate = on_close },
    { .name = "function", .activate = on_function, .parameter_type = "(us)" },
    { .name = "input-type", .activate = on_input_type, .parameter_type = "(uu)" },
  };
  self->is_setting_up = true;
  gtk_widget_init_template(GTK_WIDGET(self));
  kl_parts_listen(gtk_scrolled_window_get_vadjustment(self->block), self,
                  G_CALLBACK(on_block_scrolled), "value-changed", NULL);
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
  kl_speed_fill_chooser(self->speed);
  update_actions(self);
}
