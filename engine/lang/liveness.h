/* The unit that a block has under its own name holds its errors and never runs. Nor do the
 * instances inside it, or those of a program that nothing starts. */
#pragma once

#include "engine/lang/tree.h"

/* True for NULL, which the globals belong to. */
static inline bool kl_unit_is_live(const KlUnit *unit) {
  while (unit != NULL && unit->instance != NULL)
    unit = unit->instance->unit;
  return unit == NULL || unit->pou == NULL || unit->kind == KL_UNIT_FUNCTION ||
         unit->instance_name.text != NULL;
}

/* All that are declared at one location are one variable, whichever unit has it. */
static inline bool kl_variable_is_live(const KlVariable *variable) {
  return variable->location != NULL || kl_unit_is_live(variable->unit);
}
