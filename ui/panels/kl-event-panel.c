#include "ui/panels/kl-event-panel.h"

#include "ui/model/kl-event-export.h"
#include "ui/model/kl-run-model-hardware.h"
#include "ui/panels/kl-event-filter-bar.h"
#include "ui/panels/kl-event-row.h"
#include "ui/panels/kl-event-selection.h"
#include "ui/panels/kl-event-sounds.h"
#include "ui/panels/kl-event-style.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-work-bar.h"

#include <glib/gi18n-lib.h>

enum { BLINK_MS = 500, MAX_COPIED = 20000 };

struct _KlEventPanel {
  KlPanel parent_instance;
  KlEventList *events;
  KlEventSounds *sounds;
  KlEventFilterBar *filter_bar;
  GtkListView *list;
  GtkSelectionModel *selection;
  GtkAdjustment *scroll;
  GtkLabel *summary, *hint, *new_count;
  GtkWidget *follow_button, *empty, *reset_button;
  GtkToggleButton *mute;
  AdwToastOverlay *toasts;
  GtkFileChooserNative *chooser;
  bool follows, is_wide, is_dark;
  guint fit_source, blink_source;
  double last_value;    /* of `scroll` */
  uint64_t shown_cycle; /* that was last scrolled to; KL_ALL_CYCLES in the present */
};

G_DEFINE_FINAL_TYPE(KlEventPanel, kl_event_panel, KL_TYPE_PANEL)

static guint count_events(KlEventPanel *self) {
  return g_list_model_get_n_items(G_LIST_MODEL(self->selection));
}

static void set_follows(KlEventPanel *self, bool follows) {
  self->follows = follows;
  gtk_widget_set_visible(self->follow_button, !follows);
}

static void update_rows(KlEventPanel *self) {
  for (GtkWidget *cell = gtk_widget_get_first_child(GTK_WIDGET(self->list)); cell != NULL;
       cell = gtk_widget_get_next_sibling(cell))
    if (KL_IS_EVENT_ROW(gtk_widget_get_first_child(cell)))
      kl_event_row_update(KL_EVENT_ROW(gtk_widget_get_first_child(cell)), self->is_wide,
                          self->is_dark);
}

/* Brings the last row up to that cycle into view. */
static void reveal_until(KlEventPanel *self, uint64_t cycle) {
  if (count_events(self) > 0 && gtk_widget_get_mapped(GTK_WIDGET(self)))
    gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u",
                               MAX(kl_event_list_count_until(self->events, cycle), 1) - 1);
}

static void follow(KlEventPanel *self) {
  if (self->follows && self->shown_cycle == KL_ALL_CYCLES)
    reveal_until(self, KL_ALL_CYCLES);
}

/* In the past, the log follows the moment that is shown. */
static void follow_moment(KlEventPanel *self) {
  KlRunModel *model = kl_panel_get_model(self);
  uint64_t cycle =
      kl_run_model_is_in_past(model) ? kl_run_model_get_report(model)->moment.cycle : KL_ALL_CYCLES;
  if (cycle == self->shown_cycle || kl_run_model_is_stepping(model))
    return;
  self->shown_cycle = cycle;
  reveal_until(self, cycle);
  update_rows(self);
}

static void on_scrolled(KlEventPanel *self) {
  enum { SLACK = 2 };
  double value = gtk_adjustment_get_value(self->scroll);
  double end = gtk_adjustment_get_upper(self->scroll) - gtk_adjustment_get_page_size(self->scroll);
  if (value >= end - SLACK)
    set_follows(self, true);
  else if (value < self->last_value)
    set_follows(self, false);
  self->last_value = value;
}

static void on_follow(GtkWidget *widget, const char *action, GVariant *parameter) {
  set_follows(KL_EVENT_PANEL(widget), true);
  reveal_until(KL_EVENT_PANEL(widget), KL_ALL_CYCLES);
}

/* A timer keeps the rows in step, and costs two frames a second where a CSS animation costs 60. */
static gboolean blink(gpointer data) {
  KlEventPanel *self = data;
  bool goes_on = kl_event_list_count_new(self->events) > 0;
  self->is_dark = goes_on && !self->is_dark;
  update_rows(self);
  if (!goes_on)
    self->blink_source = 0;
  return goes_on;
}

static void show_new(KlEventPanel *self) {
  guint count = kl_event_list_count_new(self->events);
  g_autofree char *text = count > 0 ? g_strdup_printf("%'u", count) : NULL;
  kl_parts_show_text(self->new_count, text);
  if (count > 0 && self->blink_source == 0)
    self->blink_source = g_timeout_add(BLINK_MS, blink, self);
}

static void show_summary(KlEventPanel *self) {
  g_autoptr(GString) text = g_string_new(NULL);
  if (kl_event_list_is_filtered(self->events))
    g_string_printf(text,
                    kl_event_list_is_sifting(self->events) ? _("Searching: %'u of %'u")
                                                           : _("Shown: %'u of %'u"),
                    count_events(self), kl_event_list_count_all(self->events));
  uint64_t dropped = kl_event_list_count_dropped(self->events);
  if (dropped > 0) {
    g_autofree char *number = g_strdup_printf("%'" G_GUINT64_FORMAT, dropped);
    g_string_append(text, text->len > 0 ? "  ·  " : "");
    g_string_append_printf(text,
                           g_dngettext(GETTEXT_PACKAGE, "%s older event was dropped",
                                       "%s older events were dropped", dropped),
                           number);
  }
  kl_parts_show_text(self->summary, text->str);
}

static void show_log(KlEventPanel *self) {
  bool is_empty = count_events(self) == 0;
  bool has_any = kl_event_list_count_all(self->events) > 0;
  gtk_widget_set_visible(self->empty, is_empty && !kl_event_list_is_sifting(self->events));
  gtk_widget_set_visible(self->reset_button, has_any);
  kl_parts_set_text(self->hint,
                    has_any ? _("No events match")
                    : kl_panel_is_operators(self)
                        ? _("Alarms and messages appear here")
                        : _("Alarms, the program’s messages and run-time warnings appear here"));
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "events.copy", !is_empty);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "events.export", !is_empty);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "events.clear",
                                has_any && !kl_panel_is_operators(self));
  show_summary(self);
  show_new(self);
  update_rows(self);
  if (is_empty)
    set_follows(self, true);
  follow(self);
}

static void on_reset_clicked(KlEventPanel *self) { kl_event_filter_bar_reset(self->filter_bar); }

static void toast(KlEventPanel *self, const char *text) {
  g_autofree char *markup = g_markup_escape_text(text, -1);
  adw_toast_overlay_add_toast(self->toasts, adw_toast_new(markup));
}

static void on_clear(GtkWidget *widget, const char *action, GVariant *parameter) {
  kl_event_list_clear(KL_EVENT_PANEL(widget)->events);
}

/* The store's numbers of the selected rows. */
static GArray *list_selected(KlEventPanel *self) {
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(uint64_t));
  GtkBitset *selected = gtk_selection_model_get_selection(self->selection);
  GtkBitsetIter iter;
  guint position = 0;
  for (gtk_bitset_iter_init_first(&iter, selected, &position); gtk_bitset_iter_is_valid(&iter);
       gtk_bitset_iter_next(&iter, &position)) {
    uint64_t row = kl_event_list_get_row(self->events, position);
    g_array_append_val(rows, row);
  }
  gtk_bitset_unref(selected);
  return rows;
}

static void on_acknowledge(GtkWidget *widget, const char *action, GVariant *parameter) {
  g_autoptr(GArray) rows = list_selected(KL_EVENT_PANEL(widget));
  kl_run_model_acknowledge(kl_panel_get_model(widget), (const void *)rows->data, rows->len);
}

static void on_acknowledge_all(GtkWidget *widget, const char *action, GVariant *parameter) {
  kl_run_model_acknowledge_all(kl_panel_get_model(widget));
}

static void on_copy(GtkWidget *widget, const char *action, GVariant *parameter) {
  KlEventPanel *self = KL_EVENT_PANEL(widget);
  g_autoptr(GArray) selected = list_selected(self);
  guint count = selected->len > 0 ? selected->len : count_events(self);
  if (count > MAX_COPIED) {
    toast(self, _("Too many events to copy; export them"));
    return;
  }
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < count; i++)
    kl_event_export_line(text, kl_event_list_get_store(self->events),
                         selected->len > 0 ? g_array_index(selected, uint64_t, i)
                                           : kl_event_list_get_row(self->events, i));
  gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text->str);
}

static void on_exported(void *owner, const GError *error) {
  KlEventPanel *self = owner;
  GtkRoot *window = gtk_widget_get_root(GTK_WIDGET(self));
  if (window == NULL)
    return;
  if (error == NULL) {
    toast(self, _("The events are exported"));
    return;
  }
  GtkWidget *dialog =
      adw_message_dialog_new(GTK_WINDOW(window), _("Cannot Export the Events"), error->message);
  adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
  gtk_window_present(GTK_WINDOW(dialog));
}

static void on_chosen(KlEventPanel *self, int response) {
  g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
  g_autoptr(GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser)) : NULL;
  if (file != NULL && g_file_peek_path(file) != NULL)
    kl_event_export(self->events, kl_export_new(kl_work_list_of(self), g_file_peek_path(file),
                                                on_exported, self));
}

static void on_export(GtkWidget *widget, const char *action, GVariant *parameter) {
  KlEventPanel *self = KL_EVENT_PANEL(widget);
  g_clear_object(&self->chooser);
  self->chooser =
      gtk_file_chooser_native_new(_("Export the Events"), GTK_WINDOW(gtk_widget_get_root(widget)),
                                  GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
  /* Not “events.csv”, a likely name for the project's dictionary. */
  gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(self->chooser), "event-log.csv");
  g_signal_connect_swapped(self->chooser, "response", G_CALLBACK(on_chosen), self);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(self->chooser), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void on_show_origin(GtkWidget *widget, const char *action, GVariant *parameter) {
  const char *path;
  int line;
  g_variant_get(parameter, "(^&ayi)", &path, &line);
  g_signal_emit_by_name(widget, "origin-activated", path, line);
}

/* Goes to the row's moment, and emits `signal` for its line. The log stays where it is. */
static void visit(KlEventPanel *self, uint64_t row, const char *signal) {
  if (kl_panel_is_operators(self))
    return;
  KlRunModel *model = kl_panel_get_model(self);
  KlEvent event = kl_event_store_get(kl_event_list_get_store(self->events), row);
  if (kl_run_model_can_travel(model)) {
    bool is_past = event.cycle < kl_run_model_get_report(model)->present.cycle;
    self->shown_cycle = is_past ? event.cycle : KL_ALL_CYCLES;
    kl_run_model_go_to_cycle(model, event.cycle);
  }
  if (event.origin.source != NULL)
    g_signal_emit_by_name(self, signal, kl_source_get_path(event.origin.source),
                          kl_origin_get_start(event.origin).line);
}

static void on_visit(GtkWidget *widget, const char *action, GVariant *row) {
  visit(KL_EVENT_PANEL(widget), g_variant_get_uint64(row), "origin-visited");
}

static void on_activate(KlEventPanel *self, guint index) {
  visit(self, kl_event_list_get_row(self->events, index), "origin-activated");
}

static void on_bind(KlEventPanel *self, GtkListItem *list_item) {
  kl_live_row_bind(list_item, KL_TYPE_EVENT_ROW, kl_panel_get_model(self));
  kl_event_row_update(KL_EVENT_ROW(gtk_list_item_get_child(list_item)), self->is_wide,
                      self->is_dark);
}

static void fit_rows(gpointer data) {
  enum { WIDE = 720 };
  KlEventPanel *self = data;
  self->fit_source = 0;
  self->is_wide = gtk_widget_get_width(GTK_WIDGET(self->list)) >= WIDE;
  update_rows(self);
  follow(self);
}

/* Comes in the middle of layout, so the rows change after it. Only then are their heights known. */
static void on_resized(KlEventPanel *self) {
  if (self->fit_source == 0)
    self->fit_source = g_idle_add_once(fit_rows, self);
}

static void attach(KlPanel *panel, KlRunModel *model) {
  KlEventPanel *self = KL_EVENT_PANEL(panel);
  KlEventList *whole = kl_run_model_get_events(model);
  self->events =
      kl_panel_is_operators(self) ? kl_event_list_new_for_operator(whole) : g_object_ref(whole);
  g_autoptr(GtkSelectionModel) selection = kl_event_selection_new(G_LIST_MODEL(self->events));
  self->selection = selection;
  kl_event_filter_bar_set_list(self->filter_bar, self->events);
  kl_live_row_fill(self->list, G_LIST_MODEL(selection), G_CALLBACK(on_bind), self);
  kl_parts_listen(self->events, self, G_CALLBACK(show_log), "changed", NULL);
  kl_parts_listen(model, self, G_CALLBACK(follow_moment), "updated", "state-changed", NULL);
  kl_parts_listen(self->scroll, self, G_CALLBACK(on_scrolled), "value-changed", NULL);
  kl_parts_listen(self->scroll, self, G_CALLBACK(on_resized), "changed", NULL);
  kl_parts_listen(gtk_scrollable_get_hadjustment(GTK_SCROLLABLE(self->list)), self,
                  G_CALLBACK(on_resized), "changed", NULL);
  g_signal_connect_after(self, "map", G_CALLBACK(follow), NULL);
  show_log(self);
  /* The operator's window sounds for itself, whichever page it shows. */
  gtk_widget_set_visible(GTK_WIDGET(self->mute), !kl_panel_is_operators(self));
  if (!kl_panel_is_operators(self)) {
    self->sounds = kl_event_sounds_new(model);
    kl_event_sounds_set_button(self->sounds, self->mute);
  }
}

static void kl_event_panel_dispose(GObject *object) {
  KlEventPanel *self = KL_EVENT_PANEL(object);
  if (self->events != NULL)
    g_signal_handlers_disconnect_by_data(self->events, self);
  g_clear_handle_id(&self->fit_source, g_source_remove);
  g_clear_handle_id(&self->blink_source, g_source_remove);
  g_clear_object(&self->sounds);
  g_clear_object(&self->chooser);
  G_OBJECT_CLASS(kl_event_panel_parent_class)->dispose(object);
}

static void kl_event_panel_finalize(GObject *object) {
  g_clear_object(&KL_EVENT_PANEL(object)->events);
  G_OBJECT_CLASS(kl_event_panel_parent_class)->finalize(object);
}

static void kl_event_panel_class_init(KlEventPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_event_panel_dispose;
  G_OBJECT_CLASS(klass)->finalize = kl_event_panel_finalize;
  KL_PANEL_CLASS(klass)->attach = attach;
  g_signal_new("origin-activated", KL_TYPE_EVENT_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_INT);
  g_signal_new("origin-visited", KL_TYPE_EVENT_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_INT);
  g_type_ensure(KL_TYPE_EVENT_FILTER_BAR);
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-event-panel"));
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, list);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, scroll);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, filter_bar);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, summary);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, new_count);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, follow_button);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, empty);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, reset_button);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, mute);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, toasts);
  gtk_widget_class_bind_template_child(widget_class, KlEventPanel, hint);
  gtk_widget_class_bind_template_callback(widget_class, on_activate);
  gtk_widget_class_bind_template_callback(widget_class, on_reset_clicked);
  gtk_widget_class_install_action(widget_class, "events.acknowledge", NULL, on_acknowledge);
  gtk_widget_class_install_action(widget_class, "events.acknowledge-all", NULL, on_acknowledge_all);
  gtk_widget_class_install_action(widget_class, "events.export", NULL, on_export);
  gtk_widget_class_install_action(widget_class, "events.copy", NULL, on_copy);
  gtk_widget_class_install_action(widget_class, "events.clear", NULL, on_clear);
  gtk_widget_class_install_action(widget_class, "events.follow", NULL, on_follow);
  gtk_widget_class_install_action(widget_class, "events.show-origin", "(ayi)", on_show_origin);
  gtk_widget_class_install_action(widget_class, "events.visit", "t", on_visit);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_k, GDK_CONTROL_MASK,
                                      "events.acknowledge", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "events.copy",
                                      NULL);
}

static void kl_event_panel_init(KlEventPanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->shown_cycle = KL_ALL_CYCLES;
  kl_event_style_install(gtk_widget_get_display(GTK_WIDGET(self)));
}

void kl_event_panel_set_model(KlEventPanel *self, KlRunModel *model) {
  kl_panel_set_model(KL_PANEL(self), model);
}
