/* The margin's column of breakpoints, the paused line's arrow and problem signs. */
#pragma once

#include "ui/model/kl-marks.h"

#define KL_TYPE_GUTTER (kl_gutter_get_type())
G_DECLARE_FINAL_TYPE(KlGutter, kl_gutter, KL, GUTTER, GtkSourceGutterRenderer)

/* The colour that stands for a kind of mark in `widget`'s present style. */
GdkRGBA kl_mark_get_colour(KlMarkKind kind, GtkWidget *widget);
