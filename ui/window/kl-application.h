/* The studio as an application: its options, actions and windows. */
#pragma once

#include <adwaita.h>

#define KL_TYPE_APPLICATION (kl_application_get_type())
G_DECLARE_FINAL_TYPE(KlApplication, kl_application, KL, APPLICATION, AdwApplication)

/* Call it before any thread is started: it may change the environment. */
KlApplication *kl_application_new(void);
