/* Saving, with the questions that it may raise. */
#pragma once

#include "ui/model/kl-document.h"

/* `may_go_on` says that every document was saved, or that the user chose to lose its edits. */
typedef void (*KlSavingDone)(bool may_go_on, void *data);

/* Saves the KlDocument elements in turn. `done` may be NULL, and may be called at once. */
void kl_saving_save(GtkWindow *parent, GPtrArray *documents, KlSavingDone done, void *data);
/* The same for documents that are about to be closed: first asks whether to save them. */
void kl_saving_ask(GtkWindow *parent, GPtrArray *documents, KlSavingDone done, void *data);
