/* A unit that is written as text, shown as a diagram. Each statement is a network, and they go down
 * the page in the order of the text; branches and loops are frames, and comments are notes. */
#pragma once

#include "engine/diagram/scene.h"

/* Laid out and routed. The tree may have errors: what has one is a box with its text in it.
 *
 * A shape's `origin` leads back to the text. Its `statement` is the one that runs it: for "else" or
 * an arm of a CASE, the first inside; a note has none. A wire's `value` is a node of the tree,
 * taken before the negation of the pin that it enters: see debug/probe.h. */
KlScene *kl_scene_from_text(KlTree *tree, const KlUnit *unit);

/* Puts each error and warning about the unit's text on the smallest shape that shows its place. */
void kl_scene_mark_text_problems(KlScene *scene, KlDiagnostics *diagnostics);

/* KlSceneShape: those that show something of a line of the unit's source, counting from 1. */
GPtrArray *kl_scene_find_line(const KlScene *scene, int line);
