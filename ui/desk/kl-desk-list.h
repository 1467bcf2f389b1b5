/* Shows KlDeskRow elements, which may change with every report.
 *
 * Signal: pressed (const KlDeskRow *row), when a row's button is. */
#pragma once

#include "ui/desk/kl-desk-rows.h"

#include <adwaita.h>

#define KL_TYPE_DESK_LIST (kl_desk_list_get_type())
G_DECLARE_FINAL_TYPE(KlDeskList, kl_desk_list, KL, DESK_LIST, AdwBin)

/* Takes `rows`. Its properties "placeholder", "button-label" and "button-tooltip" are set first. */
void kl_desk_list_show(KlDeskList *self, GArray *rows);
