/* The project's devices and servers, beside the studio's window, whose actions it uses. */
#pragma once

#include "ui/model/kl-runner.h"

#include <adwaita.h>

#define KL_TYPE_DEVICES_WINDOW (kl_devices_window_get_type())
G_DECLARE_FINAL_TYPE(KlDevicesWindow, kl_devices_window, KL, DEVICES_WINDOW, AdwWindow)

/* A runner has one at most. */
void kl_devices_window_present(GtkApplicationWindow *parent, KlRunner *runner);
/* NULL unless it is open. */
GtkWindow *kl_devices_window_find(KlRunner *runner);
void kl_devices_window_close_for(KlRunner *runner);
