#include "ui/editor/kl-line-notes.h"

#include "ui/editor/kl-gutter.h"
#include "ui/model/kl-display.h"

#include <glib/gi18n-lib.h>

enum { GAP = 20, MIN_WIDTH = 60 };
static const float VEIL_OPACITY = 0.6F;

static KlDocument *get_document(GtkTextView *view) {
  return KL_DOCUMENT(gtk_text_view_get_buffer(view));
}

static void append_value(GString *markup, const KlLineValue *value) {
  if (value->is_forced)
    kl_display_append_markup(
        markup, "<span background='#f6d32d' foreground='#241f31'> %s=<b>%s</b> %s </span>",
        value->name, value->value, _("forced"));
  else
    kl_display_append_markup(markup, "<span alpha='80%%'>%s=</span><b>%s</b>", value->name,
                             value->value);
}

char *kl_line_notes_format_values(KlLiveText *live, KlDocument *document, int line,
                                  const char *separator) {
  g_autoptr(GArray) values = kl_live_text_list_values(live, document, line);
  GString *markup = g_string_new(NULL);
  for (guint i = 0; i < values->len; i++) {
    g_string_append(markup, i > 0 ? separator : "");
    append_value(markup, &g_array_index(values, KlLineValue, i));
  }
  return g_string_free(markup, markup->len == 0);
}

/* What is left of the view after the line's text. */
static GdkRectangle find_room(GtkTextView *view, int line) {
  GtkTextIter end = kl_document_get_iter(get_document(view), (KlPosition){ line, G_MAXINT });
  GdkRectangle visible;
  GdkRectangle room;
  gtk_text_view_get_visible_rect(view, &visible);
  gtk_text_view_get_iter_location(view, &end, &room);
  room.x += GAP;
  room.width = visible.x + visible.width - room.x - GAP / 2;
  return room;
}

static PangoLayout *lay_out(GtkTextView *view, const char *markup) {
  PangoLayout *layout = gtk_widget_create_pango_layout(GTK_WIDGET(view), NULL);
  g_autofree char *styled =
      g_strdup_printf("<span face='sans' size='90%%' font_features='tnum'>%s</span>", markup);
  pango_layout_set_markup(layout, styled, -1);
  pango_layout_set_single_paragraph_mode(layout, TRUE);
  return layout;
}

static void write_note(GtkSnapshot *snapshot, PangoLayout *layout, GdkRectangle room,
                       const GdkRGBA *colour) {
  int height;
  pango_layout_get_pixel_size(layout, NULL, &height);
  int y = room.y + (room.height - height) / 2;
  gtk_snapshot_save(snapshot);
  gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)room.x, (float)y));
  gtk_snapshot_append_layout(snapshot, layout, colour);
  gtk_snapshot_restore(snapshot);
}

/* A number that is cut short reads as another, so a value is shown whole or not at all. */
static void write_values(GtkTextView *view, GtkSnapshot *snapshot, const GArray *values,
                         GdkRectangle room) {
  GdkRGBA colour = { 0.5F, 0.5F, 0.5F, 1 };
  gtk_style_context_lookup_color(gtk_widget_get_style_context(GTK_WIDGET(view)), "accent_color",
                                 &colour);
  for (guint i = 0; i < values->len; i++) {
    const KlLineValue *value = &g_array_index(values, KlLineValue, i);
    g_autoptr(GString) markup = g_string_new(NULL);
    append_value(markup, value);
    g_autoptr(PangoLayout) layout = lay_out(view, markup->str);
    int width;
    pango_layout_get_pixel_size(layout, &width, NULL);
    if (width > room.width) {
      g_autofree char *forced = g_markup_printf_escaped("<b>%s…</b>", _("forced"));
      g_autoptr(PangoLayout) rest = lay_out(view, value->is_forced ? forced : "…");
      write_note(snapshot, rest, room, &colour);
      return;
    }
    write_note(snapshot, layout, room, &colour);
    room.x += width + GAP / 2;
    room.width -= width + GAP / 2;
  }
}

/* Values hide a warning, but not an error. */
static void annotate(GtkTextView *view, GtkSnapshot *snapshot, KlLiveText *live, int line) {
  KlMarkKind kind = KL_MARK_WARNING;
  const char *problem = kl_marks_get_problem(get_document(view), line, &kind);
  g_autoptr(GArray) values = kl_live_text_list_values(live, get_document(view), line);
  if (values->len == 0 && problem == NULL)
    return;
  GdkRectangle room = find_room(view, line);
  if (values->len > 0 && kind == KL_MARK_WARNING) {
    write_values(view, snapshot, values, room);
  } else if (room.width >= MIN_WIDTH) {
    g_autofree char *markup = g_markup_escape_text(problem, -1);
    g_autoptr(PangoLayout) layout = lay_out(view, markup);
    GdkRGBA colour = kl_mark_get_colour(kind, GTK_WIDGET(view));
    pango_layout_set_width(layout, room.width * PANGO_SCALE);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    write_note(snapshot, layout, room, &colour);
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
