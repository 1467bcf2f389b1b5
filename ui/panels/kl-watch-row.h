/* Shows a KlWatch. */
#pragma once

#include "ui/panels/kl-live-row.h"

#define KL_TYPE_WATCH_ROW (kl_watch_row_get_type())
G_DECLARE_FINAL_TYPE(KlWatchRow, kl_watch_row, KL, WATCH_ROW, KlLiveRow)
