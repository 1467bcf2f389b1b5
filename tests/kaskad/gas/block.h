/* One gas block in a running program, with its pins by their English names. */
#pragma once

#include "engine/library/function.h"
#include "tests/support/rig.h"

typedef struct {
  const KlFunction *function;
  KlRig *rig;
} Block;

/* Its inputs start at their initial values. */
Block *block_new(const char *name);
void block_free(Block *block);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Block, block_free)

void block_reset(Block *block);
void block_set(Block *block, const char *pin, double value);
/* Sets the inputs of "T=275.15 P=1.3", and calls the block. */
void block_call(Block *block, const char *settings);
double block_get(const Block *block, const char *pin);
/* Checks the outputs of "Qc=2.87 Re=1.6e6". The tolerance is relative. */
void block_expect(const Block *block, const char *outputs, double tolerance);
