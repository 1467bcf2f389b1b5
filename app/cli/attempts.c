#include "app/cli/job.h"
#include "app/cli/output.h"
#include "engine/archive/archive.h"
#include "engine/base/time.h"
#include "engine/scenario/training/debrief.h"
#include "engine/scenario/training/play.h"
#include "simio/sim/world.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>

typedef struct {
  KlJob job;
  char *state, *trainee, *number, *pdf;
  gboolean replays;
} Request;

static void clear_request(Request *request) {
  kl_job_clear(&request->job);
  g_free(request->state);
  g_free(request->trainee);
  g_free(request->number);
  g_free(request->pdf);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Request, clear_request)

static void print_row(const KlAttempt *attempt) {
  g_autofree char *start = kl_time_format(attempt->started_us);
  g_autofree char *score = kl_points_format(attempt->standing->score, false);
  g_autofree char *most = kl_points_format(attempt->standing->most_points, false);
  printf("%" PRId64 "\t%.19s\t%s\t%s\t%s\t%s/%s\n", attempt->id, start, attempt->trainee,
         attempt->title, kl_attempt_outcome_describe(attempt->standing->outcome), score, most);
}

static KlExit list(const char *path, const char *trainee) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GPtrArray) attempts = kl_attempts_list(path, trainee, &error);
  if (attempts == NULL)
    return kl_cli_error("%s", error->message);
  for (guint i = 0; i < attempts->len; i++)
    print_row(attempts->pdata[i]);
  return KL_EXIT_SUCCESS;
}

static void print_score(const KlAttempt *attempt) {
  print_row(attempt);
  for (guint i = 0; i < attempt->standing->lines->len; i++) {
    const KlScoreLine *line = &g_array_index(attempt->standing->lines, KlScoreLine, i);
    g_autofree char *time = kl_clock_format(line->time_us);
    g_autofree char *points = kl_points_format(line->points, true);
    printf("%s\t%s\t%s\n", time, points, line->text);
  }
  puts(attempt->standing->reason);
}

static KlExit write_debrief(const KlAttempt *attempt, const char *path) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) pdf = kl_attempt_make_debrief(attempt, &error);
  if (pdf == NULL)
    return kl_cli_error("%s", error->message);
  KlOutput output = { 0 };
  if (!kl_output_open(&output, path))
    return KL_EXIT_ERROR;
  g_autoptr(GString) bytes =
      g_string_new_len(g_bytes_get_data(pdf, NULL), (gssize)g_bytes_get_size(pdf));
  kl_output_truncate(&output);
  kl_output_write(&output, bytes);
  return kl_output_close(&output) ? KL_EXIT_SUCCESS : KL_EXIT_ERROR;
}

static KlExit replay(const KlAttempt *attempt, KlJob *job) {
  KlExit status = kl_job_build(job);
  if (status != KL_EXIT_SUCCESS)
    return status;
  g_autoptr(GError) error = NULL;
  g_autoptr(KlSuite) suite = kl_suite_new(job->project, job->program, &kl_sim_world);
  g_autoptr(KlReplay) played = kl_attempt_replay(attempt, suite, NULL, &error);
  if (played == NULL || played->differences[0] != '\0')
    return kl_cli_error("%s", played == NULL ? error->message : played->differences);
  puts(_("The replay agrees with the attempt."));
  return KL_EXIT_SUCCESS;
}

static KlExit show(Request *request, const char *path) {
  gint64 id = 0;
  if (!g_ascii_string_to_signed(request->number, 10, 1, G_MAXINT64, &id, NULL))
    return kl_cli_usage_error(_("--attempt needs an attempt’s number"));
  if (request->pdf != NULL && kl_output_would_overwrite(request->pdf, path))
    return kl_cli_usage_error(_("a report would overwrite “%s”, which this command uses"), path);
  g_autoptr(GError) error = NULL;
  g_autoptr(KlAttempt) attempt = kl_attempts_load(path, id, &error);
  if (attempt == NULL)
    return kl_cli_error("%s", error->message);
  if (request->pdf != NULL)
    return write_debrief(attempt, request->pdf);
  print_score(attempt);
  return request->replays ? replay(attempt, &request->job) : KL_EXIT_SUCCESS;
}

/* NULL after reporting an error. */
static char *find_file(const Request *request) {
  if (request->state != NULL)
    return g_build_filename(request->state, KL_ATTEMPTS_FILE, NULL);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProject) project = kl_project_open(request->job.path, diagnostics);
  if (project == NULL)
    kl_cli_print_diagnostics(diagnostics);
  else if (project->folder == NULL)
    kl_cli_error(_("a lone program has no exercises"));
  if (project == NULL || project->folder == NULL)
    return NULL;
  g_autofree char *folder = kl_archive_default_folder(project->folder);
  return g_build_filename(folder, KL_ATTEMPTS_FILE, NULL);
}

KlExit kl_command_attempts(char **arguments) {
  g_auto(Request) request = { 0 };
  const GOptionEntry options[] = {
    KL_CLI_OPTION("trainee", &request.trainee, N_("List only this trainee’s"), N_("NAME")),
    KL_CLI_OPTION("attempt", &request.number, N_("Show this one’s score"), N_("NUMBER")),
    KL_CLI_OPTION("pdf", &request.pdf, N_("Write its debrief instead"), N_("FILE")),
    { "replay", 0, 0, G_OPTION_ARG_NONE, &request.replays, N_("Also play it again, and compare"),
      NULL },
    KL_CLI_OPTION("state", &request.state, N_("The state folder, instead of the usual one"),
                  N_("FOLDER")),
    G_OPTION_ENTRY_NULL,
  };
  const KlSyntax syntax = { .operand = _("PROJECT"),
                            .summary = _("Lists the attempts at a project’s exercises."),
                            .options = { options } };
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_cli_parse(&syntax, arguments, &request.job.path, &status))
    return status;
  if ((request.pdf != NULL) + request.replays > (request.number != NULL))
    return kl_cli_usage_error(_("--attempt goes with --pdf or with --replay"));
  g_autofree char *path = find_file(&request);
  if (path == NULL)
    return KL_EXIT_ERROR;
  return request.number != NULL ? show(&request, path) : list(path, request.trainee);
}
