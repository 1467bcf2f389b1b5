/* Каскад's elementary functions and shifts. */
#include "engine/library/families.h"
#include "engine/library/kaskad/domain.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static bool has_infinite_input(const KlCall *call) {
  for (int pin = 0; pin < (int)call->site->input_count; pin++) {
    if (isinf(kl_in_f64(call, pin)))
      return true;
  }
  return false;
}

/* An infinity that came in is passed on, so that ABS(x) > limit still holds for it. */
static void give(const KlCall *call, double result) {
  if (G_LIKELY(isfinite(result)) || (isinf(result) && has_infinite_input(call))) {
    kl_out_f64(call, 0, result);
    return;
  }
  kl_out_f64(call, 0, 0);
  kl_call_domain_error(call, isnan(result) ? _("the function is not defined for this input")
                                           : _("the result is infinite"));
}

#define DEFINE_STEP(function) \
  static void function##_step(KlCall *call) { give(call, function(kl_in_f64(call, 0))); }

DEFINE_STEP(fabs)
DEFINE_STEP(sqrt)
DEFINE_STEP(log)
DEFINE_STEP(log10)
DEFINE_STEP(exp)
DEFINE_STEP(sin)
DEFINE_STEP(cos)
DEFINE_STEP(tan)
DEFINE_STEP(asin)
DEFINE_STEP(acos)
DEFINE_STEP(atan)

static void pow_step(KlCall *call) { give(call, pow(kl_in_f64(call, 0), kl_in_f64(call, 1))); }

enum { IN_WORD, IN_COUNT, WIDTH = 32 };

/* With no sign, and with room to be shifted by its whole width. */
static uint64_t get_word(const KlCall *call) { return (uint32_t)kl_in_i32(call, IN_WORD); }

static void give_word(const KlCall *call, uint64_t word) {
  kl_out_i32(call, 0, (int32_t)(uint32_t)word);
}

static int get_shift(const KlCall *call) {
  int32_t count = kl_in_i32(call, IN_COUNT);
  if (G_UNLIKELY(count < 0))
    kl_call_domain_error(call, _("the count is negative"));
  return CLAMP(count, 0, WIDTH);
}

static void rotate_left(const KlCall *call, uint32_t count) {
  uint64_t shifted = get_word(call) << count % WIDTH;
  give_word(call, shifted | shifted >> WIDTH);
}

static void shl_step(KlCall *call) { give_word(call, get_word(call) << get_shift(call)); }
static void shr_step(KlCall *call) { give_word(call, get_word(call) >> get_shift(call)); }
static void rol_step(KlCall *call) { rotate_left(call, (uint32_t)kl_in_i32(call, IN_COUNT)); }
static void ror_step(KlCall *call) { rotate_left(call, -(uint32_t)kl_in_i32(call, IN_COUNT)); }

#define GROUP N_("Каскад mathematics")

static const KlPin real_result[] = { KL_PIN("Выход", "Result", KL_TYPE_F64, N_("The result")),
                                     { 0 } };

#define UNARY(name, function, input, sentence, text)                                            \
  {                                                                                             \
    .name_en = (name), .group = GROUP, .section = "3.2", .summary = (sentence), .help = (text), \
    .inputs = KL_PINS(KL_PIN("Вход", "PARAM", KL_TYPE_F64, input, .initial = 0.5)),             \
    .outputs = real_result, .step = function##_step,                                            \
  }

static const KlPin shift_inputs[] = {
  KL_PIN("Слово", "PARAM1", KL_TYPE_I32, N_("An integer, taken as a row of bits"), .initial = 5),
  KL_PIN("Сдвиг", "PARAM2", KL_TYPE_I32, N_("By how many bits"), .initial = 1),
  { 0 },
};

#define SHIFT(name, function, sentence, text)                                                   \
  {                                                                                             \
    .name_en = (name), .group = GROUP, .section = "3.4", .summary = (sentence), .help = (text), \
    .inputs = shift_inputs, .step = (function),                                                 \
    .outputs = KL_PINS(KL_PIN("Выход", "Result", KL_TYPE_I32, N_("The resulting word"))),       \
  }

#define ANGLE N_("The angle, in radians")
#define NAN_HELP N_("A NaN gives 0, sets GET_ERROR and is logged.")
#define LOGARITHM_HELP N_("An input of 0 or less gives 0, sets GET_ERROR and is logged.")
#define ANGLE_HELP N_("An infinite angle or a NaN gives 0, sets GET_ERROR and is logged.")
#define ARC_HELP N_("An input outside -1 to 1 gives 0, sets GET_ERROR and is logged.")
#define SHIFT_HELP                                                                           \
  N_("Zeros come in, whatever the sign, so a count of 32 or more gives 0. A negative count " \
     "shifts nothing, sets GET_ERROR and is logged.")
#define ROTATION_HELP                                                                          \
  N_("The bits that leave one end of the 32 come in at the other. A negative count turns the " \
     "other way.")

const KlFunction kl_lib_kaskad_maths[] = {
  UNARY("ABS", fabs, N_("Any real"), N_("Gives the absolute value."), NAN_HELP),
  UNARY("SQRT", sqrt, N_("0 or more"), N_("Gives the square root."),
        N_("A negative input gives 0, sets GET_ERROR and is logged.")),
  UNARY("LN", log, N_("More than 0"), N_("Gives the natural logarithm."), LOGARITHM_HELP),
  UNARY("LOG", log10, N_("More than 0"), N_("Gives the decimal logarithm."), LOGARITHM_HELP),
  UNARY("EXP", exp, N_("The power"), N_("Gives the exponential: e to a power."),
        N_("A result too large for a FLOAT gives 0, sets GET_ERROR and is logged.")),
  UNARY("SIN", sin, ANGLE, N_("Gives the sine of an angle."), ANGLE_HELP),
  UNARY("COS", cos, ANGLE, N_("Gives the cosine of an angle."), ANGLE_HELP),
  UNARY("TAN", tan, ANGLE, N_("Gives the tangent of an angle."), ANGLE_HELP),
  UNARY("ASIN", asin, N_("From -1 to 1"), N_("Gives the arc sine, in radians."), ARC_HELP),
  UNARY("ACOS", acos, N_("From -1 to 1"), N_("Gives the arc cosine, in radians."), ARC_HELP),
  UNARY("ATAN", atan, N_("Any real"), N_("Gives the arc tangent, in radians."), NAN_HELP),
  {
      .name_en = "EXPT",
      .group = GROUP,
      .section = "3.3",
      .summary = N_("Raises a number to a power."),
      .help = N_("Anything to the power 0 is 1. A negative base with a fractional power, 0 to a "
                 "negative power, or a result too large for a FLOAT gives 0, sets GET_ERROR and "
                 "is logged."),
      .inputs = KL_PINS(
          KL_PIN("Основание", "RADIX", KL_TYPE_F64, N_("The number to raise"), .initial = 2),
          KL_PIN("Показатель", "EXPONENT", KL_TYPE_F64, N_("The power"), .initial = 10)),
      .outputs = real_result,
      .step = pow_step,
  },
  SHIFT("SHL", shl_step, N_("Shifts an INTEGER's bits to the left."), SHIFT_HELP),
  SHIFT("SHR", shr_step, N_("Shifts an INTEGER's bits to the right."), SHIFT_HELP),
  SHIFT("ROL", rol_step, N_("Rotates an INTEGER's bits to the left."), ROTATION_HELP),
  SHIFT("ROR", ror_step, N_("Rotates an INTEGER's bits to the right."), ROTATION_HELP),
  { 0 },
};
