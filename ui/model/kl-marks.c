#include "ui/model/kl-marks.h"

static const char *const categories[] = {
  [KL_MARK_BREAKPOINT] = "breakpoint", [KL_MARK_ERROR] = "error",   [KL_MARK_WARNING] = "warning",
  [KL_MARK_PAUSED] = "paused",         [KL_MARK_CALLER] = "caller", [KL_MARK_FAULT] = "fault",
};

static GSList *marks_at(KlDocument *document, KlMarkKind kind, int line) {
  return gtk_source_buffer_get_source_marks_at_line(GTK_SOURCE_BUFFER(document), line - 1,
                                                    categories[kind]);
}

GtkTextMark *kl_marks_find(KlDocument *document, KlMarkKind kind, int line) {
  g_autoptr(GSList) marks = marks_at(document, kind, line);
  return marks != NULL ? marks->data : NULL;
}

bool kl_marks_has(KlDocument *document, KlMarkKind kind, int line) {
  return kl_marks_find(document, kind, line) != NULL;
}

GtkTextMark *kl_marks_pin(KlDocument *document, KlMarkKind kind, int line) {
  /* After the indent and with right gravity, so that it stays with the statement when a line is
   * opened before it. */
  g_autoptr(GtkSourceMark) mark =
      g_object_new(GTK_SOURCE_TYPE_MARK, "category", categories[kind], "left-gravity", FALSE, NULL);
  GtkTextIter iter = kl_document_get_iter(document, (KlPosition){ line, 1 });
  kl_document_skip_indent(&iter);
  gtk_text_buffer_add_mark(GTK_TEXT_BUFFER(document), GTK_TEXT_MARK(mark), &iter);
  return GTK_TEXT_MARK(mark);
}

void kl_marks_add(KlDocument *document, KlMarkKind kind, int line, const char *message) {
  if (!kl_marks_has(document, kind, line))
    g_object_set_data_full(G_OBJECT(kl_marks_pin(document, kind, line)), "message",
                           g_strdup(message), g_free);
}

void kl_marks_clear(KlDocument *document, KlMarkKind kind) {
  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(document), &start, &end);
  gtk_source_buffer_remove_source_marks(GTK_SOURCE_BUFFER(document), &start, &end,
                                        categories[kind]);
}

static GtkTextTag *get_underline(KlDocument *document, KlMarkKind kind) {
  static const GdkRGBA red = { 0.93F, 0.2F, 0.23F, 1 };
  static const GdkRGBA amber = { 0.9F, 0.65F, 0.04F, 1 };
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(document);
  GtkTextTag *tag =
      gtk_text_tag_table_lookup(gtk_text_buffer_get_tag_table(buffer), categories[kind]);
  if (tag != NULL)
    return tag;
  return gtk_text_buffer_create_tag(buffer, categories[kind], "underline", PANGO_UNDERLINE_ERROR,
                                    "underline-rgba", kind == KL_MARK_ERROR ? &red : &amber, NULL);
}

static void clear_problems(KlDocument *document, KlMarkKind kind) {
  GtkTextIter start;
  GtkTextIter end;
  gtk_text_buffer_get_bounds(GTK_TEXT_BUFFER(document), &start, &end);
  gtk_text_buffer_remove_tag(GTK_TEXT_BUFFER(document), get_underline(document, kind), &start,
                             &end);
  kl_marks_clear(document, kind);
}

static void add_problem(KlDocument *document, const KlDiagnostic *diagnostic) {
  KlMarkKind kind = diagnostic->severity == KL_SEVERITY_ERROR ? KL_MARK_ERROR : KL_MARK_WARNING;
  KlPosition position = kl_origin_get_start(diagnostic->origin);
  g_autofree char *message = g_strjoin(" — ", diagnostic->message, diagnostic->note, NULL);
  kl_marks_add(document, kind, position.line, message);

  GtkTextIter start = kl_document_get_iter(document, position);
  GtkTextIter end = kl_document_get_iter(document, kl_origin_get_end(diagnostic->origin));
  if (gtk_text_iter_equal(&start, &end)) {
    if (gtk_text_iter_ends_line(&end))
      gtk_text_iter_backward_char(&start);
    else
      gtk_text_iter_forward_char(&end);
  }
  gtk_text_buffer_apply_tag(GTK_TEXT_BUFFER(document), get_underline(document, kind), &start, &end);
}

void kl_marks_set_problems(KlDocument *document, const GPtrArray *diagnostics) {
  clear_problems(document, KL_MARK_WARNING);
  clear_problems(document, KL_MARK_ERROR);
  for (guint i = 0; i < diagnostics->len; i++) {
    const KlDiagnostic *diagnostic = diagnostics->pdata[i];
    const KlSource *source = diagnostic->origin.source;
    if (source != NULL && g_str_equal(kl_source_get_path(source), kl_document_get_path(document)))
      add_problem(document, diagnostic);
  }
}

const char *kl_marks_get_problem(KlDocument *document, int line, KlMarkKind *kind) {
  static const KlMarkKind gravest_first[] = { KL_MARK_FAULT, KL_MARK_ERROR, KL_MARK_WARNING };
  for (size_t i = 0; i < G_N_ELEMENTS(gravest_first); i++) {
    g_autoptr(GSList) marks = marks_at(document, gravest_first[i], line);
    if (marks != NULL) {
      *kind = gravest_first[i];
      return g_object_get_data(marks->data, "message");
    }
  }
  return NULL;
}
