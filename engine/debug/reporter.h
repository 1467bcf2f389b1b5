/* Gathers events and samples on the runtime's thread, in bounded memory, and makes reports. */
#pragma once

#include "engine/debug/report.h"

typedef struct KlReporter KlReporter;

/* Borrows `runtime`, and takes its events from now on. */
KlReporter *kl_reporter_new(KlRuntime *runtime);
void kl_reporter_free(KlReporter *reporter);

/* What is gathered for a place that stays among them is kept. */
void kl_reporter_set_pens(KlReporter *reporter, const KlPlace *places, guint count);
/* At the end of a cycle. */
void kl_reporter_sample(KlReporter *reporter);

/* Hands over all that was gathered, with a copy of the present state. */
KlReport *kl_reporter_make_report(KlReporter *reporter, const KlDebugger *debugger);
/* Takes back a report that nobody has seen, so that the next one has its events and samples. */
void kl_reporter_take_back(KlReporter *reporter, KlReport *report);
