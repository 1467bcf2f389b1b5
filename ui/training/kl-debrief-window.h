/* A kept attempt: its verdict, score and timeline, and its replay on the mimics and the trend. The
 * replay is a run of its own, so the runner's is left alone. */
#pragma once

#include "ui/model/kl-runner.h"

#include <adwaita.h>

#define KL_TYPE_DEBRIEF_WINDOW (kl_debrief_window_get_type())
G_DECLARE_FINAL_TYPE(KlDebriefWindow, kl_debrief_window, KL, DEBRIEF_WINDOW, AdwWindow)

/* Presents a window that goes with `parent`, once the project is built, or says why the attempt is
 * unreadable. See kl_run_model_get_attempt_id(). */
void kl_debrief_window_open(GtkWindow *parent, KlRunner *runner, int64_t attempt_id);
