/* The operator's view of a run: mimic panels, alarms, trends and the log. It shows no code, and
 * nothing of the plant that the controller does not know. */
#pragma once

#include "ui/operator/kl-mimic-view.h"

#include <adwaita.h>

#define KL_TYPE_OPERATOR_WINDOW (kl_operator_window_get_type())
G_DECLARE_FINAL_TYPE(KlOperatorWindow, kl_operator_window, KL, OPERATOR_WINDOW,
                     AdwApplicationWindow)

/* It neither starts nor stops the run. */
KlOperatorWindow *kl_operator_window_new(GtkApplication *application, KlRunner *runner);
/* Presents the application's operator window for that runner, which is made if there is none. */
KlOperatorWindow *kl_operator_window_present(GtkApplication *application, KlRunner *runner);
/* Presents a window that has the project to itself, and runs its plant in real time until it is
 * closed. If there is no such project, the window is a plain one that says so. */
GtkWindow *kl_operator_window_open(GtkApplication *application, const char *path);
/* NULL if there is none. */
KlOperatorWindow *kl_operator_window_find(GtkApplication *application, KlRunner *runner);
/* Destroys the windows of a runner whose project is being closed. */
void kl_operator_window_close_for(KlRunner *runner);
KlRunner *kl_operator_window_get_runner(KlOperatorWindow *self);

/* A pane on the right, which the user can fold. NULL takes it away. */
void kl_operator_window_set_side(KlOperatorWindow *self, GtkWidget *side);
/* The panel on the screen, or NULL on another page: see kl_mimic_view_locate(). */
KlMimicView *kl_operator_window_get_view(KlOperatorWindow *self);
