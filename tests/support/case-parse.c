#include "tests/support/case.h"

#include "engine/base/error.h"
#include "engine/base/number.h"
#include "engine/base/time.h"
#include "tests/support/rig.h"

#include <string.h>

/* Found by pattern and not by the lexer, since many cases hold broken strings and comments. */
#define DIRECTIVE \
  "(?:^|\\s)(?::|//)\\s*(?=(?:case|period|start|platform|loop-limit):|(?:given|expect)\\b)"
#define SERIES "^(given|expect)\\s+(?:at\\s+(\\d+)\\s+)?(\\S+)$"
#define VALUE "\"[^\"]*\"|\\S+"

static void clear_directive(void *data) {
  KlCaseDirective *directive = data;
  g_free(directive->text);
  g_strfreev(directive->values);
}

static KlCase *case_new(const char *path, const char *name, int line) {
  KlCase *test = g_new0(KlCase, 1);
  test->path = g_strdup(path);
  test->name = g_strstrip(g_strdup(name));
  test->line = line;
  test->text = g_string_new(NULL);
  for (int i = 1; i < line; i++)
    g_string_append_c(test->text, '\n');
  test->settings = kl_rig_default_settings();
  test->directives = g_array_new(FALSE, FALSE, sizeof(KlCaseDirective));
  g_array_set_clear_func(test->directives, clear_directive);
  test->mistakes = g_string_new(NULL);
  return test;
}

static void case_free(void *data) {
  KlCase *test = data;
  g_free(test->path);
  g_free(test->name);
  g_string_free(test->text, TRUE);
  g_array_unref(test->directives);
  g_string_free(test->mistakes, TRUE);
  g_free(test);
}

static KlCaseDirective *add(KlCase *test, KlCaseDirectiveKind kind, int line, const char *text) {
  KlCaseDirective directive = { .kind = kind, .line = line, .text = g_strdup(text) };
  g_array_append_val(test->directives, directive);
  return &g_array_index(test->directives, KlCaseDirective, test->directives->len - 1);
}

static bool refuse(GError **error, const char *message) {
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, message);
  return false;
}

static bool parse_count(const char *text, guint min, guint *count, GError **error) {
  guint64 number = 0;
  bool is_valid = g_ascii_string_to_unsigned(text, 10, min, G_MAXINT, &number, error);
  *count = (guint)number;
  return is_valid;
}

static GStrv split_values(const char *text) {
  g_autoptr(GStrvBuilder) values = g_strv_builder_new();
  g_autoptr(GRegex) regex = g_regex_new(VALUE, 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *value = g_match_info_fetch(match, 0);
    g_strv_builder_add(values, value);
  }
  return g_strv_builder_end(values);
}

static bool parse_series(KlCase *test, int line, const char *head, const char *body,
                         GError **error) {
  /* On a match: the text before it, the three groups, and the text after it. */
  g_auto(GStrv) parts = g_regex_split_simple(SERIES, head, 0, 0);
  if (g_strv_length(parts) < 4)
    return refuse(error, "unknown directive");
  KlCaseDirectiveKind kind = g_str_equal(parts[1], "given") ? KL_CASE_GIVEN : KL_CASE_VALUES;
  KlCaseDirective *series = add(test, kind, line, parts[3]);
  series->values = split_values(body);

  guint count = g_strv_length(series->values);
  if (kind == KL_CASE_VALUES && count > 0 && series->values[count - 1][0] == '~') {
    g_autofree char *tolerance = g_steal_pointer(&series->values[--count]);
    if (!kl_number_parse(tolerance + 1, &series->tolerance, error))
      return false;
  }
  guint blanks = 0;
  while (blanks < count && g_str_equal(series->values[blanks], "."))
    blanks++;
  if (blanks == count)
    return refuse(error, "the directive has no value");
  return parse_count(*parts[2] != '\0' ? parts[2] : "1", 1, &series->number, error);
}

static bool parse_codes(KlCase *test, KlCaseDirectiveKind kind, int line, const char *body,
                        GError **error) {
  g_autofree char *spaced = g_strdelimit(g_strdup(body), ",", ' ');
  g_auto(GStrv) codes = split_values(spaced);
  for (char **code = codes; *code != NULL; code++)
    add(test, kind, line, *code);
  return codes[0] != NULL || refuse(error, "the directive has no code");
}

static bool parse_directive(KlCase *test, int line, const char *head, const char *body,
                            GError **error) {
  if (g_str_equal(head, "period"))
    return kl_duration_parse(body, &test->settings.period_us, error);
  if (g_str_equal(head, "start"))
    return kl_time_parse(body, &test->settings.start_us, error);
  if (g_str_equal(head, "platform"))
    return kl_platform_parse(body, &test->platform, error);
  if (g_str_equal(head, "loop-limit"))
    return parse_count(body, 1, &test->settings.loop_limit, error);
  if (g_str_equal(head, "expect error"))
    return parse_codes(test, KL_CASE_ERROR, line, body, error);
  if (g_str_equal(head, "expect warning"))
    return parse_codes(test, KL_CASE_WARNING, line, body, error);
  if (g_str_equal(head, "expect events"))
    return parse_count(body, 0, &add(test, KL_CASE_EVENT_COUNT, line, body)->number, error);

  if (g_str_equal(head, "expect event"))
    add(test, KL_CASE_EVENT, line, body);
  else if (g_str_equal(head, "expect event containing") && *body != '\0')
    add(test, KL_CASE_EVENT_PART, line, body);
  else if (g_str_equal(head, "expect fault"))
    add(test, KL_CASE_FAULT, line, body);
  else
    return parse_series(test, line, head, body, error);
  return true;
}

static void read_directive(KlCase *test, int line, const char *text) {
  g_auto(GStrv) parts = g_strsplit(text, ":", 2);
  const char *body = parts[1] != NULL ? g_strstrip(parts[1]) : "";
  g_autoptr(GError) error = NULL;
  if (!parse_directive(test, line, g_strstrip(parts[0]), body, &error))
    g_string_append_printf(test->mistakes, "%s:%d: %s\n", test->path, line, error->message);
}

GPtrArray *kl_case_parse_all(const char *path, const char *text) {
  GPtrArray *cases = g_ptr_array_new_with_free_func(case_free);
  g_autoptr(GRegex) directive = g_regex_new(DIRECTIVE, 0, 0, NULL);
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  KlCase *test = NULL;
  for (int line = 1; lines[line - 1] != NULL; line++) {
    g_auto(GStrv) pieces = g_regex_split(directive, lines[line - 1], 0);
    for (guint i = 1; i < g_strv_length(pieces); i++) {
      if (g_str_has_prefix(pieces[i], "case:")) {
        test = case_new(path, pieces[i] + strlen("case:"), line);
        g_ptr_array_add(cases, test);
      } else if (test != NULL) {
        read_directive(test, line, pieces[i]);
      } else {
        KlCase *stray = case_new(path, "before the first case", line);
        g_string_printf(stray->mistakes, "%s:%d: the directive is in no case\n", path, line);
        g_ptr_array_add(cases, stray);
      }
    }
    if (test != NULL)
      g_string_append_printf(test->text, "%s\n", lines[line - 1]);
  }
  return cases;
}
