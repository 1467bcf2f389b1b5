/* Numbers as people type them and spreadsheets save them. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Takes a decimal point or comma, an exponent, 0x hexadecimal, a typographic minus, spaces
 * around the number and between its groups of digits, "nan" and "inf". Ignores the locale. */
bool kl_number_parse(const char *text, double *number, GError **error);

/* Takes 0 and 1 and the words for them: true, ИСТИНА, да, вкл ... */
bool kl_logical_parse(const char *text, bool *logical, GError **error);
