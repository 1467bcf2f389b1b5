/* A panel's document as symbols, with a selection and no display. The text is the only truth: this
 * follows it, whoever changes it.
 *
 * Signals, none with parameters:
 *   changed  the symbols, their problems or the selection
 *   updated  the live values */
#pragma once

#include "engine/mimic/edit.h"
#include "engine/mimic/panel.h"
#include "ui/model/kl-runner.h"

#define KL_TYPE_MIMIC_DRAFT (kl_mimic_draft_get_type())
G_DECLARE_FINAL_TYPE(KlMimicDraft, kl_mimic_draft, KL, MIMIC_DRAFT, GObject)

KlMimicDraft *kl_mimic_draft_new(KlDocument *document, KlRunner *runner);
KlDocument *kl_mimic_draft_get_document(KlMimicDraft *self);
const KlBuild *kl_mimic_draft_get_build(KlMimicDraft *self);

/* Reads the text now if it has changed; otherwise that is done when idle. */
void kl_mimic_draft_catch_up(KlMimicDraft *self);
/* NULL while the text is no panel. Valid until the next "changed". */
KlMimic *kl_mimic_draft_get_mimic(KlMimicDraft *self);
/* KlDiagnostic. With no panel, the first says why. */
const GPtrArray *kl_mimic_draft_list_problems(KlMimicDraft *self);
/* The panel to draw a symbol from, and the image that goes with it, which is NULL with no run. */
KlMimicPanel *kl_mimic_draft_get_panel(KlMimicDraft *self, guint symbol, const uint8_t **image);
KlMimicLook kl_mimic_draft_get_look(KlMimicDraft *self, bool is_dark);

/* Indices of symbols, as guint. */
const GArray *kl_mimic_draft_get_selection(KlMimicDraft *self);
/* -1 unless just one is selected. */
int kl_mimic_draft_get_selected(KlMimicDraft *self);
bool kl_mimic_draft_is_selected(KlMimicDraft *self, guint symbol);
void kl_mimic_draft_select(KlMimicDraft *self, const guint *symbols, guint count);
/* Selects the symbol that is written there; false if there is none. */
bool kl_mimic_draft_go_to(KlMimicDraft *self, KlPosition position);

/* Takes the edit, and makes it one step of the document's undo. `selection` has the edit's indices;
 * NULL keeps the present one. An edit that is refused changes nothing. */
bool kl_mimic_draft_commit(KlMimicDraft *self, KlMimicEdit *edit, const GArray *selection,
                           GError **error);
