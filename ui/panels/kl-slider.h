/* A slider for a row of a list. It leaves the wheel to the list, so that scrolling past an input
 * never changes it.
 *
 * Signal: moved (double value), for the user's changes only, rounded to a step that suits the
 * range. */
#pragma once

#include <gtk/gtk.h>

#define KL_TYPE_SLIDER (kl_slider_get_type())
G_DECLARE_FINAL_TYPE(KlSlider, kl_slider, KL, SLIDER, GtkScale)

void kl_slider_set_range(KlSlider *self, double min, double max, bool is_integer);
void kl_slider_show(KlSlider *self, double value);
