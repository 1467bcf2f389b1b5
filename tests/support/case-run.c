#include "tests/support/case.h"

#include "tests/support/rig.h"

#include <math.h>
#include <string.h>

typedef struct {
  const KlCase *test;
  const KlCaseDirective *directives;
  guint count;
  KlRig *rig;
  GString *failures;
} Run;

G_GNUC_PRINTF(3, 4) static void fail(Run *run, int line, const char *format, ...) {
  g_string_append_printf(run->failures, "%s:%d: ", run->test->path, line);
  va_list arguments;
  va_start(arguments, format);
  g_string_append_vprintf(run->failures, format, arguments);
  va_end(arguments);
  g_string_append_c(run->failures, '\n');
}

static int get_line(KlOrigin origin) {
  return origin.source != NULL ? kl_origin_get_start(origin).line : 0;
}

static bool is_about_diagnostic(const KlCaseDirective *directive) {
  return directive->kind == KL_CASE_ERROR || directive->kind == KL_CASE_WARNING;
}

static bool describes(const KlCaseDirective *directive, const KlDiagnostic *diagnostic) {
  bool is_error = diagnostic->severity == KL_SEVERITY_ERROR;
  return directive->kind == (is_error ? KL_CASE_ERROR : KL_CASE_WARNING) &&
         directive->line == get_line(diagnostic->origin) &&
         g_str_equal(directive->text, diagnostic->code);
}

/* Each expectation accounts for one diagnostic. */
static void check_diagnostics(Run *run, KlDiagnostics *diagnostics) {
  g_autofree bool *is_met = g_new0(bool, run->count + 1);
  const GPtrArray *reported = kl_diagnostics_get_sorted(diagnostics);
  for (guint d = 0; d < reported->len; d++) {
    const KlDiagnostic *diagnostic = reported->pdata[d];
    guint i = 0;
    while (i < run->count && (is_met[i] || !describes(&run->directives[i], diagnostic)))
      i++;
    is_met[i] = true;
    if (i == run->count)
      fail(run, get_line(diagnostic->origin), "unexpected %s %s: %s",
           diagnostic->severity == KL_SEVERITY_ERROR ? "error" : "warning", diagnostic->code,
           diagnostic->message);
  }
  for (guint i = 0; i < run->count; i++) {
    if (is_about_diagnostic(&run->directives[i]) && !is_met[i])
      fail(run, run->directives[i].line, "%s was not reported", run->directives[i].text);
  }
}

static guint get_last_cycle(const KlCaseDirective *series) {
  return series->values != NULL ? series->number + g_strv_length(series->values) - 1 : 0;
}

/* Without its quotes; NULL if the series has nothing for this cycle. */
static char *get_value_text(const KlCaseDirective *series, guint cycle) {
  if (cycle < series->number || cycle > get_last_cycle(series))
    return NULL;
  const char *text = series->values[cycle - series->number];
  size_t length = strlen(text);
  if (length >= 2 && text[0] == '"')
    return g_strndup(text + 1, length - 2);
  return g_str_equal(text, ".") ? NULL : g_strdup(text);
}

static bool matches(KlValue actual, KlValue expected, double tolerance) {
  if (actual.type == KL_TYPE_STRING)
    return g_str_equal(actual.text, expected.text);
  if (!kl_type_is_real(actual.type) && tolerance == 0)
    return actual.integer == expected.integer;
  double a = kl_value_to_double(actual), b = kl_value_to_double(expected);
  return a == b || (isnan(a) && isnan(b)) || fabs(a - b) <= tolerance;
}

/* Writes a given value, or checks an expected one. */
static void apply_series(Run *run, const KlCaseDirective *series, guint cycle) {
  g_autofree char *text = get_value_text(series, cycle);
  if (text == NULL)
    return;
  KlPlace place;
  KlValue value;
  g_autoptr(GError) error = NULL;
  if (!kl_program_find(run->rig->program, series->text, NULL, &place, &error) ||
      !kl_value_parse(place.type, text, &value, &error)) {
    fail(run, series->line, "%s", error->message);
  } else if (series->kind == KL_CASE_GIVEN) {
    kl_runtime_write(run->rig->runtime, place, value);
  } else {
    KlValue actual = kl_value_load(kl_runtime_get_image(run->rig->runtime), place);
    g_autofree char *shown = kl_value_format(actual);
    if (!matches(actual, value, series->tolerance))
      fail(run, series->line, "after cycle %u, %s is %s, not %s", cycle, series->text, shown, text);
  }
}

static void apply_all(Run *run, KlCaseDirectiveKind kind, guint cycle) {
  for (guint i = 0; i < run->count; i++) {
    if (run->directives[i].kind == kind)
      apply_series(run, &run->directives[i], cycle);
  }
}

static void run_cycles(Run *run) {
  guint cycles = 1;
  for (guint i = 0; i < run->count; i++)
    cycles = MAX(cycles, get_last_cycle(&run->directives[i]));
  for (guint cycle = 1; cycle <= cycles; cycle++) {
    apply_all(run, KL_CASE_GIVEN, cycle);
    kl_runtime_run_cycle(run->rig->runtime);
    apply_all(run, KL_CASE_VALUES, cycle);
  }
}

static void check_fault(Run *run) {
  const KlEvent *fault = kl_runtime_get_fault(run->rig->runtime);
  bool is_expected = false;
  for (guint i = 0; i < run->count; i++) {
    const KlCaseDirective *directive = &run->directives[i];
    if (directive->kind != KL_CASE_FAULT)
      continue;
    if (fault != NULL && get_line(fault->origin) == directive->line)
      is_expected = true;
    else
      fail(run, directive->line, "the runtime did not stop here");
  }
  if (fault != NULL && !is_expected)
    fail(run, get_line(fault->origin), "unexpected fault: %s", fault->text);
}

static bool events_satisfy(const GPtrArray *events, const KlCaseDirective *directive) {
  if (directive->kind == KL_CASE_EVENT_COUNT)
    return events->len == directive->number;
  for (guint i = 0; i < events->len; i++) {
    const char *text = ((const KlEvent *)events->pdata[i])->text;
    if (directive->kind == KL_CASE_EVENT ? g_str_equal(text, directive->text)
                                         : strstr(text, directive->text) != NULL)
      return true;
  }
  return false;
}

static void check_events(Run *run) {
  const GPtrArray *events = run->rig->events;
  for (guint i = 0; i < run->count; i++) {
    const KlCaseDirective *directive = &run->directives[i];
    bool is_count = directive->kind == KL_CASE_EVENT_COUNT;
    bool is_text = directive->kind == KL_CASE_EVENT || directive->kind == KL_CASE_EVENT_PART;
    if (!(is_count || is_text) || events_satisfy(events, directive))
      continue;
    fail(run, directive->line, "expected %s “%s”; the log has %u:", is_count ? "events" : "event",
         directive->text, events->len);
    for (guint e = 0; e < MIN(events->len, 10); e++)
      g_string_append_printf(run->failures, "  %s\n", ((const KlEvent *)events->pdata[e])->text);
  }
}

static void compile_and_run(Run *run) {
  const KlCase *test = run->test;
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  const KlAnalysisOptions options = { .platform = test->platform };
  g_autoptr(KlProgram) program =
      kl_rig_try_compile(test->path, test->text->str, &options, diagnostics);
  check_diagnostics(run, diagnostics);
  if (program == NULL) {
    for (guint i = 0; i < run->count && run->failures->len == 0; i++) {
      if (!is_about_diagnostic(&run->directives[i]))
        fail(run, run->directives[i].line, "a program with errors does not run");
    }
    return;
  }
  run->rig = kl_rig_new_full(program, &test->settings, NULL);
  run_cycles(run);
  check_fault(run);
  check_events(run);
  g_clear_pointer(&run->rig, kl_rig_free);
}

static bool has_expectation(const Run *run) {
  for (guint i = 0; i < run->count; i++) {
    if (run->directives[i].kind != KL_CASE_GIVEN)
      return true;
  }
  return false;
}

char *kl_case_run(const KlCase *test) {
  Run run = { .test = test,
              .directives = (const void *)test->directives->data,
              .count = test->directives->len,
              .failures = g_string_new(test->mistakes->str) };
  if (run.failures->len == 0 && !has_expectation(&run))
    fail(&run, test->line, "the case expects nothing");
  if (run.failures->len == 0)
    compile_and_run(&run);
  return g_string_free(run.failures, run.failures->len == 0);
}
