/* Search and replace in one source view. */
#pragma once

#include "ui/editor/kl-source-view.h"

#include <adwaita.h>

#define KL_TYPE_SEARCH_BAR (kl_search_bar_get_type())
G_DECLARE_FINAL_TYPE(KlSearchBar, kl_search_bar, KL, SEARCH_BAR, AdwBin)

/* Called once, when the view has its document. The view must outlive the bar. */
void kl_search_bar_set_view(KlSearchBar *self, KlSourceView *view);
/* Starts from the selected text, if there is any. */
void kl_search_bar_open(KlSearchBar *self, bool with_replace);
void kl_search_bar_move(KlSearchBar *self, bool forward);
