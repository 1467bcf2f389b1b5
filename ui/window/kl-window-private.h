#pragma once

#include "ui/window/kl-run-bar.h"
#include "ui/window/kl-window.h"
#include "ui/window/kl-workbench.h"

struct _KlWindow {
  AdwApplicationWindow parent_instance;
  AdwWindowTitle *title;
  KlRunBar *run_bar;
  AdwBin *content;
  KlRunner *runner; /* these two are NULL on the welcome page */
  KlWorkbench *workbench;
  char *next_path; /* what to open once the question about unsaved edits is answered */
  bool is_asking;
};

/* kl-window-actions.c */
void kl_window_add_actions(KlWindow *self);
/* The one place that enables and disables actions. */
void kl_window_update_actions(KlWindow *self);
/* Joins the actions that show and hide areas to the present workbench, if there is one. */
void kl_window_bind_areas(KlWindow *self);

/* kl-window-trend.c */
void kl_window_export_trend_png(KlWindow *self);
void kl_window_export_trend_csv(KlWindow *self);
void kl_window_clear_archive(KlWindow *self);

/* kl-window-keys.c */
void kl_window_add_keys(KlWindow *self);
/* Takes them from GTK in any window that has run actions. */
void kl_window_claim_run_keys(GtkWindow *window);
