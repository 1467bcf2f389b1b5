/* The live trend and its legend. */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_TREND_PANEL (kl_trend_panel_get_type())
G_DECLARE_FINAL_TYPE(KlTrendPanel, kl_trend_panel, KL, TREND_PANEL, KlPanel)

void kl_trend_panel_set_model(KlTrendPanel *self, KlRunModel *model);
