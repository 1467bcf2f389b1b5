/* The picture of a diagram. Shape i is of element i, with its pins in the same order. */
#pragma once

#include "engine/diagram/scene.h"

/* All but `diagram` may be NULL; an instance comes with its tree. Without one, the picture shows
 * what the file says. It keeps the file's geometry where that makes sense, and is laid out
 * automatically if the file has none. */
KlScene *kl_scene_from_diagram(const KlDiagram *diagram, const KlFbdInstance *instance,
                               KlTree *tree, KlDiagnostics *diagnostics);

/* Takes the numbers, types, values and captions from an instance that was compiled from the same
 * text, even if that was read separately. Nothing moves, so a painter of the scene stays valid.
 * False, with nothing changed, if the instance has other elements or pins. */
bool kl_scene_take_instance(KlScene *scene, const KlFbdInstance *instance, KlTree *tree);
/* Replaces the shapes' errors and warnings with those that are about the same text. */
void kl_scene_take_diagnostics(KlScene *scene, KlDiagnostics *diagnostics);

/* Whether the file leaves the placing of its elements to the reader. */
bool kl_diagram_lacks_positions(const KlDiagram *diagram);
/* "TT-101", or else the description, from the variable table; NULL if there is neither. */
const char *kl_variable_get_caption(const KlVariable *variable);
