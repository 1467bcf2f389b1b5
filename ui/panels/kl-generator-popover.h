/* Puts a generator on an input, changes it or takes it off. */
#pragma once

#include "ui/model/kl-io-list.h"
#include "ui/model/kl-run-model.h"

#include <gtk/gtk.h>

#define KL_TYPE_GENERATOR_POPOVER (kl_generator_popover_get_type())
G_DECLARE_FINAL_TYPE(KlGeneratorPopover, kl_generator_popover, KL, GENERATOR_POPOVER, GtkPopover)

GtkWidget *kl_generator_popover_new(KlRunModel *model, KlIoItem *item);
/* For any input. Its signal "submit" (const KlGenerator *) returns NULL or, newly allocated, why
 * that is refused. `suggested` fills the form if `generator` has no wave. */
GtkWidget *kl_generator_popover_new_for(const char *name, KlType type, KlGenerator generator,
                                        KlGenerator suggested);
