/* Shows a KlIoItem that is a simulated HART transmitter. */
#pragma once

#include "ui/panels/kl-live-row.h"

#define KL_TYPE_TRANSMITTER_ROW (kl_transmitter_row_get_type())
G_DECLARE_FINAL_TYPE(KlTransmitterRow, kl_transmitter_row, KL, TRANSMITTER_ROW, KlLiveRow)
