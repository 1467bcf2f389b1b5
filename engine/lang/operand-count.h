/* Each name or literal costs the tree hundreds of bytes, so a file's size alone does not bound its
 * memory. A file of the largest size passes this limit only if they are mostly one letter long. */
#pragma once

#include "engine/base/diagnostics.h"

enum { KL_MAX_OPERANDS = 5000000 };

/* Counts the operand at `origin`. Past the limit it reports that and returns false. */
bool kl_count_operand(uint32_t *count, KlOrigin origin, KlDiagnostics *diagnostics);
