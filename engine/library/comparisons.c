#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>

enum { IN_VALUE, IN_LIMIT, IN_HYSTERESIS, IN_PREVIOUS };

static inline void compare_with_hysteresis(KlCall *call, float value, float limit) {
  bool has_returned = value < limit - kl_in_f32(call, IN_HYSTERESIS);
  kl_out_bool(call, 0, value >= limit || (kl_in_bool(call, IN_PREVIOUS) && !has_returned));
}

static void above_step(KlCall *call) {
  compare_with_hysteresis(call, kl_in_f32(call, IN_VALUE), kl_in_f32(call, IN_LIMIT));
}

static void below_step(KlCall *call) {
  compare_with_hysteresis(call, -kl_in_f32(call, IN_VALUE), -kl_in_f32(call, IN_LIMIT));
}

#define GROUP N_("Comparisons")

static const KlPin limit_inputs[] = {
  KL_PIN("Вход", "Input", KL_TYPE_F32, N_("The value to watch")),
  KL_PIN("Уставка", "Limit", KL_TYPE_F32, N_("The limit"), .initial = 50),
  KL_PIN("Гистерезис", "Hysteresis", KL_TYPE_F32,
         N_("How far the value must come back, in its own units"), .initial = 5),
  KL_PIN("Было", "Previous", KL_TYPE_BOOL, N_("The variable that takes the output")),
  { 0 },
};

static const KlPin limit_outputs[] = {
  KL_PIN("Нарушение", "Violated", KL_TYPE_BOOL, N_("1 while the limit is violated")),
  { 0 },
};

const KlFunction kl_lib_comparisons[] = {
  {
      .name_ru = "ГБ",
      .group = GROUP,
      .section = "22.11",
      .summary = N_("Checks a value against an upper limit, with hysteresis."),
      .help = N_("The output rises when the value reaches the limit, and falls when the value is "
                 "below the limit less the hysteresis. The function has no memory: give it its "
                 "own output, as in пл1 = ГБ(пв1, 80, 5, пл1). A negative hysteresis counts as 0, "
                 "and a value that is not a number changes nothing."),
      .inputs = limit_inputs,
      .outputs = limit_outputs,
      .step = above_step,
  },
  {
      .name_ru = "ГМ",
      .group = GROUP,
      .section = "22.12",
      .summary = N_("Checks a value against a lower limit, with hysteresis."),
      .help = N_("The output rises when the value drops to the limit, and falls when the value is "
                 "above the limit plus the hysteresis. The function has no memory: give it its "
                 "own output, as in пл1 = ГМ(пв1, 20, 5, пл1). A negative hysteresis counts as 0, "
                 "and a value that is not a number changes nothing."),
      .inputs = limit_inputs,
      .outputs = limit_outputs,
      .step = below_step,
  },
  { 0 },
};
