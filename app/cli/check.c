#include "app/cli/job.h"

#include <glib/gi18n-lib.h>

KlExit kl_command_check(char **arguments) {
  g_auto(KlJob) job = { 0 };
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_job_parse(&job, _("Reports every problem, and runs nothing."), NULL, arguments, &status))
    return status;
  return kl_job_build(&job);
}
