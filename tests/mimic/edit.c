#include "engine/mimic/edit.h"

#include "engine/mimic/files.h"
#include "tests/mimic/stage.h"
#include "tests/support/scratch.h"

#include <math.h>
#include <string.h>

#define HEAD \
  "<mimic version='1' xmlns:x='urn:x' future = 'kept'>\n  <!-- note -->\n  <x:pump  a='&#49;'/>\n"
#define PUMP "  <pump x=\"100\" y=\"100\" running=\"ВД1\" colour=\"red\"/>\n"
#define PIPE "  <pipe points=\"0,0 40,0 40,20\"/>\n"
#define TAIL "</mimic>\n"

static KlMimic *parse(const char *text) {
  g_autoptr(KlSource) source = kl_source_new("test.mimic", text);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlMimic *mimic = kl_mimic_parse(source, diagnostics);
  g_assert_nonnull(mimic);
  return mimic;
}

static KlMimicEdit *begin(const char *text) {
  g_autoptr(KlMimic) mimic = parse(text);
  return kl_mimic_edit_begin(mimic);
}

/* Takes the edit. NULL expects a refusal. */
static void expect_text(KlMimicEdit *edit, const char *expected) {
  g_autoptr(GError) error = NULL;
  g_autofree char *text = kl_mimic_edit_finish(edit, &error);
  g_assert_cmpstr(text, ==, expected);
  g_assert_true((error != NULL) == (expected == NULL));
  kl_mimic_edit_free(edit);
}

static void test_changes_only_what_is_asked(void) {
  KlMimicEdit *edit = begin(HEAD PUMP PIPE TAIL);
  kl_mimic_edit_move(edit, (const guint[]){ 0, 1 }, 2, (KlSpot){ 10, 0.5 });
  kl_mimic_edit_set(edit, 0, "label-en", "<&>");
  kl_mimic_edit_flip(edit, 1);
  kl_mimic_edit_add(edit, KL_MIMIC_TANK, (KlSpot){ 0, 5 });
  expect_text(
      edit, HEAD
      "  <pump x=\"110\" y=\"100.5\" running=\"ВД1\" colour=\"red\" label-en=\"&lt;&amp;&gt;\"/>\n"
      "  <pipe points=\"50,20.5 50,0.5 10,0.5\"/>\n  <tank x=\"0\" y=\"5\"/>\n" TAIL);
}

static void test_geometry(void) {
  KlMimicEdit *edit = begin(HEAD PIPE PIPE "  <fan rotate=\"90\"/>\n" TAIL);
  kl_mimic_edit_rotate(edit, 0);
  kl_mimic_edit_resize(edit, 1, (KlRect){ 10, 10, 80, 10 });
  kl_mimic_edit_flip(edit, 2);
  expect_text(edit, HEAD
              "  <pipe points=\"30,-10 30,30 10,30\"/>\n  <pipe points=\"10,10 90,10 90,20\"/>\n"
              "  <fan rotate=\"270\" flip=\"yes\"/>\n" TAIL);
}

static void test_restacks(void) {
  KlMimicEdit *edit = begin(HEAD PUMP PIPE TAIL);
  kl_mimic_edit_restack(edit, (const guint[]){ 0 }, 1, true);
  g_assert_cmpint(kl_mimic_edit_get_new_index(edit, 0), ==, 1);
  expect_text(edit, HEAD PIPE PUMP TAIL);
}

static void test_parts(void) {
  KlMimicEdit *edit = begin(HEAD "  <fan/>\n" TAIL);
  kl_mimic_edit_add_part(edit, 0, KL_MIMIC_COMMAND);
  kl_mimic_edit_set_part(edit, 0, kl_mimic_edit_add_part(edit, 0, KL_MIMIC_INTERLOCK), "when",
                         "ВД2");
  kl_mimic_edit_delete_part(edit, 0, 0);
  expect_text(edit, HEAD "  <fan>\n    <interlock when=\"ВД2\"/>\n  </fan>\n" TAIL);
}

static void test_refusals(void) {
  static const char *const settings[][2] = {
    { "rotate", "45" }, { "nothing", "1" }, { "label", "\xff" }, { "running-en", "ВД1" }
  };
  for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
    KlMimicEdit *edit = begin(HEAD PUMP TAIL);
    kl_mimic_edit_set(edit, 0, settings[i][0], settings[i][1]);
    expect_text(edit, NULL);
  }
  KlMimicEdit *edit = begin(HEAD PUMP TAIL);
  kl_mimic_edit_move(edit, (const guint[]){ 0 }, 1, (KlSpot){ NAN, 0 });
  expect_text(edit, NULL);
  edit = begin(HEAD PUMP TAIL);
  g_array_unref(kl_mimic_edit_paste(edit, "not a panel", (KlSpot){ 0 }));
  expect_text(edit, NULL);
  edit = begin(HEAD PUMP TAIL);
  kl_mimic_edit_rotate(edit, 1);
  expect_text(edit, NULL);
}

/* Makes a change, and returns the text. With a `sign` of -1 it makes the opposite one. */
static char *change(const char *text, guint symbol, int what, int sign) {
  g_autoptr(KlMimic) mimic = parse(text);
  g_autoptr(KlMimicEdit) edit = kl_mimic_edit_begin(mimic);
  guint last = mimic->symbols->len - 1;
  g_autofree char *copy = kl_mimic_copy(mimic, &symbol, 1);
  if (what == 0)
    kl_mimic_edit_move(edit, &symbol, 1, (KlSpot){ sign * 12.5, sign * -30 });
  for (int i = 0; what == 1 && i < 2 - sign; i++)
    kl_mimic_edit_rotate(edit, symbol);
  if (what == 2)
    kl_mimic_edit_flip(edit, symbol);
  if (what == 3 && sign > 0)
    g_array_unref(kl_mimic_edit_paste(edit, copy, (KlSpot){ 10, 10 }));
  if (what == 4 && sign > 0)
    kl_mimic_edit_add(edit, symbol % KL_MIMIC_FRAME, (KlSpot){ 10, 10 });
  if (what >= 3 && sign < 0)
    kl_mimic_edit_delete(edit, &last, 1);
  char *result = kl_mimic_edit_finish(edit, NULL);
  g_assert_nonnull(result);
  return result;
}

/* A changed tag is written on one line. */
static char *squeeze(const char *text) {
  g_autoptr(GRegex) spaces = g_regex_new("\"\\s+", 0, 0, NULL);
  g_autofree char *tight = g_regex_replace_literal(spaces, text, -1, 0, "\" ", 0, NULL);
  g_autoptr(GString) plain = g_string_new(tight);
  g_string_replace(plain, "&gt;", ">", 0);
  return g_strdup(plain->str);
}

static void test_random_changes_are_undone(void) {
  g_autofree char *path = kl_test_source_path("projects/pump-station/mimics/overview.mimic");
  g_autofree char *text = kl_text_read(path, KL_MIMIC_MAX_BYTES, NULL, NULL);
  g_autofree char *expected = squeeze(text);
  g_autoptr(KlMimic) mimic = parse(text);
  g_autoptr(GRand) random = g_rand_new_with_seed(9);
  for (int i = 0; i < 40; i++) {
    guint symbol = (guint)g_rand_int_range(random, 0, (int)mimic->symbols->len);
    int what = g_rand_int_range(random, 0, 5);
    g_autofree char *changed = change(text, symbol, what, 1);
    g_autofree char *undone = change(changed, symbol, what, -1);
    g_autofree char *squeezed = squeeze(undone);
    g_assert_true(what == 1 || what == 2 || !g_str_equal(changed, text));
    g_assert_cmpstr(what >= 3 ? undone : squeezed, ==, what >= 3 ? text : expected);
  }
}

static void test_pastes_parts_too(void) {
  g_autoptr(KlMimic) mimic =
      parse(HEAD "  <fan x=\"5\">\n    <interlock when=\"ВД2\"/>\n  </fan>\n" TAIL);
  g_autofree char *copy = kl_mimic_copy(mimic, (const guint[]){ 0 }, 1);
  KlMimicEdit *edit = begin(HEAD TAIL);
  g_array_unref(kl_mimic_edit_paste(edit, copy, (KlSpot){ 10, 0 }));
  expect_text(edit, HEAD "  <fan x=\"15\">\n    <interlock when=\"ВД2\"/>\n  </fan>\n" TAIL);
}

static void test_new_panels(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_assert_true(kl_project_create(kl_scratch_path(scratch, "plant"), kl_languages[0], NULL));
  g_autoptr(KlProject) project = kl_project_open(kl_scratch_path(scratch, "plant"), diagnostics);
  for (int i = 0; i < 2; i++)
    g_free(kl_mimics_add(project, "../Цех \"А\" & <Б>", NULL));
  g_autoptr(GPtrArray) panels = kl_mimic_panels_load(project, NULL, diagnostics);
  g_assert_cmpuint(kl_diagnostics_get_sorted(diagnostics)->len, ==, 0);
  g_assert_cmpuint(panels->len, ==, 2);
  g_assert_cmpstr(kl_mimic_panel_get_mimic(panels->pdata[1])->title, ==, "../Цех \"А\" & <Б>");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/mimic/edit/changes-only-what-is-asked", test_changes_only_what_is_asked);
  g_test_add_func("/mimic/edit/geometry", test_geometry);
  g_test_add_func("/mimic/edit/restacks", test_restacks);
  g_test_add_func("/mimic/edit/parts", test_parts);
  g_test_add_func("/mimic/edit/refusals", test_refusals);
  g_test_add_func("/mimic/edit/random-changes-are-undone", test_random_changes_are_undone);
  g_test_add_func("/mimic/edit/pastes-parts-too", test_pastes_parts_too);
  g_test_add_func("/mimic/edit/new-panels", test_new_panels);
  return g_test_run();
}
