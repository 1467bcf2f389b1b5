/* A document's base: its file's text as last read or written, known by a checksum. Time stamps are
 * too coarse to show a change. */
#pragma once

#include "ui/model/kl-document.h"

const char *kl_document_get_base(KlDocument *self);
/* For edits that were made to another text than the one read. Saving them then asks first. */
void kl_document_set_base(KlDocument *self, const char *checksum);
/* Whether the file now differs from the base. One that is gone has nothing to lose, and does not.
 */
bool kl_document_has_file_changed(KlDocument *self);
