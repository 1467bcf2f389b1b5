/* The Tests page.
 *
 * Signals:
 *   place-activated (const char *path, int line)
 *   refused  a scenario was not started, because the project has errors */
#pragma once

#include "ui/model/kl-tests.h"

#include <adwaita.h>

#define KL_TYPE_TEST_PANEL (kl_test_panel_get_type())
G_DECLARE_FINAL_TYPE(KlTestPanel, kl_test_panel, KL, TEST_PANEL, AdwBin)

/* Called once. */
void kl_test_panel_set_runner(KlTestPanel *self, KlRunner *runner);
