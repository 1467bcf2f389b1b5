/* The editor of a mimic panel: a palette, a canvas and the properties. */
#pragma once

#include "ui/mimic-editor/kl-mimic-draft.h"

#include <adwaita.h>

#define KL_TYPE_MIMIC_TAB (kl_mimic_tab_get_type())
G_DECLARE_FINAL_TYPE(KlMimicTab, kl_mimic_tab, KL, MIMIC_TAB, AdwBin)

KlMimicTab *kl_mimic_tab_new(KlDocument *document, KlRunner *runner);
KlMimicDraft *kl_mimic_tab_get_draft(KlMimicTab *self);
/* Selects and shows the symbol that is written there; false if there is none. */
bool kl_mimic_tab_go_to(KlMimicTab *self, KlPosition position);
/* Where the text has the selected symbol, or the fault that keeps it from being drawn; or zeros. */
KlPosition kl_mimic_tab_get_position(KlMimicTab *self);
