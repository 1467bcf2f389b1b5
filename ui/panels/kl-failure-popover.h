/* Switches each fault that a signal or a model can have on and off. */
#pragma once

#include "ui/model/kl-run-model.h"

#include <gtk/gtk.h>

#define KL_TYPE_FAILURE_POPOVER (kl_failure_popover_get_type())
G_DECLARE_FINAL_TYPE(KlFailurePopover, kl_failure_popover, KL, FAILURE_POPOVER, GtkPopover)

/* It must be closed when the model loads another program. */
GtkWidget *kl_failure_popover_new(KlRunModel *model, KlFailureTarget target);
