/* The buttons that go backwards, and the timeline from the history's start to the present. */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_TIME_BAR (kl_time_bar_get_type())
G_DECLARE_FINAL_TYPE(KlTimeBar, kl_time_bar, KL, TIME_BAR, KlPanel)

void kl_time_bar_focus_timeline(KlTimeBar *self);
