#include "app/cli/job.h"
#include "app/cli/output.h"
#include "app/cli/status-line.h"
#include "app/cli/test-report.h"
#include "engine/scenario/files.h"
#include "engine/scenario/training/play.h"
#include "simio/sim/world.h"

#include <glib/gi18n-lib.h>
#include <signal.h>
#include <unistd.h>

/* A project, built once however many paths lead to it. */
typedef struct {
  char *key;
  KlJob job;
  KlSuite *suite;       /* NULL if the project cannot be opened */
  KlCoverage *coverage; /* NULL if it has errors */
} Subject;

/* One test: a scenario, a trial of an exercise, or why a path has none. */
typedef struct {
  const Subject *subject;
  const KlScenario *scenario;
  const char *path, *obstacle;
  KlExercise *exercise; /* a reference */
  KlTrial trial;
} Item;

typedef struct {
  char *junit, *coverage, *variables, *platform;
  GStrv paths;
  GPtrArray *subjects;
  GArray *items;
  GPtrArray *results;
} Test;

static void free_subject(gpointer data) {
  Subject *subject = data;
  g_clear_pointer(&subject->coverage, kl_coverage_free);
  g_clear_pointer(&subject->suite, kl_suite_unref);
  kl_job_clear(&subject->job);
  g_free(subject->key);
  g_free(subject);
}

static void clear_item(gpointer item) {
  g_clear_pointer(&((Item *)item)->exercise, kl_exercise_unref);
}

static void clear_test(Test *test) {
  g_ptr_array_unref(test->results);
  g_array_unref(test->items);
  g_ptr_array_unref(test->subjects);
  g_strfreev(test->paths);
  g_free(test->junit);
  g_free(test->coverage);
  g_free(test->variables);
  g_free(test->platform);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Test, clear_test)

/* Finding the scenarios */

static Subject *open_subject(Test *test, const char *path) {
  g_autofree char *key = g_canonicalize_filename(path, NULL);
  for (guint i = 0; i < test->subjects->len; i++) {
    if (g_str_equal(((Subject *)test->subjects->pdata[i])->key, key))
      return test->subjects->pdata[i];
  }
  Subject *subject = g_new(Subject, 1);
  *subject = (Subject){ .key = g_steal_pointer(&key),
                        .job = { .path = g_strdup(path),
                                 .variables = g_strdup(test->variables),
                                 .platform = g_strdup(test->platform) } };
  g_ptr_array_add(test->subjects, subject);
  KlJob *job = &subject->job;
  bool is_built = kl_job_build(job) == KL_EXIT_SUCCESS;
  if (job->project != NULL)
    subject->suite = kl_suite_new(job->project, is_built ? job->program : NULL, &kl_sim_world);
  if (is_built)
    subject->coverage = kl_coverage_new(job->program);
  return subject;
}

static void add_obstacle(Test *test, const char *path, const char *obstacle) {
  g_array_append_val(test->items, ((Item){ .path = path, .obstacle = obstacle }));
}

static void add_file(Test *test, const Subject *subject, const char *path,
                     KlDiagnostics *diagnostics) {
  const KlScenarioFile *file = kl_suite_add_file(subject->suite, path, NULL, diagnostics);
  for (guint i = 0; i < file->scenarios->len; i++) {
    Item item = { .subject = subject,
                  .scenario = file->scenarios->pdata[i],
                  .path = kl_source_get_path(file->source) };
    g_array_append_val(test->items, item);
  }
}

static void add_exercise(Test *test, const Subject *subject, const char *path,
                         KlDiagnostics *diagnostics) {
  g_autoptr(KlExercise) exercise = kl_exercise_read(subject->suite, path, NULL, diagnostics);
  for (KlTrial trial = KL_TRIAL_SOLUTION; trial <= KL_TRIAL_IDLE; trial++) {
    Item item = { .subject = subject,
                  .path = kl_exercise_get_path(exercise),
                  .exercise = kl_exercise_ref(exercise),
                  .trial = trial };
    g_array_append_val(test->items, item);
  }
}

static void hint_at_scenarios(const KlProject *project) {
  g_autofree char *folder = kl_scenarios_get_folder(project);
  g_autofree char *example = kl_scenarios_make_path(project, _("first"));
  kl_cli_error(_("no scenario was found in “%s”; write one, as “%s”, with lines such as “wait 1s” "
                 "and “expect ДВ1 = 1”"),
               folder, example);
}

static void add_project(Test *test, const Subject *subject, const char *path,
                        KlDiagnostics *diagnostics) {
  g_autoptr(GPtrArray) paths = kl_scenarios_list(subject->job.project, diagnostics);
  g_autoptr(GPtrArray) exercises = kl_exercises_list(subject->job.project, diagnostics);
  if (kl_diagnostics_has_errors(diagnostics)) {
    add_obstacle(test, path, "some scenarios cannot be read");
  } else if (paths->len == 0 && exercises->len == 0) {
    hint_at_scenarios(subject->job.project);
    add_obstacle(test, path, "no scenario was found");
  }
  for (guint i = 0; i < paths->len; i++)
    add_file(test, subject, paths->pdata[i], diagnostics);
  for (guint i = 0; i < exercises->len; i++)
    add_exercise(test, subject, exercises->pdata[i], diagnostics);
}

static bool is_test_file(const char *path) {
  return kl_path_is_scenario(path) || kl_path_is_exercise(path);
}

static void add_path(Test *test, const char *path) {
  bool is_file = is_test_file(path) && !g_file_test(path, G_FILE_TEST_IS_DIR);
  g_autofree char *subject_path = is_file ? kl_scenario_find_subject(path) : g_strdup(path);
  if (subject_path == NULL) {
    kl_cli_error(g_file_test(path, G_FILE_TEST_EXISTS)
                     ? _("it is not clear what “%s” tests: put it in a project’s folder "
                         "“scenarios”, or beside a program of the same name")
                     : _("there is no file “%s”"),
                 path);
    add_obstacle(test, path, "no project or program was found");
    return;
  }
  const Subject *subject = open_subject(test, subject_path);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  if (subject->suite == NULL)
    add_obstacle(test, path, "the project cannot be opened");
  else if (is_file && kl_path_is_exercise(path))
    add_exercise(test, subject, path, diagnostics);
  else if (is_file)
    add_file(test, subject, path, diagnostics);
  else
    add_project(test, subject, path, diagnostics);
  kl_cli_print_diagnostics(diagnostics);
}

/* Running them */

static char *name_item(const Item *item) {
  if (item->exercise == NULL)
    return g_strdup(item->scenario != NULL ? item->scenario->name : item->path);
  return g_strdup(item->trial == KL_TRIAL_SOLUTION ? "the solution passes" : "doing nothing fails");
}

static KlTestResult *run_item(const Item *item) {
  KlTestResult *result = g_new0(KlTestResult, 1);
  result->path = g_strdup(item->path);
  result->name = name_item(item);
  if (item->obstacle != NULL) {
    result->verdict = g_new(KlVerdict, 1);
    *result->verdict = (KlVerdict){ .outcome = KL_OUTCOME_INVALID, .reason = item->obstacle };
    return result;
  }
  int64_t start_us = g_get_monotonic_time();
  KlCoverage *coverage = item->subject->coverage;
  result->verdict = item->exercise != NULL ? kl_exercise_try(item->exercise, item->trial, coverage)
                                           : kl_suite_play(item->subject->suite, item->scenario,
                                                           (KlPlayOptions){ .coverage = coverage });
  result->wall_us = g_get_monotonic_time() - start_us;
  return result;
}

/* A scenario leaves nothing to save, so there is no need to wait for it. */
static void bail_out(int number) {
  static const char news[] = "Bail out! Interrupted\n";
  G_GNUC_UNUSED ssize_t written = write(STDOUT_FILENO, news, sizeof news - 1);
  raise(number);
}

static void erase_and_bail_out(int number) {
  G_GNUC_UNUSED ssize_t written =
      write(STDERR_FILENO, KL_STATUS_LINE_ERASER, sizeof KL_STATUS_LINE_ERASER - 1);
  bail_out(number);
}

static void catch_stop_signals(const KlStatusLine *line) {
  struct sigaction action = { .sa_handler = line->is_on ? erase_and_bail_out : bail_out,
                              .sa_flags = SA_RESETHAND };
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
}

static KlTestResult *run_under_line(const Test *test, guint index, KlStatusLine *line) {
  const Item *item = &g_array_index(test->items, Item, index);
  g_autofree char *name = name_item(item);
  kl_status_line_show(line, _("Test %u of %u: %s"), index + 1, test->items->len, name);
  KlTestResult *result = run_item(item);
  kl_status_line_erase(line);
  return result;
}

/* Returns how many did not pass. */
static guint run_items(Test *test) {
  guint failures = 0;
  KlStatusLine line = kl_status_line_begin();
  catch_stop_signals(&line);
  printf("TAP version 13\n1..%u\n", test->items->len);
  for (guint i = 0; i < test->items->len && fflush(stdout) == 0; i++) {
    KlTestResult *result = run_under_line(test, i, &line);
    g_ptr_array_add(test->results, result);
    failures += result->verdict->outcome != KL_OUTCOME_PASSED;
    g_autoptr(GString) text = g_string_new(NULL);
    kl_test_append_tap(text, i + 1, result);
    fputs(text->str, stdout);
    if (result->verdict->outcome == KL_OUTCOME_FAILED && fflush(stdout) == 0) {
      g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
      kl_verdict_report(result->verdict, diagnostics);
      kl_cli_print_diagnostics(diagnostics);
    }
  }
  printf("# %u passed, %u failed\n", test->results->len - failures, failures);
  return failures;
}

/* The reports */

static bool is_input(const Test *test, const char *path) {
  for (guint i = 0; i < test->items->len; i++) {
    if (kl_output_would_overwrite(path, g_array_index(test->items, Item, i).path))
      return true;
  }
  for (guint i = 0; i < test->subjects->len; i++) {
    const KlProject *project = ((const Subject *)test->subjects->pdata[i])->job.project;
    if (project != NULL && kl_output_find_project_file(path, project) != NULL)
      return true;
  }
  return false;
}

/* Before the run, so that a wrong name costs no wait. `path` and `other` may be NULL. */
static KlExit open_report(const Test *test, const char *path, const char *other, KlOutput *output) {
  if (path == NULL)
    return KL_EXIT_SUCCESS;
  if (kl_output_is_stdout(path))
    return kl_cli_usage_error(_("standard output is taken by TAP; name a file"));
  /* "--junit *.scenario" must not eat the first of them. */
  if (is_input(test, path) || is_test_file(path) ||
      (other != NULL && kl_output_would_overwrite(path, other)))
    return kl_cli_usage_error(_("a report would overwrite “%s”, which this command uses"), path);
  return kl_output_open(output, path) ? KL_EXIT_SUCCESS : KL_EXIT_ERROR;
}

static void write_report(KlOutput *output, GString *text) {
  if (output->stream != NULL || (output->path != NULL && kl_output_open(output, output->path))) {
    kl_output_truncate(output);
    kl_output_write(output, text);
  }
  g_string_truncate(text, 0);
}

static void write_reports(const Test *test, KlOutput *junit, KlOutput *lcov) {
  g_autoptr(GString) text = g_string_new(NULL);
  kl_test_append_junit(text, test->results);
  write_report(junit, text);
  for (guint i = 0; i < test->subjects->len && lcov->path != NULL; i++) {
    const KlCoverage *coverage = ((const Subject *)test->subjects->pdata[i])->coverage;
    if (coverage != NULL)
      kl_test_append_lcov(text, coverage);
  }
  write_report(lcov, text);
}

static bool parse_arguments(Test *test, char **arguments, KlExit *status) {
  const GOptionEntry options[] = {
    KL_CLI_OPTION("junit", &test->junit, N_("Write the results as JUnit XML"), N_("FILE")),
    KL_CLI_OPTION("coverage", &test->coverage, N_("Write what has run, in lcov’s format"),
                  N_("FILE")),
    KL_JOB_OPTIONS(&test->variables, &test->platform),
    G_OPTION_ENTRY_NULL,
  };
  const KlSyntax syntax = {
    .operand = _("PATH…"),
    .operands = &test->paths,
    .summary = _("Runs scenarios, and prints the results as TAP.\nPATH is a project’s folder, a "
                 "scenario’s file, or a lone program with scenarios beside it."),
    .options = { options },
  };
  if (!kl_cli_parse(&syntax, arguments, NULL, status))
    return false;
  g_autoptr(GError) error = NULL;
  if (test->platform != NULL && !kl_platform_parse(test->platform, &(KlPlatform){ 0 }, &error))
    *status = kl_cli_usage_error("--platform: %s", error->message);
  return error == NULL;
}

KlExit kl_command_test(char **arguments) {
  g_auto(Test) test = {
    .subjects = g_ptr_array_new_with_free_func(free_subject),
    .items = g_array_new(FALSE, FALSE, sizeof(Item)),
    .results = g_ptr_array_new_with_free_func((GDestroyNotify)kl_test_result_free),
  };
  g_array_set_clear_func(test.items, clear_item);
  KlExit status = KL_EXIT_SUCCESS;
  if (!parse_arguments(&test, arguments, &status))
    return status;
  for (char **path = test.paths; *path != NULL; path++)
    add_path(&test, *path);

  KlOutput junit = { 0 }, lcov = { 0 };
  status = open_report(&test, test.junit, NULL, &junit);
  if (status == KL_EXIT_SUCCESS)
    status = open_report(&test, test.coverage, test.junit, &lcov);
  /* An interrupted run must leave no empty report. */
  kl_output_put_off(&junit);
  kl_output_put_off(&lcov);
  if (status == KL_EXIT_SUCCESS) {
    status = run_items(&test) > 0 ? KL_EXIT_ERROR : KL_EXIT_SUCCESS;
    write_reports(&test, &junit, &lcov);
  }
  bool is_written = kl_output_close(&junit) && junit.error == 0;
  is_written &= kl_output_close(&lcov) && lcov.error == 0;
  return is_written || status != KL_EXIT_SUCCESS ? status : KL_EXIT_ERROR;
}
