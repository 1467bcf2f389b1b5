#include "app/cli/test-report.h"

#include "engine/scenario/line-coverage.h"

#include <inttypes.h>
#include <string.h>

void kl_test_result_free(KlTestResult *result) {
  g_free(result->path);
  g_free(result->name);
  kl_verdict_free(result->verdict);
  g_free(result);
}

/* One line of valid UTF-8 that XML can hold, with a backslash before each of `escaped`. */
static char *clean(const char *text, const char *escaped) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  GString *out = g_string_new(NULL);
  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
    gunichar character = g_utf8_get_char(at);
    bool is_plain = !g_unichar_iscntrl(character) && character != 0x2028 && character != 0x2029 &&
                    character != 0xFFFE && character != 0xFFFF;
    if (strchr(escaped, *at) != NULL)
      g_string_append_c(out, '\\');
    g_string_append_unichar(out, is_plain ? character : ' ');
  }
  return g_string_free(out, FALSE);
}

static char *dup_step(KlOrigin origin) {
  return g_strndup(kl_source_get_text(origin.source) + origin.offset, origin.length);
}

/* TAP 13 */

static void append_yaml(GString *out, const char *key, const char *text) {
  g_autofree char *quoted = clean(text, "\\\"");
  g_string_append_printf(out, "  %s: \"%s\"\n", key, quoted);
}

void kl_test_append_tap(GString *out, guint number, const KlTestResult *result) {
  const KlVerdict *verdict = result->verdict;
  bool has_passed = verdict->outcome == KL_OUTCOME_PASSED;
  g_autofree char *title = g_strjoin(
      ": ", result->path, verdict->origin.source || has_passed ? result->name : NULL, NULL);
  g_autofree char *description = clean(title, "\\");
  /* Some readers take even an escaped "#" for the start of a directive, such as SKIP. */
  g_auto(GStrv) parts = g_strsplit(description, "#", -1);
  g_autofree char *harmless = g_strjoinv("＃", parts);
  g_string_append_printf(out, "%s %u - %s\n", has_passed ? "ok" : "not ok", number, harmless);
  if (has_passed)
    return;
  g_string_append(out, "  ---\n");
  append_yaml(out, "message", verdict->reason);
  append_yaml(out, "file", result->path);
  if (verdict->origin.source != NULL)
    g_string_append_printf(out, "  line: %d\n", kl_origin_get_start(verdict->origin).line);
  if (verdict->outcome == KL_OUTCOME_FAILED) {
    g_autofree char *step = dup_step(verdict->origin);
    g_autofree char *seconds =
        kl_value_format(kl_value_real(KL_TYPE_F64, (double)verdict->elapsed_us / G_USEC_PER_SEC));
    append_yaml(out, "step", step);
    g_string_append_printf(out, "  cycle: %" PRIu64 "\n  time: %s\n", verdict->cycle, seconds);
  }
  if (verdict->values != NULL)
    append_yaml(out, "found", verdict->values);
  g_string_append(out, "  ...\n");
}

/* JUnit XML */

static void append_xml_text(GString *out, const char *text) {
  g_autofree char *plain = clean(text, "");
  g_autofree char *escaped = g_markup_escape_text(plain, -1);
  g_string_append(out, escaped);
}

static void append_attribute(GString *out, const char *name, const char *text) {
  g_string_append_printf(out, " %s=\"", name);
  append_xml_text(out, text);
  g_string_append_c(out, '"');
}

static void append_time(GString *out, int64_t time_us) {
  g_string_append_printf(out, " time=\"%" PRId64 ".%03" PRId64 "\"", time_us / G_USEC_PER_SEC,
                         time_us % G_USEC_PER_SEC / 1000);
}

static void append_sums(GString *out, const GPtrArray *results, guint first, guint end) {
  guint counts[KL_OUTCOME_INVALID + 1] = { 0 };
  int64_t wall_us = 0;
  for (guint i = first; i < end; i++) {
    const KlTestResult *result = results->pdata[i];
    counts[result->verdict->outcome]++;
    wall_us += result->wall_us;
  }
  g_string_append_printf(out, " tests=\"%u\" failures=\"%u\" errors=\"%u\"", end - first,
                         counts[KL_OUTCOME_FAILED], counts[KL_OUTCOME_INVALID]);
  append_time(out, wall_us);
  g_string_append(out, ">\n");
}

static void append_case(GString *out, const KlTestResult *result) {
  const KlVerdict *verdict = result->verdict;
  g_string_append(out, "    <testcase");
  append_attribute(out, "name", result->name);
  append_attribute(out, "classname", result->path);
  append_time(out, result->wall_us);
  if (verdict->outcome == KL_OUTCOME_PASSED) {
    g_string_append(out, "/>\n");
    return;
  }
  const char *element = verdict->outcome == KL_OUTCOME_FAILED ? "failure" : "error";
  g_autofree char *message = kl_verdict_describe(verdict, false);
  g_string_append_printf(out, ">\n      <%s", element);
  append_attribute(out, "message", message);
  g_string_append_printf(out, " type=\"%s\">", element);
  if (verdict->origin.source != NULL) {
    g_autofree char *step = dup_step(verdict->origin);
    g_autofree char *text =
        g_strdup_printf("%s:%d: %s", result->path, kl_origin_get_start(verdict->origin).line, step);
    append_xml_text(out, text);
  }
  g_string_append_printf(out, "</%s>\n    </testcase>\n", element);
}

static const char *get_path(const GPtrArray *results, guint index) {
  return ((const KlTestResult *)results->pdata[index])->path;
}

void kl_test_append_junit(GString *out, const GPtrArray *results) {
  g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
  append_sums(out, results, 0, results->len);
  for (guint first = 0, end = 0; first < results->len; first = end) {
    while (end < results->len && g_str_equal(get_path(results, end), get_path(results, first)))
      end++;
    g_string_append(out, "  <testsuite");
    append_attribute(out, "name", get_path(results, first));
    append_sums(out, results, first, end);
    for (guint i = first; i < end; i++)
      append_case(out, results->pdata[i]);
    g_string_append(out, "  </testsuite>\n");
  }
  g_string_append(out, "</testsuites>\n");
}

/* lcov */

static void append_functions(GString *out, const KlTree *tree, const bool *has_run,
                             const KlSource *source) {
  g_autoptr(GString) counts = g_string_new(NULL);
  guint found = 0, hit = 0;
  for (guint i = 0; i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    if (unit->origin.source != source || unit->is_copy)
      continue;
    /* A unit of Каскад is named after its file, so it can have any character. */
    g_autofree char *name = g_strdelimit(clean(unit->name.text, ""), ",", '_');
    g_string_append_printf(out, "FN:%d,%s\n", kl_origin_get_start(unit->origin).line, name);
    g_string_append_printf(counts, "FNDA:%d,%s\n", has_run[unit->index], name);
    found++;
    hit += has_run[unit->index];
  }
  g_string_append_printf(out, "%sFNF:%u\nFNH:%u\n", counts->str, found, hit);
}

static void append_lines(GString *out, const GArray *lines) {
  guint hit = 0;
  for (guint i = 0; i < lines->len; i++) {
    KlLineCoverage line = g_array_index(lines, KlLineCoverage, i);
    g_string_append_printf(out, "DA:%d,%d\n", line.line, line.run > 0);
    hit += line.run > 0;
  }
  g_string_append_printf(out, "LF:%u\nLH:%u\n", lines->len, hit);
}

void kl_test_append_lcov(GString *out, const KlCoverage *coverage) {
  const KlTree *tree = kl_program_get_tree(coverage->program);
  g_autofree bool *has_run = kl_coverage_list_units(coverage);
  for (guint i = 0; i < tree->sources->len; i++) {
    const KlSource *source = tree->sources->pdata[i];
    g_autoptr(GArray) lines = kl_coverage_list_lines(coverage, kl_source_get_path(source));
    if (lines->len == 0)
      continue;
    g_autofree char *path = g_canonicalize_filename(kl_source_get_path(source), NULL);
    g_string_append_printf(out, "TN:\nSF:%s\n", g_strdelimit(path, "\n\r", '?'));
    append_functions(out, tree, has_run, source);
    append_lines(out, lines);
    g_string_append(out, "end_of_record\n");
  }
}
