/* Automatic layout of a diagram. */
#pragma once

#include "engine/diagram/scene.h"

/* Places the shapes, which must be measured, and routes all the wires anew. Connected networks go
 * one under another in the order of execution, each flowing from left to right. A comment goes
 * above the network that it was nearest to; if nothing had a place, above the one that it precedes.
 */
void kl_scene_lay_out(KlScene *scene);
