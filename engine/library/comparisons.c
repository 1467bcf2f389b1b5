/* Comparisons of numbers. */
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
  KL_PIN("Вход", "Input", KL_TYPE_F32, N_("The value to watch"), .initial = 50),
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

#define RELATION(op, type)                                                                \
  .group = GROUP, .inlined = KL_OPERATOR_##op,                                            \
  .inputs = KL_PINS(KL_PIN("Вход1", "Input1", type, N_("The left side"), .initial = 7),   \
                    KL_PIN("Вход2", "Input2", type, N_("The right side"), .initial = 5)), \
  .outputs = KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_BOOL, N_("1 if the relation holds")))

#define TYPED_RELATION(op)                                                                      \
  RELATION(op, KL_TYPE_GENERIC),                                                                \
      .variants = KL_INLINED_VARIANTS(KL_NUMBER_TYPES), .fidelity = KL_FIDELITY_RECONSTRUCTED,  \
      .help =                                                                                   \
          N_("Reals are compared exactly. A NaN differs from everything, itself included, and " \
             "is neither greater nor less. The names are assumed.")

#define INTEGER_RELATION(op) \
  RELATION(op, KL_TYPE_I16), \
      .help = N_("The integers are signed, so a word whose highest bit is set is below 0.")

const KlFunction kl_lib_comparisons[] = {
  {
      .name_ru = "Равно",
      .name_en = "Eq",
      .summary = N_("Checks whether two numbers are equal."),
      TYPED_RELATION(EQUAL),
  },
  {
      .name_ru = "НеРавно",
      .name_en = "Ne",
      .summary = N_("Checks whether two numbers differ."),
      TYPED_RELATION(NOT_EQUAL),
  },
  {
      .name_ru = "Больше",
      .name_en = "Gt",
      .summary = N_("Checks whether one number is greater than another."),
      TYPED_RELATION(GREATER),
  },
  {
      .name_ru = "БольшеРавно",
      .name_en = "Ge",
      .summary = N_("Checks whether one number is greater than or equal to another."),
      TYPED_RELATION(GREATER_EQUAL),
  },
  {
      .name_ru = "Меньше",
      .name_en = "Lt",
      .summary = N_("Checks whether one number is less than another."),
      TYPED_RELATION(LESS),
  },
  {
      .name_ru = "МеньшеРавно",
      .name_en = "Le",
      .summary = N_("Checks whether one number is less than or equal to another."),
      TYPED_RELATION(LESS_EQUAL),
  },
  {
      .name_ru = "рц",
      .section = "22.37",
      .summary = N_("Checks whether two integers are equal."),
      INTEGER_RELATION(EQUAL),
  },
  {
      .name_ru = "нрц",
      .section = "22.36",
      .summary = N_("Checks whether two integers differ."),
      INTEGER_RELATION(NOT_EQUAL),
  },
  {
      .name_ru = "бц",
      .section = "22.9",
      .summary = N_("Checks whether one integer is greater than another."),
      INTEGER_RELATION(GREATER),
  },
  {
      .name_ru = "брц",
      .section = "22.8",
      .summary = N_("Checks whether one integer is greater than or equal to another."),
      INTEGER_RELATION(GREATER_EQUAL),
  },
  {
      .name_ru = "мц",
      .section = "22.35",
      .summary = N_("Checks whether one integer is less than another."),
      INTEGER_RELATION(LESS),
  },
  {
      .name_ru = "мрц",
      .section = "22.34",
      .summary = N_("Checks whether one integer is less than or equal to another."),
      INTEGER_RELATION(LESS_EQUAL),
  },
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
