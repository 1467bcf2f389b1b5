/* The lines under a point's value in the I/O panel: its channel's signal and polling, and its
 * regulator's mode and set point. */
#pragma once

#include "ui/model/kl-run-model.h"

#include <gtk/gtk.h>

#define KL_TYPE_PASSPORT_STRIP (kl_passport_strip_get_type())
G_DECLARE_FINAL_TYPE(KlPassportStrip, kl_passport_strip, KL, PASSPORT_STRIP, GtkBox)

/* It is a child of a live row of KlIoItem, which calls these from its own two functions. */
void kl_passport_strip_describe(KlPassportStrip *self);
void kl_passport_strip_refresh(KlPassportStrip *self);
