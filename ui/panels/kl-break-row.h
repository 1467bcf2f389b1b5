/* A breakpoint in the list of them. */
#pragma once

#include "ui/model/kl-break-list.h"
#include "ui/panels/kl-live-row.h"

#define KL_TYPE_BREAK_ROW (kl_break_row_get_type())
G_DECLARE_FINAL_TYPE(KlBreakRow, kl_break_row, KL, BREAK_ROW, KlLiveRow)

/* As kl_live_row_bind(). */
void kl_break_row_bind(GtkListItem *list_item, KlBreakList *list);
