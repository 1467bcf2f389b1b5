/* The elementary functions. */
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A NaN or an infinity is logged by the call that makes it, not by all that pass it on. */
static void explain_result(const KlCall *call, KlType type, double result) {
  for (int pin = 0; pin < (int)call->site->input_count; pin++) {
    double input = kl_in_real(call, pin, type);
    if (isnan(input) || (isinf(input) && isinf(result)))
      return;
  }
  if (isnan(result))
    kl_call_warn(call, _("%s: the function is not defined for this input"), call->site->name);
  else
    kl_call_warn(call, _("%s: the result is infinite"), call->site->name);
}

static inline void give(const KlCall *call, KlType type, double result) {
  if (type == KL_TYPE_F32)
    result = (float)result;
  kl_out_real(call, 0, type, result);
  if (G_UNLIKELY(!isfinite(result)))
    explain_result(call, type, result);
}

/* Each defines apply_sqrt_variants, or its like, from a function of <math.h>. */
#define DEFINE_UNARY(function)                                     \
  static inline void apply_##function(KlCall *call, KlType type) { \
    give(call, type, function(kl_in_real(call, 0, type)));         \
  }                                                                \
  KL_DEFINE_VARIANTS(apply_##function, KL_REAL_TYPES)
#define DEFINE_BINARY(function)                                                       \
  static inline void apply_##function(KlCall *call, KlType type) {                    \
    give(call, type, function(kl_in_real(call, 0, type), kl_in_real(call, 1, type))); \
  }                                                                                   \
  KL_DEFINE_VARIANTS(apply_##function, KL_REAL_TYPES)

DEFINE_UNARY(sqrt);
DEFINE_UNARY(exp);
DEFINE_UNARY(log);
DEFINE_UNARY(log10);
DEFINE_BINARY(pow);
DEFINE_UNARY(sin);
DEFINE_UNARY(cos);
DEFINE_UNARY(tan);
DEFINE_UNARY(asin);
DEFINE_UNARY(acos);
DEFINE_UNARY(atan);
DEFINE_BINARY(atan2);

#define REAL(ru, en, text, value) KL_PIN(ru, en, KL_TYPE_GENERIC, text, .initial = (value))
#define INPUT(text, value) KL_PINS(REAL("Вход", "Input", text, value))

static const KlPin result[] = { REAL("Выход", "Output", N_("The result"), 0), { 0 } };
static const KlPin angle[] = { REAL("Угол", "Angle", N_("The angle, in radians"), 0.5), { 0 } };

#define MATHS(function, from, to)                                                      \
  .group = N_("Mathematics"), .fidelity = KL_FIDELITY_RECONSTRUCTED, .inputs = (from), \
  .outputs = (to), .variants = apply_##function##_variants, .legacy_type = KL_TYPE_F32

#define LOGARITHM_HELP \
  N_("0 gives minus infinity and a negative input a NaN; both are logged. The names are assumed.")
#define ANGLE_HELP \
  N_("An infinite angle gives a NaN, and is logged. The names, and radians, are assumed.")

const KlFunction kl_lib_maths[] = {
  {
      .name_ru = "Корень",
      .name_en = "Sqrt",
      .summary = N_("Gives the square root."),
      .help = N_("A negative input gives a NaN, and is logged; for a signal that may dip below "
                 "zero, write Корень(Макс(пв1, 0)). The names are assumed."),
      MATHS(sqrt, INPUT(N_("0 or more"), 2), result),
  },
  {
      .name_ru = "Эксп",
      .name_en = "Exp",
      .summary = N_("Gives the exponential: e to a power."),
      .help = N_("A result too large for the type is an infinity, and is logged. The names are "
                 "assumed."),
      MATHS(exp, INPUT(N_("The power"), 1), result),
  },
  {
      .name_ru = "Лн",
      .name_en = "Ln",
      .summary = N_("Gives the natural logarithm."),
      .help = LOGARITHM_HELP,
      MATHS(log, INPUT(N_("More than 0"), 10), result),
  },
  {
      .name_ru = "Лг",
      .name_en = "Lg",
      .summary = N_("Gives the decimal logarithm."),
      .help = LOGARITHM_HELP,
      MATHS(log10, INPUT(N_("More than 0"), 1000), result),
  },
  {
      .name_ru = "Степ",
      .name_en = "Pow",
      .summary = N_("Raises a number to a power."),
      .help = N_("Anything to the power 0 is 1. A negative base with a fractional power gives a "
                 "NaN; 0 to a negative power, or a result too large for the type, gives an "
                 "infinity. These are logged. The names are assumed."),
      MATHS(pow,
            KL_PINS(REAL("Основание", "Base", N_("The number to raise"), 2),
                    REAL("Показатель", "Exponent", N_("The power"), 10)),
            result),
  },
  {
      .name_ru = "Син",
      .name_en = "Sin",
      .summary = N_("Gives the sine of an angle."),
      .help = ANGLE_HELP,
      MATHS(sin, angle, result),
  },
  {
      .name_ru = "Кос",
      .name_en = "Cos",
      .summary = N_("Gives the cosine of an angle."),
      .help = ANGLE_HELP,
      MATHS(cos, angle, result),
  },
  {
      .name_ru = "Тан",
      .name_en = "Tan",
      .summary = N_("Gives the tangent of an angle."),
      .help = ANGLE_HELP,
      MATHS(tan, angle, result),
  },
  {
      .name_ru = "Арксин",
      .name_en = "Asin",
      .summary = N_("Gives the arc sine."),
      .help = N_("The angle is from -π/2 to π/2. An input outside -1 to 1 gives a NaN, and is "
                 "logged. The names, and radians, are assumed."),
      MATHS(asin, INPUT(N_("From -1 to 1"), 0.5), angle),
  },
  {
      .name_ru = "Арккос",
      .name_en = "Acos",
      .summary = N_("Gives the arc cosine."),
      .help = N_("The angle is from 0 to π. An input outside -1 to 1 gives a NaN, and is logged. "
                 "The names, and radians, are assumed."),
      MATHS(acos, INPUT(N_("From -1 to 1"), 0.5), angle),
  },
  {
      .name_ru = "Арктан",
      .name_en = "Atan",
      .summary = N_("Gives the arc tangent."),
      .help = N_("The angle is from -π/2 to π/2. The names, and radians, are assumed."),
      MATHS(atan, INPUT(N_("Any real"), 1), angle),
  },
  {
      .name_ru = "Арктан2",
      .name_en = "Atan2",
      .summary = N_("Gives the direction of a point, as an angle."),
      .help = N_("The angle is from -π to π, counted from the X axis; the origin gives 0. The "
                 "names, radians and the order of the inputs are assumed."),
      MATHS(atan2,
            KL_PINS(REAL("Ордината", "Ordinate", N_("The vertical coordinate"), 1),
                    REAL("Абсцисса", "Abscissa", N_("The horizontal coordinate"), -1)),
            angle),
  },
  { 0 },
};
