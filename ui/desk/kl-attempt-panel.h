/* The attempt as the instructor sees it: the trainee, the time, the score and every task. It is
 * hidden while the run has no exercise. */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_ATTEMPT_PANEL (kl_attempt_panel_get_type())
G_DECLARE_FINAL_TYPE(KlAttemptPanel, kl_attempt_panel, KL, ATTEMPT_PANEL, KlPanel)
