/* The list of breakpoints.
 *
 * Signal: line-activated (const char *path, int line), a line of the text as it is now. */
#pragma once

#include "ui/model/kl-break-list.h"

#include <adwaita.h>

#define KL_TYPE_BREAK_PANEL (kl_break_panel_get_type())
G_DECLARE_FINAL_TYPE(KlBreakPanel, kl_break_panel, KL, BREAK_PANEL, AdwBin)

/* Called once. */
void kl_break_panel_set_list(KlBreakPanel *self, KlBreakList *list);
