/* Damaged and oversized texts get a message or run; none crashes. */
#include "tests/support/rig.h"

enum { COPIES_OF_A_CASE = 30 };

/* Returns whether it compiled. */
static bool try_text(const char *text, KlDiagnostics *diagnostics) {
  g_autoptr(KlProgram) program = kl_rig_try_compile("test.st", text, NULL, diagnostics);
  g_assert_true((program == NULL) == kl_diagnostics_has_errors(diagnostics));
  if (program == NULL)
    return false;
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.loop_limit = 1000;
  g_autoptr(KlRig) rig = kl_rig_new_full(program, &settings, NULL);
  kl_runtime_run_cycle(rig->runtime);
  return true;
}

/* Half of the changes put one name in place of another, which gets past the parser. */
static char *damage(GRand *random, char **words) {
  int count = (int)g_strv_length(words);
  g_autofree const char **copy = g_memdup2(words, (gsize)(count + 1) * sizeof *words);
  bool keeps_syntax = g_rand_boolean(random);
  for (int left = g_rand_int_range(random, 1, 4), tries = 0; left > 0 && tries < 1000; tries++) {
    const char **word = &copy[g_rand_int_range(random, 0, count)];
    const char *other = words[g_rand_int_range(random, 0, count)];
    if (keeps_syntax &&
        !(g_ascii_islower(**word) && (g_ascii_islower(*other) || g_ascii_isdigit(*other))))
      continue;
    *word = other;
    left--;
  }
  return g_strjoinv("", (char **)copy);
}

static void test_damaged(gconstpointer name) {
  g_autofree char *relative = g_strconcat("tests/iec/language/", name, NULL);
  g_autofree char *path = kl_test_source_path(relative), *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_autoptr(GRand) random = g_rand_new_with_seed(61131);
  g_autoptr(GRegex) comment = g_regex_new("//.*", 0, 0, NULL);
  g_auto(GStrv) cases = g_strsplit(text, "// case", -1);
  guint compiled = 0, refused = 0;
  for (char **one = cases + 1; *one != NULL; one++) {
    /* Filling the limit takes too long to repeat. */
    if (strstr(*one, "error: limit") != NULL)
      continue;
    g_autofree char *bare =
        g_regex_replace_literal(comment, strchr(*one, '\n'), -1, 0, "", 0, NULL);
    g_auto(GStrv) words = g_regex_split_simple("(\\w+)", bare, 0, 0);
    for (int i = 0; i < COPIES_OF_A_CASE; i++) {
      g_autofree char *damaged = damage(random, words);
      g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
      ++*(try_text(damaged, diagnostics) ? &compiled : &refused);
    }
  }
  g_assert_cmpuint(compiled, >, 0);
  g_assert_cmpuint(refused, >, 0);
}

/* The text is `start`, then `link` for each level, and then `end`. In a link, "@" is the level's
 * number and "?" the one before. */
typedef struct {
  const char *name, *start, *link, *end;
  int count;
} Chain;

static const Chain chains[] = {
  { "brackets", "PROGRAM p VAR v : ARRAY [0..1] OF INT; END_VAR v[0] := ", "v[", "", 300 },
  { "members", "PROGRAM p VAR i : INT; END_VAR i := i", ".a", "; END_PROGRAM", 3000 },
  { "powers", "PROGRAM p VAR x : REAL; END_VAR x := x", " ** x", "; END_PROGRAM", 3000 },
  { "dimensions", "TYPE t : ARRAY [", "0..0, ", "0..0] OF INT; END_TYPE\nPROGRAM p END_PROGRAM",
    300 },
  { "values", "PROGRAM p VAR i : INT := ", "[", "", 300 },
  { "names-of-a-type", "TYPE t0 : INT;", " t@ : t?;", " END_TYPE\nPROGRAM p END_PROGRAM", 300 },
  { "types-ahead", "TYPE", " t? : t@;", " t300 : INT; END_TYPE\nPROGRAM p END_PROGRAM", 300 },
  { "structures", "TYPE t0 : INT;", " t@ : STRUCT m : t?; END_STRUCT",
    " END_TYPE\nPROGRAM p VAR v : t300; END_VAR END_PROGRAM", 300 },
  { "instances", "", "FUNCTION_BLOCK b? VAR m : b@; END_VAR END_FUNCTION_BLOCK\n",
    "FUNCTION_BLOCK b300 END_FUNCTION_BLOCK", 300 },
};

static void test_limit(gconstpointer data) {
  const Chain *chain = data;
  g_autoptr(GString) text = g_string_new(chain->start);
  for (int level = 1; level <= chain->count; level++)
    for (const char *c = chain->link; *c != '\0'; c++)
      if (*c == '@' || *c == '?')
        g_string_append_printf(text, "%d", level - (*c == '?'));
      else
        g_string_append_c(text, *c);
  g_string_append(text, chain->end);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_assert_false(try_text(text->str, diagnostics));
  const GPtrArray *list = kl_diagnostics_get_sorted(diagnostics);
  guint limits = 0;
  for (guint i = 0; i < list->len; i++)
    limits += g_str_equal(((const KlDiagnostic *)list->pdata[i])->code, "limit");
  g_assert_cmpuint(limits, ==, 1);
}

int main(int argc, char **argv) {
  static const char *const files[] = { "data.st", "expressions.st", "other-tools.st",
                                       "statements.st", "units.st" };
  g_test_init(&argc, &argv, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autofree char *name = g_strconcat("/damaged/", files[i], NULL);
    g_test_add_data_func(name, files[i], test_damaged);
  }
  for (size_t i = 0; i < G_N_ELEMENTS(chains); i++) {
    g_autofree char *name = g_strconcat("/limit/", chains[i].name, NULL);
    g_test_add_data_func(name, &chains[i], test_limit);
  }
  return g_test_run();
}
