/* Plays a replay, and moves it along a timeline that has the incidents and actions marked. */
#pragma once

#include "ui/model/kl-replayer.h"

#include <adwaita.h>

#define KL_TYPE_REPLAY_BAR (kl_replay_bar_get_type())
G_DECLARE_FINAL_TYPE(KlReplayBar, kl_replay_bar, KL, REPLAY_BAR, AdwBin)

GtkWidget *kl_replay_bar_new(KlReplayer *replayer);
