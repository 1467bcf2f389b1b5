/* A list under an entry of what fits its text. */
#pragma once

#include <gtk/gtk.h>

typedef GStrv (*KlCompleteFunc)(void *data, const char *text);

/* Choosing an offer puts it in the entry and activates that. */
void kl_completing_attach(GtkEntry *entry, KlCompleteFunc complete, void *data);
