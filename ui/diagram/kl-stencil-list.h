/* A search over what can be put on a sheet: the palette, and the popover that adds at the cursor.
 * Its rows can be dragged, as a KlStencil.
 *
 * Signals:
 *   search (const char *query) -> GPtrArray *  see kl_stencil_search(); NULL for nothing
 *   chosen (KlStencil *)
 *   left                                       Escape was pressed */
#pragma once

#include "ui/diagram/kl-stencil.h"

#include <adwaita.h>

#define KL_TYPE_STENCIL_LIST (kl_stencil_list_get_type())
G_DECLARE_FINAL_TYPE(KlStencilList, kl_stencil_list, KL, STENCIL_LIST, AdwBin)

/* In a palette it takes a double click to choose. */
KlStencilList *kl_stencil_list_new(const char *prompt, bool is_palette);
/* Searches again. */
void kl_stencil_list_refresh(KlStencilList *self);
/* Puts the keyboard in the search, after `text` or with it selected. */
void kl_stencil_list_start(KlStencilList *self, const char *text, bool is_selected);
