/* The trend: its chart, its legend and its controls. */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_TREND_PANEL (kl_trend_panel_get_type())
G_DECLARE_FINAL_TYPE(KlTrendPanel, kl_trend_panel, KL, TREND_PANEL, KlPanel)

void kl_trend_panel_set_model(KlTrendPanel *self, KlRunModel *model);
/* For a run that is all recorded: no pen can be added, and the studio's actions are left out. */
void kl_trend_panel_set_replay(KlTrendPanel *self, KlRunModel *model);
/* At least that much of the newest time. */
void kl_trend_panel_show_latest(KlTrendPanel *self, int64_t span_us);
/* The property "enlarged": whether it is to have the room of the editors and the logs too. */
bool kl_trend_panel_is_enlarged(KlTrendPanel *self);
/* What is in view, as a PNG file. */
bool kl_trend_panel_save_picture(KlTrendPanel *self, const char *path, GError **error);
