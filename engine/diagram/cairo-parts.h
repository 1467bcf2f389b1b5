/* What the painters of diagrams and of panels both ask of cairo. */
#pragma once

#include "engine/diagram/palette.h"
#include "engine/diagram/rect.h"

#include <cairo.h>

void kl_cairo_set_colour(cairo_t *cairo, KlColour colour);
/* Adds a box with round corners to the path. `a` is its top left, and `b` its bottom right. */
void kl_cairo_trace_box(cairo_t *cairo, KlSpot a, KlSpot b, double radius);
