/* Вызов: calls of the programs of programs.lst, by a number that is known only at run time. */
#pragma once

#include "engine/vm/machine.h"

/* A call in the text: of a unit, or of Вызов. */
typedef struct {
  const KlUnit *caller, *callee;
} KlUnitCall;

/* Fills the program's `listed`. `calls` has a NULL callee for each Вызов; `starts` gives each
 * unit's pc. */
void kl_program_link_listed(KlProgram *program, GArray *calls, const uint32_t *starts);

/* Where the KL_OP_CALL_LISTED at `at` goes; NULL, after a warning, if it cannot be made. */
const KlInstruction *kl_machine_find_listed(KlMachine *machine, const KlInstruction *at);
