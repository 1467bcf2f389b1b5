/* The library as a list with a search. Choosing a row activates win.function with its dialect
 * and name. */
#pragma once

#include "engine/library/catalogue.h"

#include <adwaita.h>

#define KL_TYPE_LIBRARY_LIST (kl_library_list_get_type())
G_DECLARE_FINAL_TYPE(KlLibraryList, kl_library_list, KL, LIBRARY_LIST, AdwBin)

void kl_library_list_start_search(KlLibraryList *self);
/* Ends any search, and marks and scrolls to the function without activating anything. */
void kl_library_list_reveal(KlLibraryList *self, const KlFunction *function);
