/* An entry whose text may be refused, with the reason shown beside it. Enter submits the text,
 * and Escape gives up the edit.
 *
 * Signal: submit (const char *text), which returns NULL or, newly allocated, why it is refused.
 * Property: problem-label, the GtkLabel that shows that. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

#define KL_TYPE_CHECKED_ENTRY (kl_checked_entry_get_type())
G_DECLARE_FINAL_TYPE(KlCheckedEntry, kl_checked_entry, KL, CHECKED_ENTRY, GtkEntry)

/* The text to show whenever the user is not editing; at first, none. An entry that has one also
 * submits an edit when the focus leaves. */
void kl_checked_entry_show(KlCheckedEntry *self, const char *text);
void kl_checked_entry_cancel(KlCheckedEntry *self);
/* Submits an edit, if there is one. False if its text is refused. */
bool kl_checked_entry_submit(KlCheckedEntry *self);
/* Does what leaving would, if the focus is in such an entry. False if its text is refused. */
bool kl_checked_entry_submit_focused(GtkWidget *within);
