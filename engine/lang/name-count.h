/* Each use of a name costs the tree up to 250 bytes, so a file's size alone does not bound its
 * memory. A file of the largest size passes this limit only if it is mostly one-letter names. */
#pragma once

#include "engine/base/diagnostics.h"

enum { KL_MAX_NAME_USES = 5000000 };

/* Counts the name at `origin`. Past the limit it reports that and returns false. */
bool kl_count_name(uint32_t *count, KlOrigin origin, KlDiagnostics *diagnostics);
