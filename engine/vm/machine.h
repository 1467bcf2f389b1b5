/* Runs a program's code on a state image. It can stop between any two statements and go on. */
#pragma once

#include "engine/vm/code.h"

typedef struct KlMachine KlMachine;

typedef enum {
  KL_HALT_FINISHED,
  KL_HALT_PLANT_DONE, /* the plant's programs have run, and the controller's are next */
  KL_HALT_TRAP,
  KL_HALT_YIELD, /* a long cycle lets its caller look up now and then */
  KL_HALT_LOOP_LIMIT,
  KL_HALT_CALL_LIMIT,
} KlHalt;

/* Calls can multiply with no loop at all, so a cycle may make this many for each pass allowed. */
enum { KL_CALLS_PER_LOOP_PASS = 10 };

/* Borrows all three. */
KlMachine *kl_machine_new(const KlProgram *program, uint8_t *image, KlHost *host);
void kl_machine_free(KlMachine *machine);

void kl_machine_start_cycle(KlMachine *machine, uint32_t loop_limit);
KlHalt kl_machine_run(KlMachine *machine);

/* Patches the code to halt before these stops (uint32_t, their pcs), and no others; or before
 * every stop if `pcs` is NULL. */
void kl_machine_set_traps(KlMachine *machine, const GArray *pcs);

uint32_t kl_machine_get_pc(const KlMachine *machine);
/* 1 in a program, 2 in what it calls, and so on. */
guint kl_machine_get_depth(const KlMachine *machine);
/* KlFrame, innermost first. After a limit, it starts at the loop that is to blame. */
GArray *kl_machine_get_frames(const KlMachine *machine);
