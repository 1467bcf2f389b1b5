/* Checks a picture by brute force, with none of the code that made it. */
#pragma once

#include "engine/diagram/scene.h"

/* Every wire joins its pins at right angles. */
void assert_wires_join_pins(const KlScene *scene);
/* That too; and all lies on the grid, no shapes overlap, frames hold what is theirs, wires leave to
 * the right and enter from the left, none passes through a shape, and nets only cross. */
void assert_tidy(const KlScene *scene);
