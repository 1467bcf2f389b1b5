/* Counts the forces for as long as there are any, and lists them to be released.
 *
 * Signal: ended (guint count), when a run has taken that many with it. */
#pragma once

#include "ui/model/kl-run-model.h"

#include <adwaita.h>

#define KL_TYPE_FORCE_BUTTON (kl_force_button_get_type())
G_DECLARE_FINAL_TYPE(KlForceButton, kl_force_button, KL, FORCE_BUTTON, AdwBin)

/* `model` may be NULL. */
void kl_force_button_set_model(KlForceButton *self, KlRunModel *model);
