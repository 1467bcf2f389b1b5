/* Gathers events and samples on the runtime's thread, in bounded memory, and makes reports. */
#pragma once

#include "engine/debug/report.h"

typedef struct KlRecorder KlRecorder;

/* Borrows `runtime`, and takes its events from now on. */
KlRecorder *kl_recorder_new(KlRuntime *runtime);
void kl_recorder_free(KlRecorder *recorder);

/* What is gathered for a place that stays among them is kept. */
void kl_recorder_set_pens(KlRecorder *recorder, const KlPlace *places, guint count);
/* At the end of a cycle. */
void kl_recorder_sample(KlRecorder *recorder);

/* Hands over all that was gathered, with a copy of the present state. */
KlReport *kl_recorder_make_report(KlRecorder *recorder, const KlDebugger *debugger);
/* Takes back a report that nobody has seen, so that the next one has its events and samples. */
void kl_recorder_take_back(KlRecorder *recorder, KlReport *report);
