/* The desk's clock, speed and ways back. Its buttons use the window's actions. */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_DESK_BAR (kl_desk_bar_get_type())
G_DECLARE_FINAL_TYPE(KlDeskBar, kl_desk_bar, KL, DESK_BAR, KlPanel)
