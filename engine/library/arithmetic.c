/* Arithmetic on every type of number. */
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static inline void take_remainder(KlCall *call, KlType type) {
  bool divides_by_zero = kl_in_number(call, 1, type) == 0;
  if (G_UNLIKELY(divides_by_zero))
    kl_call_warn(call, _("%s: division by zero"), call->site->name);
  if (type >= KL_TYPE_F32)
    kl_out_real(call, 0, type, fmod(kl_in_real(call, 0, type), kl_in_real(call, 1, type)));
  else if (divides_by_zero)
    kl_out_zero(call, 0, type);
  else /* in 64 bits, where the lowest Цел32 may be divided by -1 */
    kl_out_integer(call, 0, type, kl_in_integer(call, 0, type) % kl_in_integer(call, 1, type));
}

static inline void pick_extreme(KlCall *call, KlType type, bool is_largest) {
  int best = 0;
  for (int pin = 1; pin < (int)call->site->input_count; pin++) {
    double value = kl_in_number(call, pin, type);
    double record = kl_in_number(call, best, type);
    if (isnan(value) || (is_largest ? value > record : value < record))
      best = pin;
  }
  kl_pass_input(call, best, 0, type);
}

static inline void minimum(KlCall *call, KlType type) { pick_extreme(call, type, false); }
static inline void maximum(KlCall *call, KlType type) { pick_extreme(call, type, true); }

static inline void limit(KlCall *call, KlType type) {
  enum { IN_LOW, IN_VALUE, IN_HIGH };
  double low = kl_in_number(call, IN_LOW, type);
  double value = kl_in_number(call, IN_VALUE, type);
  double high = kl_in_number(call, IN_HIGH, type);
  if (G_UNLIKELY(isnan(low) || isnan(value) || isnan(high)))
    kl_call_warn(call, _("%s: an input is not a number"), call->site->name);
  else if (G_UNLIKELY(low > high))
    kl_call_warn(call, _("%s: the lower limit is above the upper one"), call->site->name);
  int pin = value < low || isnan(value) ? IN_LOW : IN_VALUE;
  kl_pass_input(call, kl_in_number(call, pin, type) > high ? IN_HIGH : pin, 0, type);
}

static inline double add_inputs(const KlCall *call, KlType type, double weight) {
  double sum = 0;
  for (int pin = 0; pin < (int)call->site->input_count; pin++)
    sum += kl_in_real(call, pin, type) * weight;
  return sum;
}

static inline void mean(KlCall *call, KlType type) {
  /* A power of two, so that it costs no precision, and more than a call can have inputs. */
  const double headroom = 1024;
  double count = call->site->input_count;
  double sum = add_inputs(call, type, 1);
  kl_out_real(call, 0, type,
              G_LIKELY(isfinite(sum)) ? sum / count
                                      : add_inputs(call, type, 1 / headroom) / count * headroom);
}

static inline void sign(KlCall *call, KlType type) {
  double value = kl_in_number(call, 0, type);
  kl_out_i16(call, 0, (int16_t)((value > 0) - (value < 0)));
}

KL_DEFINE_VARIANTS(take_remainder, KL_NUMBER_TYPES);
KL_DEFINE_VARIANTS(minimum, KL_NUMBER_TYPES);
KL_DEFINE_VARIANTS(maximum, KL_NUMBER_TYPES);
KL_DEFINE_VARIANTS(limit, KL_NUMBER_TYPES);
KL_DEFINE_VARIANTS(mean, KL_REAL_TYPES);
KL_DEFINE_VARIANTS(sign, KL_NUMBER_TYPES);

#define GROUP N_("Arithmetic")
#define NUMBER(ru, en, text, value) KL_PIN(ru, en, KL_TYPE_GENERIC, text, .initial = (value))

static const KlPin one_number[] = { NUMBER("Вход", "Input", N_("A number"), -7), { 0 } };

static const KlPin many_numbers[] = {
  NUMBER("Вход1", "Input1", N_("A number"), 7),
  KL_PIN("Вход2", "Input2", KL_TYPE_GENERIC, N_("Another; more may follow"),
         .flags = KL_PIN_REPEATS, .initial = 2),
  { 0 },
};

static const KlPin division_inputs[] = {
  NUMBER("Делимое", "Dividend", N_("The number to divide"), 7),
  NUMBER("Делитель", "Divisor", N_("The number to divide it by"), 2),
  { 0 },
};

static const KlPin result[] = {
  KL_PIN("Выход", "Output", KL_TYPE_GENERIC, N_("The result")),
  { 0 },
};

#define TYPED(pins) \
  .group = GROUP, .fidelity = KL_FIDELITY_RECONSTRUCTED, .inputs = (pins), .outputs = result
#define OPERATOR(op) .inlined = KL_OPERATOR_##op, .variants = KL_INLINED_VARIANTS(KL_NUMBER_TYPES)

#define EXTREME_HELP                                                                     \
  N_("If any input is not a number, neither is the result, so a bad signal does not go " \
     "unnoticed. The names, and any number of inputs, are assumed.")

const KlFunction kl_lib_arithmetic[] = {
  {
      .name_ru = "Слож",
      .name_en = "Add",
      .summary = N_("Adds two or more numbers."),
      .help = N_("It is assumed to be the operator “+”, applied from left to right: integers wrap "
                 "at their width, and reals follow IEEE 754."),
      TYPED(many_numbers),
      OPERATOR(ADD),
  },
  {
      .name_ru = "Выч",
      .name_en = "Sub",
      .summary = N_("Subtracts one number from another."),
      .help = N_("It is the operator “-”: integers wrap at their width, and reals follow IEEE 754. "
                 "The names are assumed."),
      TYPED(KL_PINS(NUMBER("Уменьшаемое", "Minuend", N_("The number to subtract from"), 7),
                    NUMBER("Вычитаемое", "Subtrahend", N_("The number to subtract"), 2))),
      OPERATOR(SUBTRACT),
  },
  {
      .name_ru = "Умн",
      .name_en = "Mul",
      .summary = N_("Multiplies two or more numbers."),
      .help = N_("It is the operator “*”, applied from left to right: integers wrap at their "
                 "width, and reals follow IEEE 754. The names are assumed; Мул, in Cyrillic, is "
                 "the multiplexer."),
      TYPED(many_numbers),
      OPERATOR(MULTIPLY),
  },
  {
      .name_ru = "Дел",
      .name_en = "Div",
      .summary = N_("Divides one number by another."),
      .help = N_("It is the operator “/”: with integers the fraction is dropped. Division by zero "
                 "is logged, and gives 0 for integers and an infinity or a NaN for reals. The "
                 "names are assumed."),
      TYPED(division_inputs),
      OPERATOR(DIVIDE),
  },
  {
      .name_ru = "Ост",
      .name_en = "Mod",
      .summary = N_("Gives the remainder of a division."),
      .help = N_("The remainder has the dividend's sign: Ост(-7, 2) is -1. Division by zero is "
                 "logged, and gives 0 for integers and a NaN for reals. An infinite dividend "
                 "gives a NaN. The names are assumed; мод, in Cyrillic, is the absolute value."),
      TYPED(division_inputs),
      .variants = take_remainder_variants,
  },
  {
      .name_ru = "Минус",
      .name_en = "Neg",
      .summary = N_("Changes the sign of a number."),
      .help = N_("An integer type's lowest value has no opposite, and stays as it is. The names "
                 "are assumed."),
      TYPED(one_number),
      OPERATOR(NEGATE),
  },
  {
      .name_ru = "Абс",
      .name_en = "Abs",
      .summary = N_("Gives the absolute value of a number."),
      .help = N_("An integer type's lowest value has no opposite, and stays as it is. The names "
                 "are assumed."),
      TYPED(one_number),
      OPERATOR(ABS),
  },
  {
      .name_en = "Fabs",
      .group = GROUP,
      .section = "22.3",
      .summary = N_("Gives the absolute value of a real."),
      .help = N_("Only the sign changes, so an infinity or a NaN stays one."),
      .inputs = KL_PINS(KL_PIN("Вход", "Input", KL_TYPE_F32, N_("Any real"), .initial = -2.5)),
      .outputs = KL_PINS(KL_PIN("Модуль", "Magnitude", KL_TYPE_F32, N_("The input with no sign"))),
      .inlined = KL_OPERATOR_ABS,
  },
  {
      .name_ru = "мод",
      .group = GROUP,
      .section = "22.33",
      .summary = N_("Gives the absolute value of an integer."),
      .help =
          N_("-32768 has no opposite in a Цел16, and stays as it is. For a remainder, use Ост."),
      .inputs = KL_PINS(KL_PIN("Вход", "Input", KL_TYPE_I16, N_("Any integer"), .initial = -7)),
      .outputs = KL_PINS(KL_PIN("Модуль", "Magnitude", KL_TYPE_I16, N_("The input with no sign"))),
      .inlined = KL_OPERATOR_ABS,
  },
  {
      .name_ru = "Знак",
      .name_en = "Sign",
      .group = GROUP,
      .summary = N_("Gives the sign of a number."),
      .help = N_("Zero and a NaN give 0. The names are assumed."),
      .fidelity = KL_FIDELITY_RECONSTRUCTED,
      .inputs = one_number,
      .outputs = KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_I16, N_("-1, 0 or 1"))),
      .variants = sign_variants,
  },
  {
      .name_ru = "Мин",
      .name_en = "Min",
      .summary = N_("Gives the minimum of two or more numbers."),
      .help = EXTREME_HELP,
      TYPED(many_numbers),
      .variants = minimum_variants,
  },
  {
      .name_ru = "Макс",
      .name_en = "Max",
      .summary = N_("Gives the maximum of two or more numbers."),
      .help = EXTREME_HELP,
      TYPED(many_numbers),
      .variants = maximum_variants,
  },
  {
      .name_ru = "Огр",
      .name_en = "Limit",
      .summary = N_("Keeps a number between two limits."),
      .help = N_("A value that is not a number gives the lower limit, and a limit that is not a "
                 "number does not limit. If the limits cross, the upper one wins. All three are "
                 "logged. The names and the order of the inputs are assumed, after IEC 61131-3."),
      TYPED(KL_PINS(NUMBER("Низ", "Low", N_("The lower limit"), 0),
                    NUMBER("Вход", "Input", N_("The value to limit"), 120),
                    NUMBER("Верх", "High", N_("The upper limit"), 100))),
      .variants = limit_variants,
  },
  {
      .name_ru = "Сред",
      .name_en = "Avg",
      .summary = N_("Gives the mean of two or more numbers."),
      .help = N_("The result is a real, also for integers: Сред(1, 2) is 1.5. If any input is not "
                 "a number, neither is the result. The names, and any number of inputs, are "
                 "assumed."),
      TYPED(many_numbers),
      .variants = mean_variants,
  },
  { 0 },
};
