/* The page shown while no project is open. Its rows activate win.open-path and win.open-example. */
#pragma once

#include <adwaita.h>

#define KL_TYPE_WELCOME (kl_welcome_get_type())
G_DECLARE_FINAL_TYPE(KlWelcome, kl_welcome, KL, WELCOME, AdwBin)

GtkWidget *kl_welcome_new(void);
