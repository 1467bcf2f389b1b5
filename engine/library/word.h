/* The named bits and codes of status and settings words. */
#pragma once

#include "engine/base/value.h"
#include "engine/library/function.h"

/* `bits` may be NULL. */
guint kl_bits_count(const KlBit *bits);
/* Whether it names a value of the whole word. */
bool kl_bit_is_code(const KlBit *bit);
bool kl_bit_is_present(const KlBit *bit, KlValue word);
/* `word` with that part made present, or cleared. */
KlValue kl_bit_put(const KlBit *bit, KlValue word, bool is_present);
/* Where it is: "3" for bit 3 or code 3, "4–5" for a group of bits. */
char *kl_bit_format_place(const KlBit *bit);
/* The translated labels of all that are present. */
char *kl_bits_describe(const KlBit *bits, KlValue word, const char *separator);
/* "0x0045", as wide as an integer's type; a real counts as 32 bits. */
char *kl_word_format_hex(KlValue word);
