/* Chooses one of the project's exercises and a trainee, shows the briefing, and starts the run.
 * It scrolls by itself, and fits a pane 300 wide.
 *
 * Signal: started, once the exercise is running. */
#pragma once

#include "ui/model/kl-runner.h"

#include <adwaita.h>

#define KL_TYPE_EXERCISE_CHOOSER (kl_exercise_chooser_get_type())
G_DECLARE_FINAL_TYPE(KlExerciseChooser, kl_exercise_chooser, KL, EXERCISE_CHOOSER, AdwBin)

GtkWidget *kl_exercise_chooser_new(KlRunner *runner);
