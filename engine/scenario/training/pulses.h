/* Ends the operator's pulses by the run's clock, so that their length depends on neither the speed
 * nor a window. Variables are kept by name, which outlasts an online change. */
#pragma once

#include "engine/state/snapshot.h"

typedef struct KlPulses KlPulses;

KlPulses *kl_pulses_new(void);
void kl_pulses_free(KlPulses *pulses);

/* It lasts half a second. The caller writes the 1. A pulse of that variable that is still on is
 * prolonged. */
void kl_pulses_begin(KlPulses *pulses, const KlRuntime *runtime, KlPlace place);
/* Writes the zeros that are due. */
void kl_pulses_before_cycle(KlPulses *pulses, KlRuntime *runtime);
/* Writes the zeros of those that are on into a snapshot that was just taken of the runtime. */
void kl_pulses_end_in(const KlPulses *pulses, const KlRuntime *runtime, KlSnapshot *snapshot);
/* Forgets those begun after that moment. One that was on then will be ended again. */
void kl_pulses_rewind(KlPulses *pulses, KlMoment moment);
