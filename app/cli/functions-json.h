/* The library's descriptors as JSON, for `klapan functions`. */
#pragma once

#include "engine/library/catalogue.h"

/* An array with an object for each entry. Its text is English in every locale. */
char *kl_functions_format_json(const KlEntry *const *entries, guint count);
