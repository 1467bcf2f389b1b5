/* The values that a unit's expressions had when their statements last ran. The image at the end of
 * a cycle cannot tell them, since a variable such as пв1 is reused many times. They come from a
 * replay of one cycle, so a run that nobody looks at pays nothing. */
#pragma once

#include "engine/debug/debugger.h"

/* It shares nothing with the run, so another thread may take it. */
typedef struct KlProbe KlProbe;

/* For the current cycle so far, or the last one. `unit` is of the running program's tree. NULL at
 * the start of the history, or if it is cancelled. */
KlProbe *kl_debugger_probe(KlDebugger *debugger, const KlUnit *unit);
void kl_probe_free(KlProbe *probe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlProbe, kl_probe_free)

/* For a KlWire, pass its `value`. False if the expression has not been computed. A string lives as
 * long as the probe. */
bool kl_probe_get_value(const KlProbe *probe, const KlExpr *expr, KlValue *value);
/* The same for any output of a call, even one that the program drops. */
bool kl_probe_get_output(const KlProbe *probe, const KlInvocation *call, uint32_t output,
                         KlValue *value);
/* By a statement's origin; the test of a REPEAT goes by its condition's. */
bool kl_probe_has_run(const KlProbe *probe, KlOrigin statement);
