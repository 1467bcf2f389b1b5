/* The functions that give one of their inputs, in any of Каскад's five types. */
#include "engine/library/families.h"
#include "engine/library/kaskad/domain.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static inline bool is_less(const KlCall *call, int left, int right, KlType type) {
  switch (type) {
  case KL_TYPE_BOOL:
    return !kl_in_bool(call, left) && kl_in_bool(call, right);
  case KL_TYPE_I32:
    return kl_in_i32(call, left) < kl_in_i32(call, right);
  case KL_TYPE_F64:
    return kl_in_f64(call, left) < kl_in_f64(call, right);
  default:
    return kl_in_i64(call, left) < kl_in_i64(call, right);
  }
}

/* A NaN wins from either side, so that a bad signal is not hidden. */
static inline void pass_one_of_pair(const KlCall *call, bool is_second, KlType type) {
  bool is_nan = type == KL_TYPE_F64 && isnan(kl_in_f64(call, 1));
  kl_pass_input(call, is_second || is_nan ? 1 : 0, 0, type);
}

static inline void greater(KlCall *call, KlType type) {
  pass_one_of_pair(call, is_less(call, 0, 1, type), type);
}

static inline void lesser(KlCall *call, KlType type) {
  pass_one_of_pair(call, is_less(call, 1, 0, type), type);
}

static inline void limit(KlCall *call, KlType type) {
  enum { IN_LOWEST, IN_VALUE, IN_HIGHEST };
  int chosen = is_less(call, IN_VALUE, IN_LOWEST, type)    ? IN_LOWEST
               : is_less(call, IN_HIGHEST, IN_VALUE, type) ? IN_HIGHEST
                                                           : IN_VALUE;
  kl_pass_input(call, chosen, 0, type);
}

enum { IN_KEY, IN_FIRST, IN_SECOND };

static inline void by_flag(KlCall *call, KlType type) {
  kl_pass_input(call, kl_in_bool(call, IN_KEY) ? IN_SECOND : IN_FIRST, 0, type);
}

static inline void by_number(KlCall *call, KlType type) {
  int32_t key = kl_in_i32(call, IN_KEY);
  if (G_LIKELY(key == 0 || key == 1)) {
    kl_pass_input(call, IN_FIRST + key, 0, type);
    return;
  }
  kl_out_zero(call, 0, type);
  kl_call_domain_error(call, _("the key is neither 0 nor 1"));
}

#define TYPES(X, name) X(name, BOOL) X(name, I32) X(name, F64) X(name, TIME) X(name, DATETIME)

KL_DEFINE_VARIANTS(greater, TYPES);
KL_DEFINE_VARIANTS(lesser, TYPES);
KL_DEFINE_VARIANTS(limit, TYPES);
KL_DEFINE_VARIANTS(by_flag, TYPES);
KL_DEFINE_VARIANTS(by_number, TYPES);

#define VALUE(ru, en, text, value) KL_PIN(ru, en, KL_TYPE_GENERIC, text, .initial = (value))
#define SELECTION(function, number)                                                      \
  .group = N_("Каскад selection"), .section = (number), .variants = function##_variants, \
  .outputs = KL_PINS(VALUE("Выход", "Result", N_("The chosen value"), 0))

static const KlPin pair[] = { VALUE("Вход1", "PARAM1", N_("A value"), 1),
                              VALUE("Вход2", "PARAM2", N_("Another, of the same type"), 2),
                              { 0 } };

#define PAIR_HELP N_("FALSE is less than TRUE. If either value is a NaN, so is the result.")

const KlFunction kl_lib_kaskad_selection[] = {
  {
      .name_en = "MAX",
      .summary = N_("Gives the greater of two values."),
      .help = PAIR_HELP,
      .inputs = pair,
      SELECTION(greater, "3.5.1"),
  },
  {
      .name_en = "MIN",
      .summary = N_("Gives the lesser of two values."),
      .help = PAIR_HELP,
      .inputs = pair,
      SELECTION(lesser, "3.5.1"),
  },
  {
      .name_en = "SELECT",
      .summary = N_("Chooses one of two values by a condition."),
      .help = N_("Both values are evaluated, whichever is chosen."),
      .inputs = KL_PINS(KL_PIN("Условие", "G", KL_TYPE_BOOL, N_("Which value to give")),
                        VALUE("Вход1", "IN1", N_("The value for FALSE"), 1),
                        VALUE("Вход2", "IN2", N_("The value for TRUE"), 2)),
      SELECTION(by_flag, "3.5.2"),
  },
  {
      .name_en = "LIMIT",
      .summary = N_("Keeps a value between two limits."),
      .help = N_("The lower limit is tried first, which matters only if it is above the upper. A "
                 "NaN passes through."),
      .inputs = KL_PINS(VALUE("Минимум", "MIN", N_("The lower limit"), 0),
                        VALUE("Вход", "IN", N_("The value"), 50),
                        VALUE("Максимум", "MAX", N_("The upper limit"), 100)),
      SELECTION(limit, "3.5.2"),
  },
  {
      .name_en = "MUX",
      .summary = N_("Chooses one of two values by its number, counted from 0."),
      .help = N_("Any other key gives zero, sets GET_ERROR and is logged. КРУГОЛ's function of "
                 "this name counts from 1."),
      .inputs = KL_PINS(KL_PIN("Ключ", "K", KL_TYPE_I32, N_("0 or 1")),
                        VALUE("Вход1", "IN1", N_("The value for 0"), 1),
                        VALUE("Вход2", "IN2", N_("The value for 1"), 2)),
      SELECTION(by_number, "3.5.2"),
  },
  { 0 },
};
