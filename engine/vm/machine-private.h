/* What the machine and its interpreter share. */
#pragma once

#include "engine/vm/machine.h"

struct KlMachine {
  KlCall call; /* first, so that its address costs nothing */
  const KlProgram *program;
  KlInstruction *code; /* the program's, with handlers for opcodes, and patched */
  const KlInstruction *next;
  const KlInstruction **returns, **returns_end; /* as deep as there are units: none recurses */
  int64_t passes_left, calls_left;
  int64_t budget; /* the sum of those two at the start of the cycle */
  KlHalt halt;    /* the last */

  int64_t stray_index; /* that caused a KL_HALT_INDEX */
  uint8_t *marks;      /* for each pc: KlTrap flags, and whether an instruction starts there */
  unsigned traps_in_use;
  GHashTable *sequences; /* see link.c */
  bool has_diverted;
};

/* link.c: gives the machine its code. */
void kl_machine_link(KlMachine *machine);

/* For each KlOpcode and then each of KL_SEQUENCES, what stands for it in a machine's code. */
const int32_t *kl_interpreter_get_handlers(void);
KlHalt kl_interpreter_run(KlMachine *machine);
