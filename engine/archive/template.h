/* The template of a printed document: text with fields in braces. docs/documents.md has the form.
 */
#pragma once

#include "engine/archive/recorders.h"

typedef struct KlTemplate KlTemplate;

/* Reports every mistake; what it returns after one is only good for freeing. */
KlTemplate *kl_template_parse(KlSource *source, const KlPreparation *preparation,
                              const KlRecorders *recorders);
void kl_template_free(KlTemplate *template);

/* The document as of `time_us`, with the variables as they are now. */
char *kl_template_fill(const KlTemplate *template, KlHost *host, int64_t time_us);
