/* Questions about a variable: why its value is so, and who reads and writes it.
 *
 * Signal: link-activated (KlLink *), whose position is in the running program's text. */
#pragma once

#include "ui/model/kl-runner.h"
#include "ui/panels/kl-panel.h"

#define KL_TYPE_INQUIRY_PANEL (kl_inquiry_panel_get_type())
G_DECLARE_FINAL_TYPE(KlInquiryPanel, kl_inquiry_panel, KL, INQUIRY_PANEL, KlPanel)

typedef enum { KL_INQUIRY_WHY, KL_INQUIRY_REFERENCES } KlInquiryKind;

/* Called once. */
void kl_inquiry_panel_set_runner(KlInquiryPanel *self, KlRunner *runner);
/* Shows the panel, with the answer or with why there is none. With no name, it asks for one. */
void kl_inquiry_panel_ask(KlInquiryPanel *self, KlInquiryKind kind, const char *name);
