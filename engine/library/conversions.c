/* Conversions between numbers and logical values. */
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>

static void copy_bits_step(KlCall *call) { kl_pass_input(call, 0, 0, KL_TYPE_I32); }

#define PINS(from, to, value)                                                                 \
  .group = N_("Conversions"),                                                                 \
  .inputs =                                                                                   \
      KL_PINS(KL_PIN("Вход", "Input", from, N_("The value to convert"), .initial = (value))), \
  .outputs = KL_PINS(KL_PIN("Выход", "Output", to, N_("The converted value")))

#define CONVERSION(from, to, value) PINS(from, to, value), .inlined = KL_OPERATOR_CONVERT
#define WITH_WIDE_TYPES .fidelity = KL_FIDELITY_RECONSTRUCTED, .since = KL_SINCE_TYPED

/* These have no variants, which would round a literal to Вещ32 on its way in. */
#define FROM_ANY(to) CONVERSION(KL_TYPE_ANY, to, 2.75), WITH_WIDE_TYPES

#define TO_INTEGER_HELP                                                                      \
  N_("A real loses its fraction and stops at the type's limits, and a NaN gives 0. A wider " \
     "integer keeps its low bits. The names are assumed.")

const KlFunction kl_lib_conversions[] = {
  {
      .name_ru = "вц",
      .section = "22.10",
      .summary = N_("Converts a real to an integer."),
      .help = N_("The fraction is dropped. A value past -32768 or 32767 gives that limit, and a "
                 "NaN gives 0."),
      CONVERSION(KL_TYPE_F32, KL_TYPE_I16, 2.75),
  },
  {
      .name_ru = "цв",
      .section = "22.39",
      .summary = N_("Converts an integer to a real."),
      .help = N_("Every 16-bit integer converts exactly."),
      CONVERSION(KL_TYPE_I16, KL_TYPE_F32, 7),
  },
  {
      .name_ru = "лц",
      .section = "22.32",
      .summary = N_("Converts a logical value to an integer."),
      .help = N_("The result is 0 or 1, so a sum of these counts the signals that are on."),
      CONVERSION(KL_TYPE_BOOL, KL_TYPE_I16, 1),
  },
  {
      .name_ru = "цл",
      .section = "22.40",
      .summary = N_("Converts an integer to a logical value."),
      .help = N_("Zero gives 0, and any other number gives 1."),
      CONVERSION(KL_TYPE_I16, KL_TYPE_BOOL, 7),
  },
  {
      .name_ru = "лв",
      .section = "22.31",
      .summary = N_("Converts a logical value to a real."),
      .help = N_("The result is 0 or 1, so multiplying by it switches a signal off and on."),
      CONVERSION(KL_TYPE_BOOL, KL_TYPE_F32, 1),
  },
  {
      .name_ru = "ВЛог",
      .name_en = "ToBool",
      .summary = N_("Converts any number to a logical value."),
      .help = N_("Zero gives 0, and anything else gives 1, even a NaN. The names are assumed."),
      FROM_ANY(KL_TYPE_BOOL),
  },
  {
      .name_ru = "ВЦел8",
      .name_en = "ToI8",
      .summary = N_("Converts any number or logical value to a Цел8."),
      .help = TO_INTEGER_HELP,
      FROM_ANY(KL_TYPE_I8),
  },
  {
      .name_ru = "ВЦел16",
      .name_en = "ToI16",
      .summary = N_("Converts any number or logical value to a Цел16."),
      .help = TO_INTEGER_HELP,
      FROM_ANY(KL_TYPE_I16),
  },
  {
      .name_ru = "ВЦел32",
      .name_en = "ToI32",
      .summary = N_("Converts any number or logical value to a Цел32."),
      .help = TO_INTEGER_HELP,
      FROM_ANY(KL_TYPE_I32),
  },
  {
      .name_ru = "ВВещ32",
      .name_en = "ToR32",
      .summary = N_("Converts any number or logical value to a Вещ32."),
      .help = N_("The result is the nearest Вещ32, which has about seven digits; a value too large "
                 "for it gives an infinity. The names are assumed."),
      FROM_ANY(KL_TYPE_F32),
  },
  {
      .name_ru = "ВВещ64",
      .name_en = "ToR64",
      .summary = N_("Converts any number or logical value to a Вещ64."),
      .help = N_("Every value converts exactly. The names are assumed."),
      FROM_ANY(KL_TYPE_F64),
  },
  {
      .name_ru = "БКВЦ",
      .name_en = "BCFI",
      .summary = N_("Copies the 32 bits of a real into an integer."),
      .help = N_("It takes back a word that БКЦВ stored in a real; the value is not converted. "
                 "The pins are assumed from the manual's samples for БУД_3."),
      PINS(KL_TYPE_F32, KL_TYPE_I32, 1),
      WITH_WIDE_TYPES,
      .step = copy_bits_step,
  },
  {
      .name_ru = "БКЦВ",
      .name_en = "BCIF",
      .summary = N_("Copies the 32 bits of an integer into a real."),
      .help = N_("It lets a real variable carry a status word. The real may be a NaN: assigning "
                 "or switching it keeps every bit, but arithmetic and a change of type may not. "
                 "The pins are assumed from the manual's samples for БУД_3."),
      PINS(KL_TYPE_I32, KL_TYPE_F32, 0x3F800000),
      WITH_WIDE_TYPES,
      .step = copy_bits_step,
  },
  { 0 },
};
