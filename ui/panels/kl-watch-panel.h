/* The watch list and, while paused inside a unit, that unit's variables. */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_WATCH_PANEL (kl_watch_panel_get_type())
G_DECLARE_FINAL_TYPE(KlWatchPanel, kl_watch_panel, KL, WATCH_PANEL, KlPanel)

void kl_watch_panel_set_model(KlWatchPanel *self, KlRunModel *model);
