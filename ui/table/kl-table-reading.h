/* A cell of the variable table that shows its row's value, quality and alarms during a run. */
#pragma once

#include "ui/model/kl-sheet.h"
#include "ui/panels/kl-live-row.h"

#define KL_TYPE_TABLE_READING (kl_table_reading_get_type())
G_DECLARE_FINAL_TYPE(KlTableReading, kl_table_reading, KL, TABLE_READING, KlLiveRow)

/* A column of them, which is visible only during a run. */
GtkColumnViewColumn *kl_table_reading_new_column(KlSheet *sheet, KlRunModel *model);
