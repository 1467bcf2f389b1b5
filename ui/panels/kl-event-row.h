/* Shows a KlEventItem. */
#pragma once

#include "ui/panels/kl-live-row.h"

#define KL_TYPE_EVENT_ROW (kl_event_row_get_type())
G_DECLARE_FINAL_TYPE(KlEventRow, kl_event_row, KL, EVENT_ROW, KlLiveRow)

/* A narrow row leaves the date, the status's name and the origin to its tooltips. `is_dark` is the
 * phase of blinking, which all rows share. */
void kl_event_row_update(KlEventRow *self, bool is_wide, bool is_dark);
