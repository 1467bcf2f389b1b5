/* The properties of what is selected in a draft, or else of its panel. */
#pragma once

#include "ui/mimic-editor/kl-mimic-draft.h"

#include <adwaita.h>

#define KL_TYPE_MIMIC_FORM (kl_mimic_form_get_type())
G_DECLARE_FINAL_TYPE(KlMimicForm, kl_mimic_form, KL, MIMIC_FORM, AdwBin)

void kl_mimic_form_set_draft(KlMimicForm *self, KlMimicDraft *draft);
/* Puts the keyboard in the first field. */
void kl_mimic_form_start(KlMimicForm *self);
