/* Takes a runtime through a scenario. Whoever owns the runtime runs the cycles, and calls this
 * before and after each. */
#pragma once

#include "engine/runtime/runtime.h"
#include "engine/scenario/scenario.h"
#include "engine/scenario/verdict.h"

typedef struct KlStepper KlStepper;

/* Makes a change at once, as by kl_runtime_enter() or kl_debugger_enter(). */
typedef void (*KlEnterFunc)(KlJournalEntry entry, void *data);

/* Borrows both. The scenario has no errors. `runtime` has its program, and is between cycles; its
 * time counts from there. */
KlStepper *kl_stepper_new(const KlScenario *scenario, const KlRuntime *runtime, KlEnterFunc enter,
                          void *data);
void kl_stepper_free(KlStepper *stepper);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlStepper, kl_stepper_free)

/* Takes the steps that are due. False once the scenario is over. */
bool kl_stepper_before_cycle(KlStepper *stepper);
void kl_stepper_note_event(KlStepper *stepper, const KlEvent *event);
/* Also after one that a fault has cut short. */
void kl_stepper_after_cycle(KlStepper *stepper);

/* The text in which a pattern is looked for. */
char *kl_claim_describe_event(const KlEvent *event);

/* Once it is over; the caller frees it. */
KlVerdict *kl_stepper_take_verdict(KlStepper *stepper);
