/* The call stack. Choosing a row selects that frame in the model. */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_STACK_PANEL (kl_stack_panel_get_type())
G_DECLARE_FINAL_TYPE(KlStackPanel, kl_stack_panel, KL, STACK_PANEL, KlPanel)

void kl_stack_panel_set_model(KlStackPanel *self, KlRunModel *model);
