/* Whether a wire may be drawn, by the checker's rules for types. */
#pragma once

#include "engine/lang/check/checker.h"
#include "engine/lang/fbd/instance.h"

/* The pins are of the instance's diagram. What has no known type fits, and so does everything if
 * `instance` is NULL. An overloaded pin fits as well as the best of its variants. */
KlFit kl_diagram_fit(const KlFbdInstance *instance, const KlFbdPin *output, const KlFbdPin *input);
