/* Offers the names of kl_symbols_complete_at() to a source view. */
#pragma once

#include "ui/model/kl-workspace.h"

#define KL_TYPE_COMPLETION (kl_completion_get_type())
G_DECLARE_FINAL_TYPE(KlCompletion, kl_completion, KL, COMPLETION, GObject)

GtkSourceCompletionProvider *kl_completion_new(KlWorkspace *workspace);
