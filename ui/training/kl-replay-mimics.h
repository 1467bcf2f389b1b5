/* A replay on the project's mimic panels, whose faceplates show but take no commands. */
#pragma once

#include "ui/operator/kl-station.h"

#include <adwaita.h>

#define KL_TYPE_REPLAY_MIMICS (kl_replay_mimics_get_type())
G_DECLARE_FINAL_TYPE(KlReplayMimics, kl_replay_mimics, KL, REPLAY_MIMICS, AdwBin)

/* It is hidden while there are no panels. It gives `replay` the pens of their small trends. */
GtkWidget *kl_replay_mimics_new(KlRunner *runner, KlRunModel *replay);
