/* An input or output of a model, listed under it in the I/O panel. */
#pragma once

#include "ui/panels/kl-live-row.h"

#define KL_TYPE_PORT_ROW (kl_port_row_get_type())
G_DECLARE_FINAL_TYPE(KlPortRow, kl_port_row, KL, PORT_ROW, KlLiveRow)
