#include "ui/editor/kl-line-notes.h"

#include "ui/editor/kl-gutter.h"
#include "ui/model/kl-display.h"

#include <glib/gi18n-lib.h>

enum { GAP = 20, MIN_WIDTH = 40 };
static const float VEIL_OPACITY = 0.6F;

static KlDocument *get_document(GtkTextView *view) {
  return KL_DOCUMENT(gtk_text_view_get_buffer(view));
}

char *kl_line_notes_format_values(KlLiveText *live, KlDocument *document, int line,
                                  const char *separator) {
  g_autoptr(GArray) values = kl_live_text_list_values(live, document, line);
  GString *markup = g_string_new(NULL);
  for (guint i = 0; i < values->len; i++) {
    const KlLineValue *value = &g_array_index(values, KlLineValue, i);
    g_string_append(markup, i > 0 ? separator : "");
    if (value->is_forced)
      kl_display_append_markup(
          markup, "<span background='#f6d32d' foreground='#241f31'> %s=<b>%s</b> %s </span>",
          value->name, value->value, _("forced"));
    else
      kl_display_append_markup(markup, "<span alpha='70%%'>%s=</span><b>%s</b>", value->name,
                               value->value);
  }
  return g_string_free(markup, markup->len == 0);
}

static void write_note(GtkTextView *view, GtkSnapshot *snapshot, int line, const char *markup,
                       const GdkRGBA *colour) {
  GtkTextIter end = kl_document_get_iter(get_document(view), (KlPosition){ line, G_MAXINT });
  GdkRectangle visible;
  GdkRectangle place;
  gtk_text_view_get_visible_rect(view, &visible);
  gtk_text_view_get_iter_location(view, &end, &place);
  int x = place.x + GAP;
  int room = visible.x + visible.width - x - GAP / 2;
  if (room < MIN_WIDTH)
    return;

  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(GTK_WIDGET(view), NULL);
  g_autofree char *styled =
      g_strdup_printf("<span face='sans' size='90%%' font_features='tnum'>%s</span>", markup);
  pango_layout_set_markup(layout, styled, -1);
  pango_layout_set_single_paragraph_mode(layout, TRUE);
  pango_layout_set_width(layout, room * PANGO_SCALE);
  pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
  int height;
  pango_layout_get_pixel_size(layout, NULL, &height);
  int y = place.y + (place.height - height) / 2;
  gtk_snapshot_save(snapshot);
  gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)x, (float)y));
  gtk_snapshot_append_layout(snapshot, layout, colour);
  gtk_snapshot_restore(snapshot);
}

static void annotate(GtkTextView *view, GtkSnapshot *snapshot, KlLiveText *live, int line) {
  KlMarkKind kind = KL_MARK_WARNING;
  const char *problem = kl_marks_get_problem(get_document(view), line, &kind);
  g_autofree char *values = kind == KL_MARK_WARNING
                                ? kl_line_notes_format_values(live, get_document(view), line, "   ")
                                : NULL;
  GdkRGBA colour = { 0.5F, 0.5F, 0.5F, 1 };
  if (values != NULL) {
    gtk_style_context_lookup_color(gtk_widget_get_style_context(GTK_WIDGET(view)), "accent_color",
                                   &colour);
    write_note(view, snapshot, line, values, &colour);
  } else if (problem != NULL) {
    g_autofree char *markup = g_markup_escape_text(problem, -1);
    colour = kl_mark_get_colour(kind, GTK_WIDGET(view));
    write_note(view, snapshot, line, markup, &colour);
  }
}

static GdkRGBA get_background(KlDocument *document, int line) {
  GtkTextIter cursor = kl_document_get_cursor(document);
  GtkSourceStyleScheme *scheme = gtk_source_buffer_get_style_scheme(GTK_SOURCE_BUFFER(document));
  bool is_current = gtk_text_iter_get_line(&cursor) + 1 == line;
  GtkSourceStyle *style =
      gtk_source_style_scheme_get_style(scheme, is_current ? "current-line" : "text");
  g_autofree char *name = NULL;
  GdkRGBA colour = { 0.5F, 0.5F, 0.5F, 1 };
  if (style != NULL)
    g_object_get(style, "background", &name, NULL);
  if (name != NULL)
    gdk_rgba_parse(&colour, name);
  return colour;
}

static GdkRectangle locate(GtkTextView *view, int line, int byte) {
  GtkTextIter iter;
  GdkRectangle place;
  gtk_text_buffer_get_iter_at_line_index(gtk_text_view_get_buffer(view), &iter, line - 1, byte);
  gtk_text_view_get_iter_location(view, &iter, &place);
  return place;
}

/* Tags would have the text laid out again at every change. */
static void veil(GtkTextView *view, GtkSnapshot *snapshot, const KlLineSpan *span) {
  GdkRectangle from = locate(view, span->line, span->from);
  GdkRectangle to = locate(view, span->line, span->to);
  GdkRGBA colour = get_background(get_document(view), span->line);
  colour.alpha = VEIL_OPACITY;
  gtk_snapshot_append_color(snapshot, &colour,
                            &GRAPHENE_RECT_INIT((float)from.x, (float)from.y,
                                                (float)(to.x - from.x), (float)from.height));
}

void kl_line_notes_draw(GtkTextView *view, GtkSnapshot *snapshot, KlLiveText *live, int first,
                        int last) {
  g_autoptr(GArray) skipped = kl_live_text_list_skipped(live, get_document(view), first, last);
  for (guint i = 0; i < skipped->len; i++)
    veil(view, snapshot, &g_array_index(skipped, KlLineSpan, i));
  for (int line = first; line <= last; line++)
    annotate(view, snapshot, live, line);
}
