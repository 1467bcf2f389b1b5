/* The printed report on an attempt. */
#pragma once

#include "engine/scenario/training/attempts.h"

/* The report on a loaded attempt, as a PDF. It needs no project. Safe on any thread. */
GBytes *kl_attempt_make_debrief(const KlAttempt *attempt, GError **error);
