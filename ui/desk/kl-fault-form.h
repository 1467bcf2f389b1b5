/* Where the instructor chooses what is to break, how and when. */
#pragma once

#include "ui/panels/kl-panel.h"

#define KL_TYPE_FAULT_FORM (kl_fault_form_get_type())
G_DECLARE_FINAL_TYPE(KlFaultForm, kl_fault_form, KL, FAULT_FORM, KlPanel)
