#include "engine/library/word.h"

#include <glib/gi18n-lib.h>

guint kl_bits_count(const KlBit *bits) {
  guint count = 0;
  while (bits != NULL && bits[count].label != NULL)
    count++;
  return count;
}

bool kl_bit_is_code(const KlBit *bit) { return bit->mask == UINT32_MAX; }

static uint32_t get_pattern(KlValue word) {
  return (uint32_t)kl_value_convert(word, KL_TYPE_I64).integer;
}

static KlValue make_word(KlType type, uint32_t pattern) {
  return kl_value_convert(kl_value_integer(KL_TYPE_I32, pattern), type);
}

/* Compared in the word's own type, so that a narrow word's sign does not count as higher bits. */
bool kl_bit_is_present(const KlBit *bit, KlValue word) {
  return kl_value_identical(make_word(word.type, get_pattern(word) & bit->mask),
                            make_word(word.type, bit->value));
}

KlValue kl_bit_put(const KlBit *bit, KlValue word, bool is_present) {
  /* A part that stands for clear bits goes away when its lowest is set. */
  uint32_t absent = bit->value == 0 ? bit->mask & -bit->mask : 0;
  return make_word(word.type,
                   (get_pattern(word) & ~bit->mask) | (is_present ? bit->value : absent));
}

char *kl_bit_format_place(const KlBit *bit) {
  if (kl_bit_is_code(bit))
    return g_strdup_printf("%d", (int32_t)bit->value);
  int low = g_bit_nth_lsf(bit->mask, -1);
  int high = g_bit_nth_msf(bit->mask, -1);
  return low == high ? g_strdup_printf("%d", low) : g_strdup_printf("%d–%d", low, high);
}

char *kl_bits_describe(const KlBit *bits, KlValue word, const char *separator) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < kl_bits_count(bits); i++)
    if (kl_bit_is_present(&bits[i], word))
      g_string_append_printf(text, "%s%s", text->len > 0 ? separator : "", _(bits[i].label));
  return g_string_free(text, FALSE);
}

char *kl_word_format_hex(KlValue word) {
  int digits = 2 * (int)MIN(kl_type_size(word.type), sizeof(uint32_t));
  return g_strdup_printf("0x%0*X", digits, get_pattern(word) & (UINT32_MAX >> (32 - 4 * digits)));
}
