/* Diagnostics as a terminal shows them. */
#include "engine/base/diagnostics.h"

#include <glib/gi18n-lib.h>

/* Of a very long line, only this many characters on each side of the caret are shown. */
enum { CONTEXT_CHARACTERS = 100 };

typedef struct {
  const char *label, *colour;
} Style;

static void append_coloured(GString *out, const char *colour, const char *text) {
  if (colour != NULL)
    g_string_append_printf(out, "\033[%sm%s\033[0m", colour, text);
  else
    g_string_append(out, text);
}

/* A file's control characters must not drive the terminal. */
static void append_printable(GString *out, const char *start, const char *end) {
  for (const char *c = start; c < end; c = g_utf8_next_char(c)) {
    gunichar character = g_utf8_get_char(c);
    g_string_append_unichar(out,
                            character != '\t' && g_unichar_iscntrl(character) ? '?' : character);
  }
}

static char *draw_caret(const char *start, const char *caret, const char *end) {
  GString *marks = g_string_new(NULL);
  for (const char *c = start; c < caret; c = g_utf8_next_char(c))
    g_string_append_c(marks, *c == '\t' ? '\t' : ' ');
  g_string_append_c(marks, '^');
  for (glong left = end > caret ? g_utf8_strlen(caret, end - caret) : 0; left > 1; left--)
    g_string_append_c(marks, '~');
  return g_string_free(marks, FALSE);
}

static void append_excerpt(GString *out, KlOrigin origin, const char *colour) {
  const char *text = kl_source_get_text(origin.source);
  KlOrigin line = kl_source_get_line(origin.source, kl_origin_get_start(origin).line);
  if (line.length == 0)
    return;
  const char *line_start = text + line.offset;
  const char *line_end = line_start + line.length;
  const char *caret = MIN(text + origin.offset, line_end);
  const char *start = caret;
  const char *end = caret;
  for (int i = 0; i < CONTEXT_CHARACTERS; i++) {
    start = start > line_start ? g_utf8_prev_char(start) : start;
    end = end < line_end ? g_utf8_next_char(end) : end;
  }
  g_string_append(out, start > line_start ? "…" : "");
  append_printable(out, start, end);
  g_string_append(out, end < line_end ? "…\n" : "\n");
  g_string_append(out, start > line_start ? " " : "");
  g_autofree char *marks = draw_caret(start, caret, MIN(caret + origin.length, end));
  append_coloured(out, colour, marks);
  g_string_append_c(out, '\n');
}

static void append_heading(GString *out, KlOrigin origin, Style style, const char *message) {
  if (origin.source != NULL) {
    KlPosition position = kl_origin_get_start(origin);
    g_string_append_printf(out, "%s:%d:%d: ", kl_source_get_path(origin.source), position.line,
                           position.column);
  }
  append_coloured(out, style.colour, style.label);
  g_string_append_c(out, ' ');
  g_autofree char *valid = g_utf8_make_valid(message, -1);
  append_printable(out, valid, valid + strlen(valid));
  g_string_append_c(out, '\n');
}

static void append_message(GString *out, KlOrigin origin, Style style, const char *message) {
  append_heading(out, origin, style, message);
  if (origin.source != NULL)
    append_excerpt(out, origin, style.colour);
}

char *kl_diagnostics_format(KlDiagnostics *diagnostics, bool colour) {
  /* The labels stay in English: editors and scripts look for them. */
  const Style styles[] = {
    [KL_SEVERITY_ERROR] = { "error:", colour ? "1;31" : NULL },
    [KL_SEVERITY_WARNING] = { "warning:", colour ? "1;35" : NULL },
  };
  const Style note = { "note:", colour ? "1;36" : NULL };

  GString *out = g_string_new(NULL);
  const GPtrArray *sorted = kl_diagnostics_get_sorted(diagnostics);
  for (guint i = 0; i < sorted->len; i++) {
    const KlDiagnostic *diagnostic = sorted->pdata[i];
    append_message(out, diagnostic->origin, styles[diagnostic->severity], diagnostic->message);
    if (diagnostic->note != NULL)
      append_message(out, diagnostic->note_origin, note, diagnostic->note);
  }
  guint hidden = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) +
                 kl_diagnostics_count(diagnostics, KL_SEVERITY_WARNING) - sorted->len;
  if (hidden > 0) {
    g_autofree char *text =
        g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u more problem is not shown",
                                    "%u more problems are not shown", hidden),
                        hidden);
    append_heading(out, (KlOrigin){ 0 }, note, text);
  }
  return g_string_free(out, FALSE);
}
