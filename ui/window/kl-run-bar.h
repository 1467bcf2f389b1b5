/* The run and step buttons, the speed, and the run's state, cycle and virtual time. */
#pragma once

#include "ui/model/kl-run-model.h"

#include <adwaita.h>

#define KL_TYPE_RUN_BAR (kl_run_bar_get_type())
G_DECLARE_FINAL_TYPE(KlRunBar, kl_run_bar, KL, RUN_BAR, AdwBin)

/* `model` may be NULL. It is given the speed that the bar shows. */
void kl_run_bar_set_model(KlRunBar *self, KlRunModel *model);
