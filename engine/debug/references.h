/* A cross-reference: who reads a variable, and who writes it. */
#pragma once

#include "engine/vm/program.h"

typedef struct {
  const KlUnit *unit;
  KlOrigin origin; /* of the name itself; of the argument, where a call sets a unit's input */
  bool writes;
} KlReference;

/* KlReference, in the order of the project's text. */
GArray *kl_program_list_references(const KlProgram *program, KlPlace place);
