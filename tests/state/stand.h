/* What the tests of carrying state over share. */
#pragma once

#include "engine/debug/carrying.h"
#include "tests/support/plant-rig.h"

/* What starts a run like that of `model`, which must outlast it. */
KlLaunch stand_launch(const KlRig *model);
/* Puts `runtime`, which it takes, in the place of the rig's own. Only its events are kept. */
void stand_install(KlRig *rig, KlRuntime *runtime);
/* Goes on in `edited` from the state of `old`. Returns the account as text, valid until the test
 * ends. */
const char *stand_carry(const KlRig *old, KlRig *edited);

/* Runs some cycles, with random writes, forces, faults and generators between them. */
void stand_stir(KlRig *rig, GRand *random, int moves);
void stand_assert_same_image(const KlRuntime *a, const KlRuntime *b);
/* From those indices on. */
void stand_assert_same_events(const KlRig *a, guint a_first, const KlRig *b, guint b_first);
