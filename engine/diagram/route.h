/* Routes of wires: at right angles, out of an output to the right and into an input from the left,
 * round all shapes but frames. The wires of one output share a trunk; others only cross. Where
 * there is no such way, or finding it would take too long, a wire gets a plain route. */
#pragma once

#include "engine/diagram/scene.h"

/* Routes every wire whose route is empty. One that dangles gets a stub. */
void kl_scene_route(KlScene *scene);
/* The same among these shapes (KlSceneShape) and wires (KlWire) alone. */
void kl_route_wires(const GPtrArray *shapes, const GPtrArray *wires);
/* KlSpot, from left to right: of a wire that is being drawn between a pin, which may be an input or
 * an output, and a loose end. */
GArray *kl_scene_route_loose_end(const KlScene *scene, const KlScenePin *pin, KlSpot end);

/* Whether its route still joins its pins, at right angles and through no shape but comments. */
bool kl_scene_has_good_route(const KlScene *scene, const KlWire *wire);
/* Empties the routes that are not good, much faster than asking about each. */
void kl_scene_drop_bad_routes(KlScene *scene);
