#include "tests/diagram/editing.h"

#include <string.h>

static void load(Sheet *sheet, const char *text) {
  g_autoptr(KlSource) source = kl_source_new("test.xml", text);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_clear_pointer(&sheet->file, kl_fbd_file_unref);
  sheet->file = kl_fbd_file_read(source, diagnostics);
  g_assert_nonnull(sheet->file);
  sheet->text = kl_source_get_text(source);
}

Sheet *sheet_new(const char *text) {
  Sheet *sheet = g_new0(Sheet, 1);
  g_autofree char *empty = kl_diagram_format_file(MAIN);
  load(sheet, text != NULL ? text : empty);
  return sheet;
}

void sheet_free(Sheet *sheet) {
  g_clear_pointer(&sheet->edit, kl_diagram_edit_free);
  kl_fbd_file_unref(sheet->file);
  g_free(sheet);
}

KlDiagramEdit *sheet_begin(Sheet *sheet, const char *diagram) {
  g_clear_pointer(&sheet->edit, kl_diagram_edit_free);
  return sheet->edit = kl_diagram_edit_begin(sheet->file, diagram);
}

void sheet_finish(Sheet *sheet) {
  g_autoptr(GError) error = NULL;
  g_autofree char *text = kl_diagram_edit_finish(sheet->edit, &error);
  g_assert_no_error(error);
  load(sheet, text);
}

void sheet_assert_refused(Sheet *sheet, const char *words) {
  g_autoptr(GError) error = NULL;
  g_autofree char *text = kl_diagram_edit_finish(sheet->edit, &error);
  g_assert_null(text);
  if (strstr(error->message, words) == NULL)
    g_error("“%s” lacks “%s”", error->message, words);
}

const KlFbdElement *sheet_find(const Sheet *sheet, const char *diagram, uint64_t id) {
  const KlFbdElement *element = kl_diagram_find(kl_fbd_file_find(sheet->file, diagram), id);
  g_assert_nonnull(element);
  return element;
}

static void describe_pin(GString *out, const KlFbdPin *pin) {
  static const char *const edges[] = { "", "^", "_" };
  g_string_append_printf(out, "%s%s%s", pin->is_negated ? "!" : "", edges[pin->edge], pin->name);
  if (pin->is_wired)
    g_string_append(out, pin->is_marked_delay ? "<<" : "<");
  if (pin->source != NULL)
    g_string_append_printf(out, "%u%s%s", (guint)pin->source->element->id,
                           pin->source->name[0] != '\0' ? "." : "", pin->source->name);
  g_string_append_c(out, ' ');
}

char *describe_pins(const KlFbdElement *element) {
  GString *out = g_string_new(NULL);
  for (uint32_t i = 0; i < element->input_count; i++)
    describe_pin(out, &element->inputs[i]);
  g_string_append(out, "/ ");
  for (uint32_t i = 0; i < element->output_count; i++)
    describe_pin(out, &element->outputs[i]);
  return g_strstrip(g_string_free(out, FALSE));
}
