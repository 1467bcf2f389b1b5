/* The rolling event log.
 *
 * Signals, each with (const char *path, int line), to show the code that logged an event:
 *   origin-activated  the user wants to work there
 *   origin-visited    the user has only clicked the row */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_EVENT_PANEL (kl_event_panel_get_type())
G_DECLARE_FINAL_TYPE(KlEventPanel, kl_event_panel, KL, EVENT_PANEL, KlPanel)

void kl_event_panel_set_model(KlEventPanel *self, KlRunModel *model);
