/* The padlock that stands beside a forced value. */
#pragma once

#include "ui/model/kl-run-model-forces.h"

#include <gtk/gtk.h>

/* Hidden at first. */
GtkWidget *kl_force_mark_new(void);
/* A new one, put before `value` in its box. */
GtkWidget *kl_force_mark_add(gpointer value);
/* Returns whether the place is forced. One with no type is not. */
bool kl_force_mark_show(GtkWidget *mark, KlRunModel *model, KlPlace place);
