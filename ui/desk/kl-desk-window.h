/* The instructor's desk: a second window on the run that the operator's shows. */
#pragma once

#include "ui/model/kl-runner.h"

#include <adwaita.h>

#define KL_TYPE_DESK_WINDOW (kl_desk_window_get_type())
G_DECLARE_FINAL_TYPE(KlDeskWindow, kl_desk_window, KL, DESK_WINDOW, AdwApplicationWindow)

/* Presents that runner's desk, which is made if there is none. It does not start the run. */
KlDeskWindow *kl_desk_window_present(GtkApplication *application, KlRunner *runner);
/* Runs the project in an operator's window and a desk. NULL, having said why, if it cannot. */
KlDeskWindow *kl_desk_window_open(GtkApplication *application, const char *path);
/* NULL if there is none. */
KlDeskWindow *kl_desk_window_find(const KlRunner *runner);
/* Destroys the desk of a runner whose project is being closed. */
void kl_desk_window_close_for(KlRunner *runner);
