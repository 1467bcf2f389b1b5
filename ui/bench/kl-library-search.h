/* Finds library functions by name or by purpose. */
#pragma once

#include "engine/library/catalogue.h"

/* The KlEntry elements that match, best first; for a blank query, every plain name in the library's
 * order. Case and look-alike letters do not matter. */
GPtrArray *kl_library_search(const char *query);
