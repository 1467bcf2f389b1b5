/* Names the instance whose values the text at the cursor shows, and offers the others. It is hidden
 * where there is no such choice. */
#pragma once

#include "ui/model/kl-runner.h"

GtkWidget *kl_instance_button_new(KlRunner *runner, KlDocument *document);
