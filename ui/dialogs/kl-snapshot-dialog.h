/* Saves, lists, loads and deletes a project's snapshots.
 *
 * Signals:
 *   save (const char *path)  the shown moment is to be saved there
 *   load (const char *path)  the user has chosen one, and the dialog closes */
#pragma once

#include "ui/model/kl-runner.h"

#include <adwaita.h>

#define KL_TYPE_SNAPSHOT_DIALOG (kl_snapshot_dialog_get_type())
G_DECLARE_FINAL_TYPE(KlSnapshotDialog, kl_snapshot_dialog, KL, SNAPSHOT_DIALOG, AdwWindow)

KlSnapshotDialog *kl_snapshot_dialog_new(GtkWindow *parent, KlRunner *runner);
/* Reads the folder again. `problem` (may be NULL) is why a snapshot was not saved. */
void kl_snapshot_dialog_update(KlSnapshotDialog *self, const char *problem);
