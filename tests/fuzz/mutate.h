#pragma once

#include "tests/fuzz/target.h"

/* Makes a few changes to `input`. A text changes by words and lines, which come from `seeds`, so
 * that it often still parses and reaches the later passes. */
void kl_fuzz_mutate(GString *input, const KlFuzzTarget *target, const GPtrArray *seeds,
                    GRand *random);
