#include "ui/editor/kl-source-view.h"

#include "ui/editor/kl-completion.h"
#include "ui/editor/kl-coverage-gutter.h"
#include "ui/editor/kl-gutter.h"
#include "ui/editor/kl-line-notes.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-hover.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-popup.h"
#include "ui/panels/kl-scheme.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

enum { CONTEXT_LINES = 2, HELP_CHARS = 90 };

struct _KlSourceView {
  GtkSourceView parent_instance;
  KlRunner *runner;
  GtkWidget *gutter;
  GtkLabel *help; /* a tooltip's own label would not wrap a large block's */
  guint reveal_tick, reveal_idle;
};

G_DEFINE_FINAL_TYPE(KlSourceView, kl_source_view, GTK_SOURCE_TYPE_VIEW)

static KlDocument *get_document(KlSourceView *self) {
  return KL_DOCUMENT(gtk_text_view_get_buffer(GTK_TEXT_VIEW(self)));
}

/* Drawing, in the buffer's coordinates */

static void tint_line(KlSourceView *self, GtkSnapshot *snapshot, const GtkTextIter *iter,
                      const GdkRectangle *visible) {
  static const KlMarkKind kinds[] = { KL_MARK_FAULT, KL_MARK_PAUSED, KL_MARK_CALLER };
  for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
    if (!kl_marks_has(get_document(self), kinds[i], gtk_text_iter_get_line(iter) + 1))
      continue;
    int y;
    int height;
    gtk_text_view_get_line_yrange(GTK_TEXT_VIEW(self), iter, &y, &height);
    GdkRGBA colour = kl_mark_get_colour(kinds[i], GTK_WIDGET(self));
    colour.alpha = 0.24F;
    gtk_snapshot_append_color(
        snapshot, &colour,
        &GRAPHENE_RECT_INIT((float)visible->x, (float)y, (float)visible->width, (float)height));
  }
}

static void kl_source_view_snapshot_layer(GtkTextView *view, GtkTextViewLayer layer,
                                          GtkSnapshot *snapshot) {
  GTK_TEXT_VIEW_CLASS(kl_source_view_parent_class)->snapshot_layer(view, layer, snapshot);
  GdkRectangle visible;
  GtkTextIter iter;
  GtkTextIter last;
  gtk_text_view_get_visible_rect(view, &visible);
  gtk_text_view_get_line_at_y(view, &last, visible.y + visible.height, NULL);
  gtk_text_view_get_line_at_y(view, &iter, visible.y, NULL);
  if (layer == GTK_TEXT_VIEW_LAYER_ABOVE_TEXT) {
    kl_line_notes_draw(view, snapshot, kl_runner_get_live_text(KL_SOURCE_VIEW(view)->runner),
                       gtk_text_iter_get_line(&iter) + 1, gtk_text_iter_get_line(&last) + 1);
    return;
  }
  for (int line = gtk_text_iter_get_line(&iter); line <= gtk_text_iter_get_line(&last); line++) {
    gtk_text_iter_set_line(&iter, line);
    tint_line(KL_SOURCE_VIEW(view), snapshot, &iter, &visible);
  }
}

static void on_mark_updated(KlSourceView *self) {
  gtk_widget_queue_draw(GTK_WIDGET(self));
  gtk_widget_queue_draw(self->gutter);
}

static void follow_style(KlSourceView *self) {
  bool is_dark = adw_style_manager_get_dark(adw_style_manager_get_default());
  gtk_source_buffer_set_style_scheme(GTK_SOURCE_BUFFER(get_document(self)), kl_scheme_get(is_dark));
}

/* Scrolling */

static gboolean scroll_to_cursor(void *data) {
  KlSourceView *self = data;
  GtkTextView *view = GTK_TEXT_VIEW(self);
  GtkTextIter cursor = kl_document_get_cursor(get_document(self));
  GdkRectangle visible;
  GdkRectangle place;
  gtk_text_view_get_visible_rect(view, &visible);
  gtk_text_view_get_iter_location(view, &cursor, &place);
  int margin = CONTEXT_LINES * place.height;
  bool is_in_view = place.y >= visible.y && place.y + margin <= visible.y + visible.height;
  gtk_text_view_scroll_to_mark(view, gtk_text_buffer_get_insert(gtk_text_view_get_buffer(view)), 0,
                               !is_in_view, 1, 0.4);
  self->reveal_idle = 0;
  return G_SOURCE_REMOVE;
}

/* The scrolling itself waits for the frame to end: begun inside one, it may move the scrollbar
 * while that is being drawn, which GTK warns of. */
static gboolean reveal_when_laid_out(GtkWidget *widget, GdkFrameClock *clock, void *data) {
  KlSourceView *self = KL_SOURCE_VIEW(widget);
  if (gtk_widget_get_height(widget) == 0)
    return G_SOURCE_CONTINUE;
  if (self->reveal_idle == 0)
    self->reveal_idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, scroll_to_cursor, self, NULL);
  self->reveal_tick = 0;
  return G_SOURCE_REMOVE;
}

void kl_source_view_reveal_cursor(KlSourceView *self) {
  if (self->reveal_tick == 0)
    self->reveal_tick =
        gtk_widget_add_tick_callback(GTK_WIDGET(self), reveal_when_laid_out, NULL, NULL);
}

/* The pointer */

/* Returns whether the point is over a character. */
static bool find_iter(KlSourceView *self, double x, double y, GtkTextIter *iter) {
  GtkTextView *view = GTK_TEXT_VIEW(self);
  int buffer_x;
  int buffer_y;
  gtk_text_view_window_to_buffer_coords(view, GTK_TEXT_WINDOW_WIDGET, (int)x, (int)y, &buffer_x,
                                        &buffer_y);
  if (gtk_text_view_get_iter_at_position(view, iter, NULL, buffer_x, buffer_y))
    return true;
  gtk_text_view_get_line_at_y(view, iter, buffer_y, NULL);
  return false;
}

static bool is_in_margin(KlSourceView *self, double x) {
  return x <
         gtk_widget_get_width(gtk_text_view_get_gutter(GTK_TEXT_VIEW(self), GTK_TEXT_WINDOW_LEFT));
}

static void on_pressed(GtkGesture *gesture, int presses, double x, double y, KlSourceView *self) {
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(get_document(self));
  guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture));
  GtkTextIter iter;
  find_iter(self, x, y, &iter);
  if (button != GDK_BUTTON_MIDDLE && is_in_margin(self, x)) {
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_text_iter_set_line_offset(&iter, 0);
    gtk_text_buffer_place_cursor(buffer, &iter);
    gtk_widget_grab_focus(GTK_WIDGET(self));
    gtk_widget_activate_action(
        GTK_WIDGET(self),
        button == GDK_BUTTON_PRIMARY ? "win.toggle-breakpoint" : "win.edit-breakpoint", NULL);
    return;
  }
  /* The context menu acts on the name at the cursor, so the cursor goes to what was clicked. */
  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_selection_bounds(buffer, &start, &end);
  if (button == GDK_BUTTON_SECONDARY && !gtk_text_iter_in_range(&iter, &start, &end))
    gtk_text_buffer_place_cursor(buffer, &iter);
  gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_DENIED);
}

static char *format_breakpoint(const KlBreak *item) {
  g_autofree char *details = kl_break_format_details(item);
  GString *out = g_string_new(NULL);
  kl_display_append_markup(out, "<b>%s</b> %s\n<small>%s</small>",
                           item->is_enabled ? _("Breakpoint") : _("Disabled breakpoint"), details,
                           item->problem != NULL ? item->problem : _("Right-click to edit it"));
  return g_string_free(out, FALSE);
}

/* Markup, or NULL. */
static char *format_help(KlSourceView *self, int x, int y, GtkTextIter *iter) {
  KlDocument *document = get_document(self);
  bool is_on_text = find_iter(self, x, y, iter);
  int line = gtk_text_iter_get_line(iter) + 1;
  if (is_in_margin(self, x)) {
    const KlBreak *item = kl_break_find_at(document, line);
    return item != NULL ? format_breakpoint(item) : NULL;
  }
  return is_on_text ? kl_hover_format(self->runner, document, iter)
                    : kl_line_notes_format_values(kl_runner_get_live_text(self->runner), document,
                                                  line, "\n");
}

static gboolean kl_source_view_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                                             GtkTooltip *tooltip) {
  KlSourceView *self = KL_SOURCE_VIEW(widget);
  GtkTextIter iter;
  if (kl_popup_is_in_use(widget))
    return FALSE;
  g_autofree char *help = format_help(self, x, y, &iter);
  if (help != NULL) {
    gtk_label_set_markup(self->help, help);
    gtk_tooltip_set_custom(tooltip, GTK_WIDGET(self->help));
    return TRUE;
  }
  KlMarkKind kind;
  const char *message =
      kl_marks_get_problem(get_document(self), gtk_text_iter_get_line(&iter) + 1, &kind);
  gtk_tooltip_set_text(tooltip, message);
  return message != NULL;
}

/* Tab indents, and Ctrl+Tab changes the file. So that the keyboard can leave, Tab moves the focus
 * right after an Escape that nothing else had a use for. */
static gboolean release_tab(GtkWidget *view, GVariant *arguments, void *data) {
  gtk_text_view_set_accepts_tab(GTK_TEXT_VIEW(view), FALSE);
  return FALSE;
}

static void claim_tab(GtkTextView *view) { gtk_text_view_set_accepts_tab(view, TRUE); }

void kl_source_view_set_document(KlSourceView *self, KlDocument *document, KlRunner *runner) {
  GtkSourceView *view = GTK_SOURCE_VIEW(self);
  self->runner = g_object_ref(runner);
  gtk_text_view_set_buffer(GTK_TEXT_VIEW(self), GTK_TEXT_BUFFER(document));
  g_signal_connect_object(document, "source-mark-updated", G_CALLBACK(on_mark_updated), self,
                          G_CONNECT_SWAPPED);
  kl_parts_listen(document, self, G_CALLBACK(claim_tab), "cursor-moved", NULL);
  kl_parts_listen(kl_runner_get_breaks(runner), self, G_CALLBACK(on_mark_updated), "changed", NULL);
  kl_parts_listen(kl_runner_get_live_text(runner), self, G_CALLBACK(gtk_widget_queue_draw),
                  "changed", NULL);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(follow_style),
                          self, G_CONNECT_SWAPPED);
  follow_style(self);

  /* In a table, a tab may be the separator. */
  bool is_program = kl_document_get_program_language(document) != NULL;
  gtk_source_view_set_insert_spaces_instead_of_tabs(view, is_program);
  if (is_program) {
    g_autoptr(GtkSourceCompletionProvider) provider =
        kl_completion_new(kl_runner_get_workspace(runner));
    gtk_source_completion_add_provider(gtk_source_view_get_completion(view), provider);
    kl_coverage_gutter_attach(view, document, runner);
  }
}

/* The gutter does not remove them itself. */
static void remove_renderers(GtkSourceView *view) {
  GtkSourceGutter *gutter = gtk_source_view_get_gutter(view, GTK_TEXT_WINDOW_LEFT);
  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(gutter))) != NULL;)
    gtk_source_gutter_remove(gutter, GTK_SOURCE_GUTTER_RENDERER(child));
}

static void kl_source_view_dispose(GObject *object) {
  g_signal_handlers_disconnect_by_data(adw_style_manager_get_default(), object);
  g_clear_handle_id(&KL_SOURCE_VIEW(object)->reveal_idle, g_source_remove);
  KlRunner *runner = KL_SOURCE_VIEW(object)->runner;
  if (runner != NULL) {
    g_signal_handlers_disconnect_by_func(get_document(KL_SOURCE_VIEW(object)), on_mark_updated,
                                         object);
    g_signal_handlers_disconnect_by_data(kl_runner_get_breaks(runner), object);
    g_signal_handlers_disconnect_by_data(kl_runner_get_live_text(runner), object);
    remove_renderers(GTK_SOURCE_VIEW(object));
  }
  g_clear_object(&KL_SOURCE_VIEW(object)->runner);
  g_clear_object(&KL_SOURCE_VIEW(object)->help);
  G_OBJECT_CLASS(kl_source_view_parent_class)->dispose(object);
}

static void kl_source_view_class_init(KlSourceViewClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_source_view_dispose;
  GTK_WIDGET_CLASS(klass)->query_tooltip = kl_source_view_query_tooltip;
  GTK_TEXT_VIEW_CLASS(klass)->snapshot_layer = kl_source_view_snapshot_layer;
  gtk_widget_class_add_binding(GTK_WIDGET_CLASS(klass), GDK_KEY_Escape, 0, release_tab, NULL);
  kl_scheme_install();
}

static void kl_source_view_init(KlSourceView *self) {
  self->help = GTK_LABEL(g_object_ref_sink(kl_parts_new_paragraph("", "")));
  gtk_label_set_max_width_chars(self->help, HELP_CHARS);
  self->gutter = g_object_new(KL_TYPE_GUTTER, NULL);
  gtk_source_gutter_insert(gtk_source_view_get_gutter(GTK_SOURCE_VIEW(self), GTK_TEXT_WINDOW_LEFT),
                           GTK_SOURCE_GUTTER_RENDERER(self->gutter),
                           GTK_SOURCE_VIEW_GUTTER_POSITION_LINES - 1);
  GtkGesture *click = gtk_gesture_click_new();
  gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), 0);
  gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(click), GTK_PHASE_CAPTURE);
  g_signal_connect(click, "pressed", G_CALLBACK(on_pressed), self);
  gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(click));
  gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
  g_signal_connect(self, "notify::has-focus", G_CALLBACK(claim_tab), NULL);
}
