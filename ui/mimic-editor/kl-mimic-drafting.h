/* What can be done to a draft that has a panel. Each change is one step of undo. */
#pragma once

#include "engine/diagram/edit.h"
#include "ui/mimic-editor/kl-mimic-draft.h"

enum { KL_MIMIC_GRID = 10 };

KlSpot kl_mimic_snap(KlSpot spot);
KlMimicEdit *kl_mimic_drafting_begin(KlMimicDraft *draft);
/* Around the selection, which is not empty. */
KlRect kl_mimic_drafting_measure(KlMimicDraft *draft);

/* These select what they add. Unless `is_exact`, a symbol goes to the nearest free space. */
bool kl_mimic_drafting_place(KlMimicDraft *draft, KlMimicKind kind, KlSpot middle, bool is_exact,
                             GError **error);
/* Where it was copied from, but clear of what it would hide exactly. */
bool kl_mimic_drafting_paste(KlMimicDraft *draft, const char *text, GError **error);
char *kl_mimic_drafting_copy(KlMimicDraft *draft);

bool kl_mimic_drafting_move(KlMimicDraft *draft, KlSpot by, GError **error);
bool kl_mimic_drafting_align(KlMimicDraft *draft, KlAlignment alignment, GError **error);

/* What has properties. */
typedef struct {
  int symbol; /* -1 for the panel itself */
  int part;   /* -1 for the symbol itself */
} KlMimicAddress;

/* NULL for the panel itself. */
const KlMimicSymbol *kl_mimic_drafting_find(KlMimicDraft *draft, KlMimicAddress address);
const KlXmlElement *kl_mimic_drafting_get_element(KlMimicDraft *draft, KlMimicAddress address);
/* A faulty binding is taken, and then is a problem. */
bool kl_mimic_drafting_set(KlMimicDraft *draft, KlMimicAddress address, const char *attribute,
                           const char *value, GError **error);
/* What is wrong with a binding or, for a NULL `attribute`, with anything else there; or NULL. */
const char *kl_mimic_drafting_get_problem(KlMimicDraft *draft, KlMimicAddress address,
                                          const char *attribute);
/* `text` with its last name completed in each way that a panel may bind. */
GStrv kl_mimic_drafting_complete(KlMimicDraft *draft, const char *text);
/* The names of the project's panels that start with `text`. */
GStrv kl_mimic_drafting_complete_panel(KlMimicDraft *draft, const char *text);
