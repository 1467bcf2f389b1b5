/* The strip across a window that says what real outputs are doing. On the simulator it is hidden.
 */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_HARDWARE_BANNER (kl_hardware_banner_get_type())
G_DECLARE_FINAL_TYPE(KlHardwareBanner, kl_hardware_banner, KL, HARDWARE_BANNER, KlPanel)

KlHardwareBanner *kl_hardware_banner_new(KlRunModel *run);
void kl_hardware_banner_add_button(KlHardwareBanner *self, const char *label, const char *action);
