/* What the command line feeds to a run. */
#pragma once

#include "app/cli/run-options.h"

/* Adds to the job's journal what --set, --generator, --hart-error and --inputs stand for, in that
 * order. False after reporting all that is wrong with them. */
bool kl_stimuli_add(KlJob *job, const KlRunOptions *options, int64_t period_us);
