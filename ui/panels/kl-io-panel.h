/* The simulated I/O: controls for what the program reads, lamps and values for what it writes. */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_IO_PANEL (kl_io_panel_get_type())
G_DECLARE_FINAL_TYPE(KlIoPanel, kl_io_panel, KL, IO_PANEL, KlPanel)

void kl_io_panel_set_model(KlIoPanel *self, KlRunModel *model);
