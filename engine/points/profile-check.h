/* Whether a variable table fits a controller's boards. */
#pragma once

#include "engine/points/point-table.h"
#include "engine/points/profile.h"

/* Reports what the controller cannot have, and two variables on one output. With no `profile`, the
 * default's sensor types hold, but a channel that it lacks is only a warning, given once. */
void kl_profile_check(const KlProfile *profile, const KlPointTable *table,
                      KlDiagnostics *diagnostics);
