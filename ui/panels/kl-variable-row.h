/* Shows a KlIoItem that is a variable. */
#pragma once

#include "ui/panels/kl-live-row.h"

#define KL_TYPE_VARIABLE_ROW (kl_variable_row_get_type())
G_DECLARE_FINAL_TYPE(KlVariableRow, kl_variable_row, KL, VARIABLE_ROW, KlLiveRow)
