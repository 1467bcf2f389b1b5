/* Comparing what two runs have archived. */
#pragma once

#include "engine/runtime/runtime.h"

/* Two runs of one program: their samples, trends, events, documents, cells and end times. */
void assert_same_archives(const KlRuntime *found, const KlRuntime *expected);
