/* An attempt in words: its verdict, its score line by line, and what happened. A click on a row
 * moves the replay there, and the row that the replay has reached is marked. */
#pragma once

#include "ui/model/kl-replayer.h"

#include <adwaita.h>

#define KL_TYPE_DEBRIEF_STORY (kl_debrief_story_get_type())
G_DECLARE_FINAL_TYPE(KlDebriefStory, kl_debrief_story, KL, DEBRIEF_STORY, AdwBin)

GtkWidget *kl_debrief_story_new(KlReplayer *replayer);
