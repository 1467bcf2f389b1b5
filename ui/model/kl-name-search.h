/* The names that the entries of the watch list and the trend offer. */
#pragma once

#include "engine/vm/program.h"

enum { KL_NAME_SEARCH_LIMIT = 12 };

/* The first full names of variables, and of the plant's inputs and outputs, that start with `text`
 * or whose part after the dot does. Look-alike letters match each other. `program` may be NULL. */
GStrv kl_name_search(const KlProgram *program, const char *text);
