/* The bits of a word. */
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>

static inline int width_of(KlType type) { return 8 * (int)kl_variant_size(type); }

/* With no sign, and with room to be shifted by its whole width. */
static inline uint64_t word_at(const KlCall *call, int pin, KlType type) {
  return (uint32_t)kl_in_integer(call, pin, type) & (UINT32_MAX >> (32 - width_of(type)));
}

/* The two texts are the manual's, with its Cyrillic Х, and are never translated. */
static inline void read_bit(KlCall *call, KlType type) {
  enum { IN_FALLBACK, IN_WORD, IN_NUMBER };
  int number = kl_in_i16(call, IN_NUMBER);
  if (G_LIKELY(number >= 1 && number <= width_of(type))) {
    kl_out_bool(call, 0, word_at(call, IN_WORD, type) >> (number - 1) & 1);
    return;
  }
  kl_out_bool(call, 0, kl_in_bool(call, IN_FALLBACK));
  kl_call_warn_verbatim(call, "КРУГОЛ:RBC Ош.значен.аргум.Х3");
}

static inline void write_bit(KlCall *call, KlType type) {
  enum { IN_WORD, IN_NUMBER, IN_VALUE };
  int number = kl_in_i16(call, IN_NUMBER);
  int64_t word = kl_in_integer(call, IN_WORD, type);
  if (G_LIKELY(number >= 1 && number <= width_of(type))) {
    int64_t bit = INT64_C(1) << (number - 1);
    word = kl_in_bool(call, IN_VALUE) ? word | bit : word & ~bit;
  } else {
    kl_call_warn_verbatim(call, "КРУГОЛ:WBC Ош.значен.аргум.Х2");
  }
  kl_out_integer(call, 0, type, word);
}

enum { IN_SHIFTED, IN_COUNT };

static inline int shift_count(const KlCall *call, KlType type) {
  int count = kl_in_i16(call, IN_COUNT);
  if (G_UNLIKELY(count < 0 || count > width_of(type)))
    kl_call_warn(call, _("%s: the count %d is outside 0 to %d"), call->site->name, count,
                 width_of(type));
  return CLAMP(count, 0, width_of(type));
}

static inline void shift_left(KlCall *call, KlType type) {
  kl_out_integer(call, 0, type,
                 (uint32_t)(word_at(call, IN_SHIFTED, type) << shift_count(call, type)));
}

static inline void shift_right(KlCall *call, KlType type) {
  kl_out_integer(call, 0, type,
                 (uint32_t)(word_at(call, IN_SHIFTED, type) >> shift_count(call, type)));
}

static inline void rotate(KlCall *call, KlType type, int leftwards) {
  uint64_t word = word_at(call, IN_SHIFTED, type);
  int count = leftwards & (width_of(type) - 1);
  kl_out_integer(call, 0, type, (uint32_t)(word << count | word >> (width_of(type) - count)));
}

static inline void rotate_left(KlCall *call, KlType type) {
  rotate(call, type, kl_in_i16(call, IN_COUNT));
}

static inline void rotate_right(KlCall *call, KlType type) {
  rotate(call, type, -kl_in_i16(call, IN_COUNT));
}

#define WORD_TYPES(X, name) X(name, I16) X(name, I32)

KL_DEFINE_VARIANTS(read_bit, WORD_TYPES);
KL_DEFINE_VARIANTS(write_bit, WORD_TYPES);
KL_DEFINE_VARIANTS(shift_left, KL_INTEGER_TYPES);
KL_DEFINE_VARIANTS(shift_right, KL_INTEGER_TYPES);
KL_DEFINE_VARIANTS(rotate_left, KL_INTEGER_TYPES);
KL_DEFINE_VARIANTS(rotate_right, KL_INTEGER_TYPES);

#define GROUP N_("Bits")
#define WORD_PIN(ru, en, type, value) \
  KL_PIN(ru, en, type, N_("An integer, taken as a row of bits"), .initial = (value))
#define WORD WORD_PIN("Слово", "Word", KL_TYPE_GENERIC, 5)
#define BIT_NUMBER(value) \
  KL_PIN("Бит", "Bit", KL_TYPE_I16, N_("The bit's number; the lowest is 1"), .initial = (value))
#define RESULT(type) KL_PINS(KL_PIN("Выход", "Output", type, N_("The resulting word")))

static const KlPin four_words[] = {
  WORD_PIN("Слово1", "Word1", KL_TYPE_I16, 5),
  WORD_PIN("Слово2", "Word2", KL_TYPE_I16, 6),
  WORD_PIN("Слово3", "Word3", KL_TYPE_I16, 7),
  WORD_PIN("Слово4", "Word4", KL_TYPE_I16, 12),
  { 0 },
};

#define SHIFT                                                                               \
  .group = GROUP, .fidelity = KL_FIDELITY_RECONSTRUCTED,                                    \
  .inputs = KL_PINS(                                                                        \
      WORD, KL_PIN("Разряды", "Count", KL_TYPE_I16, N_("By how many bits"), .initial = 1)), \
  .outputs = RESULT(KL_TYPE_GENERIC)

#define SHIFT_HELP                                                                                   \
  N_("Zeros come in, whatever the sign, and the bits that leave are lost. A count past the "         \
     "word's width gives 0, and a negative one leaves the word alone; both are logged. A small "     \
     "literal is a Цел16, so shift it with the variant _ц32 to get 32 bits. The names and pins " \
     "are assumed, after IEC 61131-3.")
#define ROTATE_HELP                                                                            \
  N_("The bits that leave at one end come in at the other. Any count will do: a negative one " \
     "turns the other way. The names and pins are assumed, after IEC 61131-3.")

const KlFunction kl_lib_bits[] = {
  {
      .name_ru = "ЧтБ",
      .name_en = "RBC",
      .group = GROUP,
      .section = "14.15, 14.16, 14.30, 22.41",
      .summary = N_("Reads one bit of a word."),
      .help = N_("Bits count from 1 to 16, or to 32 in a Цел32. Any other number gives the first "
                 "input, and logs “КРУГОЛ:RBC Ош.значен.аргум.Х3”."),
      .inputs = KL_PINS(
          KL_PIN("Было", "Previous", KL_TYPE_BOOL, N_("The result if the bit's number is wrong")),
          WORD, BIT_NUMBER(3)),
      .outputs = KL_PINS(KL_PIN("Значение", "Value", KL_TYPE_BOOL, N_("The bit's value"))),
      .variants = read_bit_variants,
      .legacy_type = KL_TYPE_I16,
  },
  {
      .name_ru = "ЗапБ",
      .name_en = "WBC",
      .group = GROUP,
      .section = "14.18, 14.19, 14.31, 22.42",
      .summary = N_("Gives a word with one bit set or cleared."),
      .help = N_("Bits count from 1 to 16, or to 32 in a Цел32; the highest is the sign. Any other "
                 "number gives the word unchanged, and logs “КРУГОЛ:WBC Ош.значен.аргум.Х2”. To "
                 "change a variable, assign the result to it: пц1 = ЗапБ(пц1, 3, пл1)."),
      .inputs =
          KL_PINS(WORD, BIT_NUMBER(2),
                  KL_PIN("Значение", "Value", KL_TYPE_BOOL, N_("The bit's value"), .initial = 1)),
      .outputs = RESULT(KL_TYPE_GENERIC),
      .variants = write_bit_variants,
      .legacy_type = KL_TYPE_I16,
  },
  {
      .name_ru = "иб4",
      .group = GROUP,
      .section = "22.20",
      .summary = N_("Gives the bitwise AND of four words."),
      .help = N_("A bit of the result is 1 if it is 1 in every word. Give -1 to an input that you "
                 "do not need."),
      .inputs = four_words,
      .outputs = RESULT(KL_TYPE_I16),
      .inlined = KL_OPERATOR_AND,
  },
  {
      .name_ru = "илиб4",
      .group = GROUP,
      .section = "22.26",
      .summary = N_("Gives the bitwise OR of four words."),
      .help = N_("A bit of the result is 1 if it is 1 in any word. Give 0 to an input that you do "
                 "not need."),
      .inputs = four_words,
      .outputs = RESULT(KL_TYPE_I16),
      .inlined = KL_OPERATOR_OR,
  },
  {
      .name_ru = "Инв",
      .name_en = "Inv",
      .group = GROUP,
      .summary = N_("Inverts every bit of a word."),
      .help = N_("И(пц1, Инв(5)) clears the first and third bits of пц1. The names are assumed."),
      .fidelity = KL_FIDELITY_RECONSTRUCTED,
      .inputs = KL_PINS(WORD),
      .outputs = RESULT(KL_TYPE_GENERIC),
      .inlined = KL_OPERATOR_NOT,
      .variants = KL_INLINED_VARIANTS(KL_INTEGER_TYPES),
  },
  {
      .name_ru = "СдвигЛ",
      .name_en = "Shl",
      .summary = N_("Shifts a word's bits to the left."),
      .help = SHIFT_HELP,
      SHIFT,
      .variants = shift_left_variants,
  },
  {
      .name_ru = "СдвигП",
      .name_en = "Shr",
      .summary = N_("Shifts a word's bits to the right."),
      .help = SHIFT_HELP,
      SHIFT,
      .variants = shift_right_variants,
  },
  {
      .name_ru = "ЦСдвигЛ",
      .name_en = "Rol",
      .summary = N_("Rotates a word's bits to the left."),
      .help = ROTATE_HELP,
      SHIFT,
      .variants = rotate_left_variants,
  },
  {
      .name_ru = "ЦСдвигП",
      .name_en = "Ror",
      .summary = N_("Rotates a word's bits to the right."),
      .help = ROTATE_HELP,
      SHIFT,
      .variants = rotate_right_variants,
  },
  { 0 },
};
