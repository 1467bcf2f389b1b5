/* The parts of a row of the I/O panel that inject its faults and show them. */
#pragma once

#include "ui/panels/kl-live-row.h"

typedef struct {
  GtkMenuButton *button;
  GtkLabel *badge;
} KlFailureControls;

/* Puts the button first in `buttons`, and the badge under that line of the row. */
KlFailureControls kl_failure_controls_new(KlLiveRow *row, GtkBox *buttons);
/* Both take a row whose item is of the model's program. */
void kl_failure_controls_describe(const KlFailureControls *self, KlLiveRow *row);
void kl_failure_controls_refresh(const KlFailureControls *self, KlLiveRow *row);
