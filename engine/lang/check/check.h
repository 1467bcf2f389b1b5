/* The checker, which stands between the front ends and the code generator. */
#pragma once

#include "engine/base/diagnostics.h"
#include "engine/lang/tree.h"

/* Resolves the tree's names and types its expressions, with every conversion made explicit. */
void kl_check(KlTree *tree, KlPlatform platform, KlDiagnostics *diagnostics);
