/* The trainee's side of an exercise: choosing it, its time and tasks, and its verdict. It shows
 * neither incidents nor the instructor's changes.
 *
 * Signal: needs-attention, when an attempt begins or ends. */
#pragma once

#include "ui/model/kl-runner.h"

#include <adwaita.h>

#define KL_TYPE_TRAINEE_PANE (kl_trainee_pane_get_type())
G_DECLARE_FINAL_TYPE(KlTraineePane, kl_trainee_pane, KL, TRAINEE_PANE, AdwBin)

GtkWidget *kl_trainee_pane_new(KlRunner *runner);
