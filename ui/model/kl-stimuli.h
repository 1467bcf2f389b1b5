/* What the user has set up around a program. It is kept by name, to outlive the program. */
#pragma once

#include "engine/debug/report.h"
#include "simio/sim/sim.h"
#include "ui/model/kl-plant-view.h"

typedef struct KlStimuli KlStimuli;

KlStimuli *kl_stimuli_new(void);
void kl_stimuli_free(KlStimuli *stimuli);

void kl_stimuli_clear(KlStimuli *stimuli);
bool kl_stimuli_is_empty(const KlStimuli *stimuli);

/* For a variable that the program writes this is a preset: its value at the start of one run. */
void kl_stimuli_set_value(KlStimuli *stimuli, const KlVariable *variable, KlValue value);
/* `field` is a place within the point's passport. Setting the point's value drops its signal. */
void kl_stimuli_set_field(KlStimuli *stimuli, const KlVariable *point, KlPlace field,
                          KlValue value);
/* For a model's output this is a preset too. */
void kl_stimuli_set_port(KlStimuli *stimuli, KlModelPort port, KlValue value);
void kl_stimuli_drop_presets(KlStimuli *stimuli);

/* Keeps a fault, or forgets one that is cleared. */
void kl_stimuli_set_failure(KlStimuli *stimuli, const KlPlant *plant, const KlFailure *command);
void kl_stimuli_drop_failures(KlStimuli *stimuli);

void kl_stimuli_set_generator(KlStimuli *stimuli, const KlVariable *variable,
                              KlGenerator generator);
/* NULL unless the user has set one, or taken the project's off. */
const KlGenerator *kl_stimuli_get_generator(const KlStimuli *stimuli, const KlVariable *variable);

void kl_stimuli_set_transmitter(KlStimuli *stimuli, KlTransmitter transmitter);
/* NULL unless the user has set it. */
const KlTransmitter *kl_stimuli_get_transmitter(const KlStimuli *stimuli, int16_t board,
                                                int16_t channel);

/* Sets up a new runtime. What no longer fits its program is passed over, and kept. */
void kl_stimuli_apply(const KlStimuli *stimuli, KlRuntime *runtime);
/* Gives all that is kept the values that the report has. */
void kl_stimuli_review(KlStimuli *stimuli, const KlReport *report);
