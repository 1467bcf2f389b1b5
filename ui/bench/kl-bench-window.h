/* The function bench. Its run actions have the names of the main window's, and so the same keys. */
#pragma once

#include "engine/library/catalogue.h"

#include <adwaita.h>

#define KL_TYPE_BENCH_WINDOW (kl_bench_window_get_type())
G_DECLARE_FINAL_TYPE(KlBenchWindow, kl_bench_window, KL, BENCH_WINDOW, AdwApplicationWindow)

KlBenchWindow *kl_bench_window_new(GtkApplication *application);
/* The application's bench, or NULL if it is not open. */
KlBenchWindow *kl_bench_window_find(GtkApplication *application);
/* Presents the window with that function or, for NULL, with the focus in its search. */
void kl_bench_window_present(KlBenchWindow *self, const KlEntry *entry);
