#include "engine/library/families.h"

#include <glib/gi18n-lib.h>

const KlFunction kl_lib_maths[] = {
  {
      .name_en = "Fabs",
      .group = N_("Mathematics"),
      .section = "22.3",
      .summary = N_("Gives the absolute value of a real."),
      .help = N_("Only the sign changes, so an infinity or a NaN stays one."),
      .inputs = KL_PINS(KL_PIN("Вход", "Input", KL_TYPE_F32, N_("Any real"))),
      .outputs = KL_PINS(KL_PIN("Модуль", "Magnitude", KL_TYPE_F32, N_("The input with no sign"))),
      .inlined = KL_OPERATOR_ABS,
  },
  { 0 },
};
