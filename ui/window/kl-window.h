/* The studio's window: the welcome page, or one open project. */
#pragma once

#include <adwaita.h>

#define KL_TYPE_WINDOW (kl_window_get_type())
G_DECLARE_FINAL_TYPE(KlWindow, kl_window, KL, WINDOW, AdwApplicationWindow)

KlWindow *kl_window_new(GtkApplication *application);
/* Opens a project or a lone program in place of what is open, or says why it cannot. NULL returns
 * to the welcome page. First asks about unsaved edits. */
void kl_window_open(KlWindow *self, const char *path);
/* Runs a recorded run on the open project, to its end. */
void kl_window_replay(KlWindow *self, const char *path);
