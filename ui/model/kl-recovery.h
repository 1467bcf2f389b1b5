/* Keeps a draft of a workspace's unsaved edits in the user's state folder, and finds the drafts of
 * studios that ended without closing the project. It needs no display. */
#pragma once

#include "ui/model/kl-workspace.h"

typedef struct KlRecovery KlRecovery;

KlRecovery *kl_recovery_new(KlWorkspace *workspace);
/* Deletes its own draft, so the edits must have been saved or given up. One that was found stays.
 */
void kl_recovery_free(KlRecovery *self);

/* The paths of the files in the draft that is on offer, which is the newest; empty if none is. */
GPtrArray *kl_recovery_list_found(KlRecovery *self);
/* Makes its texts the documents' unsaved edits, as one step of undo each. It writes a file only if
 * that is gone. After a failure the draft stays; otherwise the next one is offered. */
bool kl_recovery_accept(KlRecovery *self, GError **error);
/* Deletes it, and offers the next. */
void kl_recovery_discard(KlRecovery *self);
