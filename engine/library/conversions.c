#include "engine/library/families.h"

#include <glib/gi18n-lib.h>

#define CONVERSION(from, to)                                                    \
  .group = N_("Conversions"), .inlined = KL_OPERATOR_CONVERT,                   \
  .inputs = KL_PINS(KL_PIN("Вход", "Input", from, N_("The value to convert"))), \
  .outputs = KL_PINS(KL_PIN("Выход", "Output", to, N_("The converted value")))

const KlFunction kl_lib_conversions[] = {
  {
      .name_ru = "вц",
      .section = "22.10",
      .summary = N_("Converts a real to an integer."),
      .help = N_("The fraction is dropped. A value past -32768 or 32767 gives that limit, and a "
                 "NaN gives 0."),
      CONVERSION(KL_TYPE_F32, KL_TYPE_I16),
  },
  {
      .name_ru = "цв",
      .section = "22.39",
      .summary = N_("Converts an integer to a real."),
      .help = N_("Every 16-bit integer converts exactly."),
      CONVERSION(KL_TYPE_I16, KL_TYPE_F32),
  },
  {
      .name_ru = "лц",
      .section = "22.32",
      .summary = N_("Converts a logical value to an integer."),
      .help = N_("The result is 0 or 1, so a sum of these counts the signals that are on."),
      CONVERSION(KL_TYPE_BOOL, KL_TYPE_I16),
  },
  {
      .name_ru = "цл",
      .section = "22.40",
      .summary = N_("Converts an integer to a logical value."),
      .help = N_("Zero gives 0, and any other number gives 1."),
      CONVERSION(KL_TYPE_I16, KL_TYPE_BOOL),
  },
  {
      .name_ru = "лв",
      .section = "22.31",
      .summary = N_("Converts a logical value to a real."),
      .help = N_("The result is 0 or 1, so multiplying by it switches a signal off and on."),
      CONVERSION(KL_TYPE_BOOL, KL_TYPE_F32),
  },
  { 0 },
};
