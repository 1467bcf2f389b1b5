/* What the live panels share: each shows one KlRunModel. */
#pragma once

#include "ui/model/kl-run-model.h"

#include <adwaita.h>

#define KL_TYPE_PANEL (kl_panel_get_type())
G_DECLARE_DERIVABLE_TYPE(KlPanel, kl_panel, KL, PANEL, AdwBin)

struct _KlPanelClass {
  AdwBinClass parent_class;
  /* Shows the model that has just been set. */
  void (*attach)(KlPanel *self, KlRunModel *model);
};

/* A panel is given its model once. */
void kl_panel_set_model(KlPanel *self, KlRunModel *model);
/* `self` is any panel. NULL until the model is set. */
KlRunModel *kl_panel_get_model(gpointer self);

/* A log or a trend that shows nothing of the plant, and leads neither to code nor to the past. */
GtkWidget *kl_panel_new_for_operator(GType type, KlRunModel *model);
bool kl_panel_is_operators(gpointer self);
/* Whether a variable, or a recorder's pen, is for the eyes of this panel's user. */
bool kl_panel_may_show(gpointer self, const char *name);

typedef bool (*KlAddName)(KlRunModel *model, const char *name, GError **error);
/* Adds a name as it was typed. The result is that of KlCheckedEntry's "submit". */
char *kl_panel_submit_name(gpointer self, KlAddName add, const char *text);
/* Has such an entry list the names that fit what is typed. Choosing one activates it. */
void kl_panel_offer_names(gpointer self, GtkEntry *entry);
