/* A model of the plant in the I/O panel: its headline outputs and its faults. */
#pragma once

#include "ui/panels/kl-live-row.h"

#define KL_TYPE_MODEL_ROW (kl_model_row_get_type())
G_DECLARE_FINAL_TYPE(KlModelRow, kl_model_row, KL, MODEL_ROW, KlLiveRow)
