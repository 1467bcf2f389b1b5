/* What there is to say about a thing in a diagram. */
#pragma once

#include "ui/diagram/kl-live-diagram.h"

/* Pango markup; NULL if there is nothing. */
char *kl_diagram_tip_format(KlDrawing *drawing, KlLiveDiagram *live, KlHit hit);
/* The variable of a box, or what is on a wire, a pin or a block's first output; or NULL. */
const KlVariable *kl_diagram_tip_find_variable(KlDrawing *drawing, KlHit hit);
/* The library function of a block, or NULL. */
const KlEntry *kl_diagram_tip_find_function(KlDrawing *drawing, const KlSceneShape *shape);
/* In the language of what is drawn. */
const char *kl_diagram_tip_name_type(KlDrawing *drawing, KlType type);
