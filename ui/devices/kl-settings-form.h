/* The settings of a device, a server or a channel, made from their options. Each is checked as it
 * is typed, and saved on Enter or on leaving it. */
#pragma once

#include "ui/model/kl-bindings.h"

#include <adwaita.h>

#define KL_TYPE_SETTINGS_FORM (kl_settings_form_get_type())
G_DECLARE_FINAL_TYPE(KlSettingsForm, kl_settings_form, KL, SETTINGS_FORM, AdwBin)

KlSettingsForm *kl_settings_form_new(KlWorkspace *workspace);
/* Again after each build. What is being typed stays, if the binding is the same. */
void kl_settings_form_show(KlSettingsForm *self, KlBinding binding);
