/* The operator's view of a run: mimic panels, alarms, trends and the log. It shows no code, and
 * nothing of the plant that the controller does not know. */
#pragma once

#include "ui/model/kl-runner.h"

#include <adwaita.h>

#define KL_TYPE_OPERATOR_WINDOW (kl_operator_window_get_type())
G_DECLARE_FINAL_TYPE(KlOperatorWindow, kl_operator_window, KL, OPERATOR_WINDOW,
                     AdwApplicationWindow)

/* It neither starts nor stops the run. */
KlOperatorWindow *kl_operator_window_new(GtkApplication *application, KlRunner *runner);
/* Presents the application's operator window for that runner, which is made if there is none. */
KlOperatorWindow *kl_operator_window_present(GtkApplication *application, KlRunner *runner);
/* NULL if there is none. */
KlOperatorWindow *kl_operator_window_find(GtkApplication *application, KlRunner *runner);
/* Destroys the windows of a runner whose project is being closed. */
void kl_operator_window_close_for(KlRunner *runner);
KlRunner *kl_operator_window_get_runner(KlOperatorWindow *self);

/* A pane on the right, which the user can fold. NULL takes it away. */
void kl_operator_window_set_side(KlOperatorWindow *self, GtkWidget *side);
