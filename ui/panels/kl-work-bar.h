/* The strip that shows a window's long work, and cancels it. It is hidden while there is none. */
#pragma once

#include "ui/model/kl-work.h"

#include <gtk/gtk.h>

#define KL_TYPE_WORK_BAR (kl_work_bar_get_type())
G_DECLARE_FINAL_TYPE(KlWorkBar, kl_work_bar, KL, WORK_BAR, GtkBox)

/* For work that is asked for in `widget`: the list of its window or, if that has no bar, of the
 * window that it belongs to. */
KlWorkList *kl_work_list_of(void *widget);
