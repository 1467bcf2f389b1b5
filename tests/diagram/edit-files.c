/* What an edit keeps of a file, and how it writes what is new. */
#include "engine/base/limits.h"
#include "engine/diagram/from-diagram.h"
#include "engine/lang/fbd/pins.h"
#include "tests/diagram/editing.h"
#include "tests/support/rig.h"

#include <string.h>

#define HEAD                                                                      \
  "<?xml version='1.0'?>\n<!-- first -->\n"                                       \
  "<p:project xmlns:p='http://www.plcopen.org/xml/tc6.xsd'\n  xmlns:v='urn:v'>\n" \
  "\t<p:types><p:pous><p:pou name='A' v:note='&#x41;'><p:body>\n\t\t<p:FBD>\n"    \
  "\t\t\t<?keep this?>\n\t\t\t<v:thing a = 'b'><![CDATA[<&>]]></v:thing>\n"
#define BOX(x)                                                                                  \
  "\t\t\t<p:inVariable localId='7' v:x='1' width=\"40\" height=\"20\">\n\t\t\t\t<p:position " x \
  " />\n\t\t\t\t<p:connectionPointOut><p:relPosition x='40' y='10'/></p:connectionPointOut>\n"  \
  "\t\t\t\t<p:expression>&#x43f;л1</p:expression>\n\t\t\t</p:inVariable>\n"
#define TAIL "\t\t</p:FBD>\n\t</p:body></p:pou></p:pous></p:types>\n</p:project>\n<!-- last -->"

static void test_only_the_change_is_written(void) {
  g_autoptr(Sheet) sheet = sheet_new(HEAD BOX("x='10' y='5.0'") TAIL);
  kl_diagram_edit_move(sheet_begin(sheet, "a"), &(uint64_t){ 7 }, 1, (KlSpot){ 20, 0 });
  sheet_finish(sheet);
  g_assert_cmpstr(sheet->text, ==, HEAD BOX("x=\"30\" y=\"5.0\"") TAIL);

  uint64_t id =
      kl_diagram_edit_add(sheet_begin(sheet, "A"), KL_FBD_COMMENT, "x", (KlSpot){ 0, 90 });
  kl_diagram_edit_resize(sheet->edit, id, (KlRect){ 0, 90, 100, 50 });
  sheet_finish(sheet);
  g_assert_cmpstr(sheet->text, ==,
                  HEAD BOX("x=\"30\" y=\"5.0\"") //
                  "\t\t\t<p:comment localId=\"8\" width=\"100\" height=\"50\">\n"
                  "\t\t\t\t<p:position x=\"0\" y=\"90\"/>\n\t\t\t\t<p:content>\n"
                  "\t\t\t\t\t<xhtml:p xmlns:xhtml=\"http://www.w3.org/1999/xhtml\">x</xhtml:p>\n"
                  "\t\t\t\t</p:content>\n\t\t\t</p:comment>\n" TAIL);
}

/* Saves it as the studio does, in the format that it was found in. */
static void check_encoding(const char *bytes, const char *declared) {
  KlTextFormat format;
  g_autofree char *text = kl_text_decode(bytes, strlen(bytes), &format, NULL);
  g_autoptr(Sheet) sheet = sheet_new(text);
  uint64_t id =
      kl_diagram_edit_add(sheet_begin(sheet, "A"), KL_FBD_COMMENT, "Δ ≥ ж", (KlSpot){ 0 });
  sheet_finish(sheet);
  g_assert_nonnull(strstr(sheet->text, declared));
  g_assert_cmpint(g_ascii_strcasecmp(declared, kl_encoding_name(format.encoding)), ==, 0);
  g_autoptr(GBytes) saved = kl_text_encode(sheet->text, format, NULL);
  g_assert_nonnull(saved);
  g_autofree char *again =
      kl_text_decode(g_bytes_get_data(saved, NULL), g_bytes_get_size(saved), NULL, NULL);
  g_autoptr(Sheet) loaded = sheet_new(again);
  g_assert_cmpstr(sheet_find(loaded, "A", id)->text, ==, "Δ ≥ ж");
}

static void test_declaration_stays_true(void) {
#define IN(encoding, note)                                                                        \
  "<?xml version='1.0' encoding='" encoding "'?><project><types><pou name='A'/></types><!--" note \
  "--></project>"
  check_encoding(IN("windows-1251", "\xE6"), "windows-1251");
  check_encoding(IN("windows-1251", ""), "UTF-8");
  check_encoding(IN("ISO-8859-1", ""), "UTF-8");
}

static void test_text_stays_text(void) {
  static const char text[] = "<b>&amp; ]]> \"q\" 'r' %s\tt\r\nю -- <![CDATA[ <?x?>";
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  KlDiagramEdit *edit = sheet_begin(sheet, MAIN);
  uint64_t ids[5] = { kl_diagram_edit_add_text(edit, KL_DIALECT_KASKAD, text, (KlSpot){ 0 }) };
  static const KlFbdKind kinds[] = { KL_FBD_READ, KL_FBD_WRITE, KL_FBD_CONTINUATION,
                                     KL_FBD_COMMENT };
  for (int i = 1; i < 5; i++)
    ids[i] = kl_diagram_edit_add(edit, kinds[i - 1], text, (KlSpot){ 0, 100 * i });
  g_autofree char *copied = kl_diagram_edit_copy(edit, ids, G_N_ELEMENTS(ids));
  g_array_unref(kl_diagram_edit_paste(edit, copied, (KlSpot){ 900, 0 }));
  kl_diagram_edit_add_variable(
      edit,
      &(KlFbdVariable){ .name = "s", .type = KL_TYPE_STRING, .initial = text, .comment = text });
  sheet_finish(sheet);
  const KlDiagram *diagram = sheet->file->diagrams;
  g_assert_cmpuint(diagram->element_count, ==, 10);
  for (uint32_t i = 0; i < diagram->element_count; i++)
    g_assert_cmpstr(diagram->elements[i].text, ==, text);
  g_assert_cmpstr(diagram->variables.items[0].initial, ==, text);
  g_assert_cmpstr(diagram->variables.items[0].comment, ==, text);

  kl_diagram_edit_set_text(sheet_begin(sheet, MAIN), ids[1], "a\001");
  sheet_assert_refused(sheet, "U+0001");
  kl_diagram_edit_set_text(sheet_begin(sheet, MAIN), ids[1], "\xFF");
  sheet_assert_refused(sheet, "UTF-8");
}

static void test_junk_on_the_clipboard(void) {
  static const char *const junk[] = {
    "",
    "ВА1 = 1",
    "\xFF<",
    "<a",
    "<html/>",
    "<project><types/></project>",
    "<!DOCTYPE project [<!ENTITY a 'b'>]><project><types/>&a;</project>",
  };
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(junk); i++) {
    g_autoptr(GArray) ids = kl_diagram_edit_paste(sheet_begin(sheet, MAIN), junk[i], (KlSpot){ 0 });
    g_assert_cmpuint(ids->len, ==, 0);
    sheet_assert_refused(sheet, "no part of a diagram");
  }
}

/* Without the attributes and elements that say where things are. */
static char *strip_geometry(const char *text) {
  g_autoptr(GRegex) geometry = g_regex_new(
      "\\s*<(position|relPosition) [^>]*>| (width|height)=\"[^\"]*\"|\\s*</connection(Point...?)?>|"
      " ?/?>",
      G_REGEX_RAW, 0, NULL);
  return g_regex_replace_literal(geometry, text, -1, 0, "", 0, NULL);
}

static void check_reversal(const char *original, const char *name) {
  g_autoptr(Sheet) sheet = sheet_new(original);
  g_autoptr(Sheet) before = sheet_new(original);
  const KlDiagram *diagram = kl_fbd_file_find(before->file, name);
  KlDiagramEdit *edit = sheet_begin(sheet, name);
  kl_diagram_edit_add_variable(edit, &(KlFbdVariable){ .name = "новая", .type = KL_TYPE_I16 });
  kl_diagram_edit_rename_diagram(edit, name, "Другая");
  kl_diagram_edit_add_diagram(edit, "Ещё", KL_POU_BLOCK);
  sheet_finish(sheet);
  g_assert_null(kl_fbd_file_find(sheet->file, name));
  edit = sheet_begin(sheet, "Другая");
  kl_diagram_edit_remove_variable(edit, "новая");
  kl_diagram_edit_rename_diagram(edit, "Другая", name);
  kl_diagram_edit_remove_diagram(edit, "Ещё");
  if (kl_diagram_is_drawn(diagram) && diagram->element_count > 0) {
    g_autofree uint64_t *ids = g_new(uint64_t, diagram->element_count);
    for (uint32_t i = 0; i < diagram->element_count; i++)
      ids[i] = diagram->elements[i].id;
    g_autofree char *copied = kl_diagram_edit_copy(edit, ids, diagram->element_count);
    g_autoptr(GArray) fresh = kl_diagram_edit_paste(edit, copied, (KlSpot){ 5000, 0 });
    kl_diagram_edit_lay_out(edit);
    sheet_finish(sheet);
    const KlDiagram *doubled = kl_fbd_file_find(sheet->file, name);
    g_assert_cmpuint(doubled->pin_count, ==, 2UL * diagram->pin_count);
    kl_diagram_edit_delete(sheet_begin(sheet, name), (const uint64_t *)fresh->data, fresh->len);
  }
  sheet_finish(sheet);
  g_autofree char *expected = strip_geometry(original);
  g_autofree char *found = strip_geometry(sheet->text);
  g_assert_cmpstr(found, ==, expected);
}

/* An element that is far from all others, and so moves no wire. */
static void check_exact_reversal(const char *original, const KlDiagram *diagram) {
  g_autoptr(Sheet) sheet = sheet_new(original);
  uint64_t id = kl_diagram_edit_add_block(sheet_begin(sheet, diagram->name),
                                          kl_fbd_find_standard("SEL"), (KlSpot){ 9000, 9000 });
  sheet_finish(sheet);
  g_assert_cmpstr(sheet_find(sheet, diagram->name, id)->text, ==, "SEL");
  kl_diagram_edit_delete(sheet_begin(sheet, diagram->name), &id, 1);
  sheet_finish(sheet);
  g_assert_cmpstr(sheet->text, ==, original);
}

static void check_dialect_stays(const char *original, const KlDiagram *diagram) {
  g_autoptr(Sheet) sheet = sheet_new(original);
  g_assert_true(sheet->file->is_standard);
  kl_diagram_edit_add_block(sheet_begin(sheet, diagram->name), kl_catalogue_find("ТЗ"),
                            (KlSpot){ 9000, 9000 });
  sheet_finish(sheet);
  g_assert_true(sheet->file->is_standard);
  g_assert_nonnull(strstr(sheet->text, "dialect=\"iec\""));
}

static KlRig *start(const char *text) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProgram) program = kl_rig_try_compile("plc.xml", text, NULL, diagnostics);
  return program != NULL ? kl_rig_new_full(program, NULL, NULL) : NULL;
}

/* Each diagram is moved as a whole, which writes anew all its places and routes. */
static void check_trace_survives_saving(const char *original) {
  enum { CYCLES = 200 };
  g_autoptr(Sheet) sheet = sheet_new(original);
  for (uint32_t i = 0; i < sheet->file->diagram_count; i++) {
    const KlDiagram *diagram = &sheet->file->diagrams[i];
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    for (uint32_t j = 0; j < diagram->element_count; j++)
      g_array_append_val(ids, diagram->elements[j].id);
    if (ids->len == 0)
      continue;
    kl_diagram_edit_move(sheet_begin(sheet, diagram->name), (const uint64_t *)ids->data, ids->len,
                         (KlSpot){ 20, 40 });
    sheet_finish(sheet);
  }
  g_assert_cmpstr(sheet->text, !=, original);
  g_autoptr(KlRig) before = start(original);
  g_autoptr(KlRig) after = start(sheet->text);
  g_assert_true((before == NULL) == (after == NULL));
  for (int cycle = 0; before != NULL && cycle < CYCLES; cycle++) {
    kl_rig_run(before, 1);
    kl_rig_run(after, 1);
    g_assert_cmpmem(
        kl_runtime_get_image(before->runtime), kl_runtime_get_image_size(before->runtime),
        kl_runtime_get_image(after->runtime), kl_runtime_get_image_size(after->runtime));
  }
}

static void check_sample(const char *path) {
  g_autofree char *text = kl_text_read(path, KL_MAX_SOURCE_BYTES, NULL, NULL);
  g_autoptr(Sheet) sheet = sheet_new(text);
  sheet_begin(sheet, NULL);
  sheet_finish(sheet);
  g_assert_cmpstr(sheet->text, ==, text);
  for (uint32_t i = 0; i < sheet->file->diagram_count; i++) {
    const KlDiagram *diagram = &sheet->file->diagrams[i];
    g_test_message("%s: %s", path, diagram->name);
    if (i == 0 || diagram->element_count > 0)
      check_reversal(text, diagram->name);
    if (diagram->element_count > 0 && !kl_diagram_lacks_positions(diagram))
      check_exact_reversal(text, diagram);
  }
  check_trace_survives_saving(text);
  uint32_t first = 0;
  while (!kl_diagram_is_drawn(&sheet->file->diagrams[first]))
    first++;
  check_dialect_stays(text, &sheet->file->diagrams[first]);
}

static void test_samples(void) {
  g_autofree char *folder = kl_test_source_path("../shared/plcopen");
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  if (listing == NULL) {
    g_test_skip("the samples are absent");
    return;
  }
  for (const char *name; (name = g_dir_read_name(listing)) != NULL;) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    if (g_str_has_suffix(name, ".xml"))
      check_sample(path);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/edit/only-the-change-is-written", test_only_the_change_is_written);
  g_test_add_func("/edit/declaration-stays-true", test_declaration_stays_true);
  g_test_add_func("/edit/text-stays-text", test_text_stays_text);
  g_test_add_func("/edit/junk-on-the-clipboard", test_junk_on_the_clipboard);
  g_test_add_func("/edit/samples", test_samples);
  return g_test_run();
}
