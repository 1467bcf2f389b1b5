/* Runs a program's code on a state image. It can stop between any two statements and go on. */
#pragma once

#include "engine/base/moment.h"
#include "engine/vm/code.h"

typedef struct KlMachine KlMachine;

typedef enum {
  KL_HALT_FINISHED,
  KL_HALT_PLANT_DONE, /* the plant's programs have run, and the controller's are next */
  KL_HALT_TRAP,
  KL_HALT_YIELD, /* a long cycle lets its caller look up now and then */
  KL_HALT_LOOP_LIMIT,
  KL_HALT_CALL_LIMIT,
  KL_HALT_INDEX, /* of an array, out of its range */
} KlHalt;

/* Calls can multiply with no loop at all, so a cycle may make this many for each pass allowed. */
enum { KL_CALLS_PER_LOOP_PASS = 10 };

/* Borrows all three. */
KlMachine *kl_machine_new(const KlProgram *program, uint8_t *image, KlHost *host);
void kl_machine_free(KlMachine *machine);

void kl_machine_start_cycle(KlMachine *machine, uint32_t loop_limit);
KlHalt kl_machine_run(KlMachine *machine);

/* Who wants the machine to halt before an instruction. Each sets and clears only its own traps. */
typedef enum {
  KL_TRAP_JOURNAL = 1 << 0,
  KL_TRAP_BREAKPOINT = 1 << 1,
  KL_TRAP_STEP = 1 << 2,
  KL_TRAP_WRITE = 1 << 3,
  KL_TRAP_GOAL = 1 << 4,
  KL_TRAP_SEEK = 1 << 5,
  KL_TRAP_COVERAGE = 1 << 6,
} KlTrap;

/* `pc` is a stop's, or follows a write or a yield: elsewhere results may be in registers. */
void kl_machine_set_trap(KlMachine *machine, uint32_t pc, KlTrap trap, bool is_set);
void kl_machine_trap_every_stop(KlMachine *machine, KlTrap trap);
/* Just after each instruction that may change `place`. */
void kl_machine_trap_writes(KlMachine *machine, KlPlace place, KlTrap trap);
/* Costs nothing if there are none. */
void kl_machine_clear_traps(KlMachine *machine, KlTrap trap);
/* Whether it has halted at such a trap. */
bool kl_machine_is_at(const KlMachine *machine, KlTrap trap);

/* Patches the code so that writes to the places now forced in the image go elsewhere. */
void kl_machine_divert_writes(KlMachine *machine);

/* After KL_HALT_INDEX. */
char *kl_machine_describe_overrun(const KlMachine *machine);
KlCodeSpot kl_machine_get_spot(const KlMachine *machine);
uint32_t kl_machine_get_pc(const KlMachine *machine);
/* 1 in a program, 2 in what it calls, and so on. */
guint kl_machine_get_depth(const KlMachine *machine);
/* KlFrame, innermost first. After a limit, it starts at the loop that is to blame. */
GArray *kl_machine_get_frames(const KlMachine *machine);
