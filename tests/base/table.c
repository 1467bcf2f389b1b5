#include "engine/base/table.h"

#include "tests/support/scratch.h"

static KlHeadingKind classify(const char *heading, const void *data) {
  if (g_str_equal(heading, "a"))
    return KL_HEADING_REQUIRED;
  return g_str_equal(heading, "b") ? KL_HEADING_KNOWN : KL_HEADING_UNKNOWN;
}

/* `rows` has "|" after each cell and "/" after each row. */
static void assert_table(const char *text, KlType type, const char *rows, const char *problems) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlSource) source = kl_source_new("t.csv", text);
  const KlTableShape shape = { .classify = classify, .required = "a" };
  g_autoptr(KlTable) table = kl_table_new(source, &shape, diagnostics);
  g_autoptr(GString) found = g_string_new(NULL);
  const KlCell *cells = NULL;
  while (table != NULL && (cells = kl_table_next_row(table)) != NULL) {
    for (guint i = 0; i < kl_table_get_width(table); i++) {
      KlValue value;
      if (kl_table_read_value(table, &cells[i], type, &value))
        kl_value_append(found, value);
      g_string_append_c(found, '|');
    }
    g_string_append_c(found, '/');
  }
  g_assert_cmpstr(found->str, ==, rows);
  g_assert_cmpstr(kl_scratch_list(scratch, diagnostics), ==, problems);
}

static void test_forms(void) {
  static const char *const texts[] = {
    "a,b\n1.5,2",
    "a;b\n1,5;2\n",
    "a\tb\n1,5\t2\n",
    "sep=|\na|b\n1.5|2\n",
    "\"a\",\"b\"\n\"1,5\", \"2\" \n",
    "Title, with; marks\n\na;b;;\n;;\n 1,5\u00A0;2;;\n\n",
    "a;a title\na;b\n1,5;2\n",
    "\"North\" site\na,b\n1.5,2\n",
  };
  for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
    assert_table(texts[i], KL_TYPE_F64, "1.5|2|/", "");
}

static void test_text_cells(void) {
  assert_table("a,b\n\"x\n\"\"y\"\"\",5\" pipe\n\"N\" site\n'=1,'x\n", KL_TYPE_STRING,
               "x\n\"y\"|5\" pipe|/\"N\" site||/=1|'x|/", "");
}

static void test_faults(void) {
  assert_table("", KL_TYPE_F64, "", "1:1 no-header");
  assert_table("a b\n1 2\n", KL_TYPE_F64, "", "1:1 no-header");
  assert_table("a,b\n1,2,5\n3,\"4\nя,6\n7,я\n", KL_TYPE_F64, "|6|/7||/",
               "2:5 extra-cell; 3:3 unclosed-quote; 4:1 bad-value; 5:3 bad-value");
}

static void test_thousands(void) {
  assert_table("a,b\n\"1,234\",2\n", KL_TYPE_F64, "|2|/", "2:1 ambiguous-number");
  assert_table("a;b\n1,234;2.5\n", KL_TYPE_F64, "|2.5|/", "2:1 ambiguous-number");
  assert_table("a,b\n\"1,234\",\"2,5\"\n", KL_TYPE_F64, "1.234|2.5|/", "");
  assert_table("a;b\n1.234;2,5\n", KL_TYPE_F64, "|2.5|/", "2:1 ambiguous-number");
  assert_table("a;b\n1.234;2\n", KL_TYPE_F64, "1.234|2|/", "");
  assert_table("a;b\n1,234;2\n", KL_TYPE_F64, "1.234|2|/", "");
}

static void test_writing(void) {
  static const char *const cases[][3] = {
    { "=1+1", "'=1+1", "'=1+1" },
    { " @x", "' @x", "' @x" },
    { "-5 3", "-5 3", "-5 3" },
    { "-5+3", "'-5+3", "'-5+3" },
    { "-1e-05", "-1e-05", "-1e-05" },
    { "\"=1\"", "\"'\"\"=1\"\"\"", "'\"=1\"" },
    { "x;=1\ty\n", "\"x;=1\ty\n\"", "x;=1 y " },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GString) csv = g_string_new(NULL);
    g_autoptr(GString) tsv = g_string_new(NULL);
    kl_table_append_csv(csv, cases[i][0]);
    kl_table_append_tsv(tsv, cases[i][0]);
    g_assert_cmpstr(csv->str, ==, cases[i][1]);
    g_assert_cmpstr(tsv->str, ==, cases[i][2]);
  }
}

static void test_round_trips(void) {
  static const char *const pieces[] = { "я", ",", ";", "\"", "\n", "\t", " ", "=", "-", "1", "'" };
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < 300; round++) {
    g_autoptr(GString) cell = g_string_new(round % 2 ? "=" : "я");
    for (int i = g_rand_int_range(random, 0, 8); i > 0; i--)
      g_string_append(cell, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
    g_string_append_c(cell, '.');
    g_autoptr(GString) text = g_string_new("a,b\n");
    kl_table_append_csv(text, cell->str);
    g_string_append(text, ",end\n");
    assert_table(text->str, KL_TYPE_STRING, g_string_append(cell, "|end|/")->str, "");
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/table/forms", test_forms);
  g_test_add_func("/table/text-cells", test_text_cells);
  g_test_add_func("/table/faults", test_faults);
  g_test_add_func("/table/thousands", test_thousands);
  g_test_add_func("/table/writing", test_writing);
  g_test_add_func("/table/round-trips", test_round_trips);
  return g_test_run();
}
