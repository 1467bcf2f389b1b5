/* The order of execution in the standard's dialect, which is that of the text that Beremiz makes of
 * a diagram: what has a number, then the boxes that set variables, then the other blocks, the last
 * two from the top down. Each comes after the blocks that feed it, unless it is a block with a
 * number. In a file of CODESYS, the order of the file stands for that of the places. */
#pragma once

#include "engine/lang/fbd/file.h"

/* uint32_t: the indices of the blocks and boxes. */
GArray *kl_diagram_find_standard_order(const KlDiagram *diagram);
