/* Functions of reals. As in matiec, a REAL is computed as an LREAL and then rounded. */
#include "engine/library/iec/pins.h"

#include <math.h>

#define DEFINE_UNARY(function)                                       \
  static inline void apply_##function(KlCall *call, KlType type) {   \
    kl_out_real(call, 0, type, function(kl_in_real(call, 0, type))); \
  }                                                                  \
  KL_DEFINE_VARIANTS(apply_##function, KL_REAL_TYPES)

DEFINE_UNARY(sqrt);
DEFINE_UNARY(log);
DEFINE_UNARY(log10);
DEFINE_UNARY(exp);
DEFINE_UNARY(sin);
DEFINE_UNARY(cos);
DEFINE_UNARY(tan);
DEFINE_UNARY(asin);
DEFINE_UNARY(acos);
DEFINE_UNARY(atan);

static inline void find_angle(KlCall *call, KlType type) {
  kl_out_real(call, 0, type, atan2(kl_in_real(call, 0, type), kl_in_real(call, 1, type)));
}
KL_DEFINE_VARIANTS(find_angle, KL_REAL_TYPES);

static inline void raise_to_power(KlCall *call, KlType type) {
  kl_out_real(call, 0, type, pow(kl_in_real(call, 0, type), kl_in_f64(call, 1)));
}
KL_DEFINE_VARIANTS(raise_to_power, KL_REAL_TYPES);

#define GROUP N_("Mathematics")
#define UNARY(name, function, input_help, summary)                                          \
  KL_IEC_FUNCTION(name, GROUP, summary,                                                     \
                  N_("Where there is no such number, the result is NaN or an infinity."),   \
                  .inputs = KL_PINS(KL_IEC_PIN("IN", GENERIC, input_help, .initial = 0.5)), \
                  .outputs = KL_IEC_RESULT(GENERIC), .variants = apply_##function##_variants)

const KlFunction kl_lib_iec_maths[] = {
  UNARY("SQRT", sqrt, N_("0 or more"), N_("Gives the square root.")),
  UNARY("LN", log, N_("More than 0"), N_("Gives the natural logarithm.")),
  UNARY("LOG", log10, N_("More than 0"), N_("Gives the logarithm to base 10.")),
  UNARY("EXP", exp, N_("Any real"), N_("Raises e to a power.")),
  KL_IEC_FUNCTION("EXPT", GROUP, N_("Raises a number to a power."),
                  N_("“a ** b” is the same. A negative base with a fractional exponent gives NaN."),
                  .inputs = KL_PINS(KL_IEC_PIN("IN1", GENERIC, N_("The base"), .initial = 2),
                                    KL_IEC_PIN("IN2", F64, N_("The exponent"), .initial = 3)),
                  .outputs = KL_IEC_RESULT(GENERIC), .variants = raise_to_power_variants),
  UNARY("SIN", sin, N_("An angle in radians"), N_("Gives the sine.")),
  UNARY("COS", cos, N_("An angle in radians"), N_("Gives the cosine.")),
  UNARY("TAN", tan, N_("An angle in radians"), N_("Gives the tangent.")),
  UNARY("ASIN", asin, N_("From -1 to 1"), N_("Gives the arc sine, in radians.")),
  UNARY("ACOS", acos, N_("From -1 to 1"), N_("Gives the arc cosine, in radians.")),
  UNARY("ATAN", atan, N_("Any real"), N_("Gives the arc tangent, in radians.")),
  KL_IEC_FUNCTION("ATAN2", GROUP, N_("Gives the angle from the X axis to a point, in radians."),
                  N_("The result is from -π to π."),
                  .inputs = KL_PINS(KL_IEC_PIN("Y", GENERIC, N_("The ordinate"), .initial = 1),
                                    KL_IEC_PIN("X", GENERIC, N_("The abscissa"), .initial = 1)),
                  .outputs = KL_IEC_RESULT(GENERIC), .variants = find_angle_variants),
  { 0 },
};
