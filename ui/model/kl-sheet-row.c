#include "ui/model/kl-sheet-row.h"

#include "engine/base/name.h"
#include "ui/model/kl-display.h"

#include <math.h>
#include <string.h>

G_DEFINE_FINAL_TYPE(KlSheetRow, kl_sheet_row, G_TYPE_OBJECT)

static void clear_text(KlSheetRow *self) {
  g_clear_pointer(&self->line, g_free);
  g_clear_pointer(&self->cells, g_free);
  g_clear_pointer(&self->haystack, g_free);
  g_clear_pointer(&self->order.key, g_free);
}

static void kl_sheet_row_finalize(GObject *object) {
  clear_text(KL_SHEET_ROW(object));
  g_clear_pointer(&KL_SHEET_ROW(object)->problems, g_array_unref);
  G_OBJECT_CLASS(kl_sheet_row_parent_class)->finalize(object);
}

static void kl_sheet_row_class_init(KlSheetRowClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_sheet_row_finalize;
}

static void kl_sheet_row_init(KlSheetRow *self) {}

KlOrigin kl_sheet_row_measure(const KlCell *cells, guint count) {
  KlOrigin span = cells[0].origin;
  const char *text = kl_source_get_text(span.source);
  while (span.offset > 0 && text[span.offset - 1] != '\n')
    span.offset--;
  uint32_t end = cells[count - 1].origin.offset + cells[count - 1].origin.length;
  span.length = end + strcspn(text + end, "\n") - span.offset;
  return span;
}

void kl_sheet_row_fill(KlSheetRow *self, const KlCell *cells, guint count) {
  KlOrigin span = kl_sheet_row_measure(cells, count);
  while (count > 0 && cells[count - 1].text[0] == '\0')
    count--;
  clear_text(self);
  self->offset = span.offset;
  self->length = span.length;
  self->count = count;
  self->cells = g_new(KlSheetCell, count);
  /* A cell's text is never longer than its spelling, and a separator makes room for its NUL. */
  self->line = g_malloc0(2 * ((size_t)span.length + 1));
  memcpy(self->line, kl_source_get_text(span.source) + span.offset, span.length);
  char *next = self->line + span.length + 1;
  for (guint i = 0; i < count; i++) {
    KlOrigin origin = cells[i].origin;
    self->cells[i] = (KlSheetCell){ next, origin.offset - span.offset, origin.length };
    next = g_stpcpy(next, cells[i].text) + 1;
  }
}

const char *kl_sheet_row_get(const KlSheetRow *self, int cell) {
  return cell >= 0 && (guint)cell < self->count ? self->cells[cell].text : "";
}

guint kl_sheet_row_find_cell(const KlSheetRow *self, uint32_t offset) {
  guint cell = 0;
  while (cell + 1 < self->count && self->offset + self->cells[cell + 1].offset <= offset)
    cell++;
  return cell;
}

static void clear_problem(void *problem) { g_free(((KlSheetProblem *)problem)->message); }

void kl_sheet_row_add_problem(KlSheetRow *self, const KlDiagnostic *diagnostic) {
  if (self->problems == NULL) {
    self->problems = g_array_new(FALSE, FALSE, sizeof(KlSheetProblem));
    g_array_set_clear_func(self->problems, clear_problem);
  }
  const KlSheetProblem problem = { kl_sheet_row_find_cell(self, diagnostic->origin.offset),
                                   diagnostic->severity, kl_display_diagnostic(diagnostic) };
  g_array_insert_val(self->problems,
                     problem.severity == KL_SEVERITY_ERROR ? 0 : self->problems->len, problem);
}

const KlSheetProblem *kl_sheet_row_get_problem(const KlSheetRow *self, int cell) {
  for (guint i = 0; self->problems != NULL && i < self->problems->len; i++) {
    const KlSheetProblem *problem = &g_array_index(self->problems, KlSheetProblem, i);
    if (cell < 0 || problem->cell == (guint)cell)
      return problem;
  }
  return NULL;
}

bool kl_sheet_row_matches(KlSheetRow *self, GStrv words) {
  if (words[0] != NULL && self->haystack == NULL) {
    g_autoptr(GString) text = g_string_sized_new(self->length + 1);
    for (guint i = 0; i < self->count; i++)
      g_string_append_c(g_string_append(text, self->cells[i].text), ' ');
    self->haystack = kl_name_fold(text->str);
  }
  return kl_display_has_words(self->haystack, words);
}

static void prepare_order(KlSheetRow *self, guint cell) {
  if (self->order.key != NULL && self->order.cell == cell)
    return;
  const char *text = kl_sheet_row_get(self, (int)cell);
  KlValue value;
  bool is_number = !g_unichar_isalpha(g_utf8_get_char(text)) && *text != '\0' &&
                   kl_value_parse(KL_TYPE_F64, text, &value, NULL);
  g_free(self->order.key);
  self->order.cell = cell;
  self->order.number = is_number ? kl_value_to_double(value) : NAN;
  self->order.key = kl_name_key(text, -1);
}

static int rank(const KlSheetRow *self) {
  return (isnan(self->order.number) ? 1 : 0) + (self->order.key[0] == '\0');
}

int kl_sheet_row_compare(KlSheetRow *a, KlSheetRow *b, guint cell) {
  prepare_order(a, cell);
  prepare_order(b, cell);
  if (rank(a) != rank(b))
    return rank(a) - rank(b);
  if (!isnan(a->order.number))
    return (a->order.number > b->order.number) - (a->order.number < b->order.number);
  return kl_display_compare_naturally(a->order.key, b->order.key);
}
