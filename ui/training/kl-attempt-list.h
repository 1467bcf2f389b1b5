/* The project's kept attempts, by trainee. A click on one opens its debrief. The list is read when
 * it comes on the screen, and when an attempt begins or ends. */
#pragma once

#include "ui/model/kl-runner.h"

#include <adwaita.h>

#define KL_TYPE_ATTEMPT_LIST (kl_attempt_list_get_type())
G_DECLARE_FINAL_TYPE(KlAttemptList, kl_attempt_list, KL, ATTEMPT_LIST, AdwBin)

GtkWidget *kl_attempt_list_new(KlRunner *runner);
/* The same in a window of its own, which goes with `parent`. */
void kl_attempt_list_present(GtkWindow *parent, KlRunner *runner);
