/* Каскад converts nothing by itself, so each pair of types has a function. */
#include "engine/library/families.h"
#include "engine/library/kaskad/domain.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* `whole` has no fraction. The result fits a signed integer whose largest value is `largest`. */
static int64_t fit(const KlCall *call, double whole, int64_t largest) {
  double lowest = (double)(-largest - 1); /* a power of two, and so exact */
  if (G_LIKELY(whole >= lowest && whole < -lowest))
    return (int64_t)whole;
  if (isnan(whole)) {
    kl_call_domain_error(call, _("the input is not a number"));
    return 0;
  }
  kl_call_domain_error(call, _("the input does not fit the result's type"));
  return whole < 0 ? -largest - 1 : largest;
}

static void give_integer(const KlCall *call, double whole) {
  kl_out_i32(call, 0, (int32_t)fit(call, whole, INT32_MAX));
}

static void give_boolean(const KlCall *call, double whole) {
  kl_out_bool(call, 0, fit(call, CLAMP(whole, -1, 1), INT32_MAX) != 0);
}

static void give_milliseconds(const KlCall *call, double whole) {
  kl_out_i64(call, 0, fit(call, whole, INT64_MAX));
}

static void f_i_step(KlCall *call) { give_integer(call, round(kl_in_f64(call, 0))); }
static void f_b_step(KlCall *call) { give_boolean(call, round(kl_in_f64(call, 0))); }
static void f_tm_step(KlCall *call) { give_milliseconds(call, round(kl_in_f64(call, 0))); }
static void f_dt_step(KlCall *call) { give_milliseconds(call, round(kl_in_f64(call, 0) * 1000)); }
static void tf_i_step(KlCall *call) { give_integer(call, trunc(kl_in_f64(call, 0))); }
static void tf_b_step(KlCall *call) { give_boolean(call, trunc(kl_in_f64(call, 0))); }
static void tf_tm_step(KlCall *call) { give_milliseconds(call, trunc(kl_in_f64(call, 0))); }
static void i_f_step(KlCall *call) { kl_out_f64(call, 0, kl_in_i32(call, 0)); }
static void i_tm_step(KlCall *call) { kl_out_i64(call, 0, kl_in_i32(call, 0)); }
static void i_b_step(KlCall *call) { kl_out_bool(call, 0, kl_in_i32(call, 0) != 0); }
static void tm_f_step(KlCall *call) { kl_out_f64(call, 0, (double)kl_in_i64(call, 0)); }
static void tm_b_step(KlCall *call) { kl_out_bool(call, 0, kl_in_i64(call, 0) != 0); }
static void b_f_step(KlCall *call) { kl_out_f64(call, 0, kl_in_bool(call, 0)); }
static void b_i_step(KlCall *call) { kl_out_i32(call, 0, kl_in_bool(call, 0)); }
static void dt_f_step(KlCall *call) { kl_out_f64(call, 0, (double)kl_in_i64(call, 0) / 1000); }

#define CONVERSION(name, function, from, to, sentence, text)                                       \
  {                                                                                                \
    .name_en = (name), .group = N_("Каскад conversions"), .section = "3.1", .summary = (sentence), \
    .help = (text), .step = (function),                                                            \
    .inputs = KL_PINS(KL_PIN("Вход", "PARAM", KL_TYPE_##from, N_("The value"), .initial = 1)),     \
    .outputs = KL_PINS(KL_PIN("Выход", "Result", KL_TYPE_##to, N_("The converted value"))),        \
  }

#define ROUNDING_HELP                                                                             \
  N_("Halves round away from zero. A value that does not fit gives the nearest that does, and a " \
     "NaN gives 0; both set GET_ERROR and are logged.")
#define TRUNCATION_HELP                                                                          \
  N_("It rounds towards zero. A value that does not fit gives the nearest that does, and a NaN " \
     "gives 0; both set GET_ERROR and are logged.")
#define NONZERO_HELP N_("Zero gives FALSE, and any other value TRUE.")
#define BOOLEAN_HELP N_("FALSE gives 0, and TRUE gives 1.")

const KlFunction kl_lib_kaskad_conversions[] = {
  CONVERSION("F_I", f_i_step, F64, I32, N_("Rounds a FLOAT to an INTEGER."), ROUNDING_HELP),
  CONVERSION("F_B", f_b_step, F64, BOOL, N_("Rounds a FLOAT to a BOOLEAN."),
             N_("TRUE if the magnitude is 0.5 or more. A NaN gives FALSE, sets GET_ERROR and is "
                "logged.")),
  CONVERSION("F_Tm", f_tm_step, F64, TIME, N_("Rounds a FLOAT count of milliseconds to a TIME."),
             ROUNDING_HELP),
  CONVERSION("F_DT", f_dt_step, F64, DATETIME,
             N_("Turns seconds since 1970, in UTC, into a DATETIME, to the nearest millisecond."),
             ROUNDING_HELP),
  CONVERSION("TF_I", tf_i_step, F64, I32, N_("Drops a FLOAT's fraction, and gives an INTEGER."),
             TRUNCATION_HELP),
  CONVERSION("TF_B", tf_b_step, F64, BOOL, N_("Drops a FLOAT's fraction, and gives a BOOLEAN."),
             N_("TRUE if the magnitude is 1 or more. A NaN gives FALSE, sets GET_ERROR and is "
                "logged.")),
  CONVERSION("TF_Tm", tf_tm_step, F64, TIME,
             N_("Drops the fraction of a FLOAT count of milliseconds, and gives a TIME."),
             TRUNCATION_HELP),
  CONVERSION("I_F", i_f_step, I32, F64, N_("Turns an INTEGER into a FLOAT."),
             N_("The result is always exact.")),
  CONVERSION("I_Tm", i_tm_step, I32, TIME, N_("Turns a count of milliseconds into a TIME."),
             N_("I_Tm(1500) is 1s500. The count may be negative.")),
  CONVERSION("I_B", i_b_step, I32, BOOL, N_("Turns an INTEGER into a BOOLEAN."), NONZERO_HELP),
  CONVERSION("Tm_F", tm_f_step, TIME, F64, N_("Gives a TIME's milliseconds as a FLOAT."),
             N_("Tm_F(1s500) is 1500.0.")),
  CONVERSION("Tm_B", tm_b_step, TIME, BOOL, N_("Turns a TIME into a BOOLEAN."), NONZERO_HELP),
  CONVERSION("B_F", b_f_step, BOOL, F64, N_("Turns a BOOLEAN into a FLOAT."), BOOLEAN_HELP),
  CONVERSION("B_I", b_i_step, BOOL, I32, N_("Turns a BOOLEAN into an INTEGER."), BOOLEAN_HELP),
  CONVERSION("DT_F", dt_f_step, DATETIME, F64,
             N_("Gives a DATETIME as seconds since 1970, in UTC."),
             N_("The milliseconds are the fraction, so F_DT gives the same instant back.")),
  { 0 },
};
