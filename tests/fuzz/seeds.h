/* Seeds come from the examples, the other tests and the manual, so they grow with the product.
 * Paths are from the source root. `choice` goes first: see kl_fuzz_take_choice(). */
#pragma once

#include <glib.h>

void kl_seeds_add(GPtrArray *seeds, const char *choice, const void *bytes, size_t size);
/* Ends with NULL. Spaces between the digits are ignored. */
void kl_seeds_add_hex(GPtrArray *seeds, ...) G_GNUC_NULL_TERMINATED;
/* `pattern` is the shell's, and must match something. */
void kl_seeds_add_files(GPtrArray *seeds, const char *choice, const char *pattern);
/* Each case of those files. */
void kl_seeds_add_cases(GPtrArray *seeds, const char *pattern);
/* Each line of those files. */
void kl_seeds_add_lines(GPtrArray *seeds, const char *pattern);
/* Each fenced block of the manual whose first word is `language`, between two texts. */
void kl_seeds_add_examples(GPtrArray *seeds, const char *language, const char *before,
                           const char *after);
