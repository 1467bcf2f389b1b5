/* БУД_3 and БУД_4 side by side, wired as the manual says, and driven by the same signals. */
#pragma once

#include "tests/support/rig.h"

/* The names of the logical inputs, in the pins' order; ends with NULL. */
extern const char *const kl_bud_rig_signals[];

/* The variables are the signals, ops, wait, pulse, status, out_on and out_off. */
KlRig *kl_bud_rig_new(uint32_t settings, double wait_s, double pulse_s);
/* The same in closed loop, at 100 ms. `plant_program` may be NULL. */
KlRig *kl_bud_rig_new_in_plant(uint32_t settings, double wait_s, double pulse_s, const char *plant,
                               const char *plant_program);
void kl_bud_rig_set_word(KlRig *rig, const char *name, uint32_t word);

/* Runs a cycle and returns the status word. Checks that both blocks give the same outputs, that
 * these follow the word, and that the operator's commands are cleared. */
uint32_t kl_bud_rig_step(KlRig *rig);
