/* Rounding to whole numbers and to decimal places. */
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

typedef enum { UP, DOWN, NEAREST, TOWARDS_ZERO } Direction;

/* Adding 0 turns -0 into 0, which is what an operator expects to see. */
static inline double round_to_whole(double value, Direction direction) {
  return 0.0 + (direction == UP        ? ceil(value)
                : direction == DOWN    ? floor(value)
                : direction == NEAREST ? round(value)
                                       : trunc(value));
}

/* Works on the digits that are shown for `value`, which is finite and not 0. */
static double round_digits(float value, int places, Direction direction) {
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  int kept = kl_real_find_digits(fabsf(value), KL_TYPE_F32, digits) + 1 + places;
  if (kept >= (int)strlen(digits))
    return value;
  int whole = 0;
  for (int i = 0; i < kept; i++)
    whole = 10 * whole + (digits[i] - '0');
  /* The last digit is never 0, so something is always dropped. */
  whole +=
      direction == NEAREST ? kept >= 0 && digits[kept] >= '5' : (direction == UP) == (value > 0);
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_snprintf(text, sizeof text, "%de%d", value < 0 ? -whole : whole, -places);
  return g_ascii_strtod(text, NULL);
}

static inline double round_to_places(float value, int places, Direction direction) {
  /* A Вещ32 times any of these is exact in a double. */
  static const double scales[] = { 1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8 };
  if (!isfinite(value) || value == 0)
    return value + 0.0;
  if (places >= 0 && places < (int)G_N_ELEMENTS(scales)) {
    double scaled = value * scales[places];
    if ((float)(rint(scaled) / scales[places]) == value)
      return value;
    /* The digits shown differ from the value too little to matter, except near a half. */
    if (direction != NEAREST || fabs(scaled - floor(scaled) - 0.5) > fabs(scaled) * FLT_EPSILON)
      return round_to_whole(scaled, direction) / scales[places];
  }
  return round_digits(value, places, direction);
}

static inline void round_input(KlCall *call, Direction direction) {
  float value = kl_in_f32(call, 0);
  float rounded = (float)round_to_places(value, kl_in_i16(call, 1), direction);
  kl_out_f32(call, 0, rounded);
  if (G_UNLIKELY(isinf(rounded) && !isinf(value)))
    kl_call_warn(call, _("%s: the result is infinite"), call->site->name);
}

static void up_to_places_step(KlCall *call) { round_input(call, UP); }
static void down_to_places_step(KlCall *call) { round_input(call, DOWN); }
static void nearest_to_places_step(KlCall *call) { round_input(call, NEAREST); }

#define DEFINE_WHOLE(name, direction)                                                 \
  static inline void name(KlCall *call, KlType type) {                                \
    kl_out_real(call, 0, type, round_to_whole(kl_in_real(call, 0, type), direction)); \
  }                                                                                   \
  KL_DEFINE_VARIANTS(name, KL_REAL_TYPES)

DEFINE_WHOLE(up, UP);
DEFINE_WHOLE(down, DOWN);
DEFINE_WHOLE(nearest, NEAREST);
DEFINE_WHOLE(towards_zero, TOWARDS_ZERO);

#define GROUP N_("Rounding")
#define INPUT(type) KL_PIN("Вход", "Input", type, N_("The value to round"), .initial = -2.855)
#define OUTPUTS(type) KL_PINS(KL_PIN("Выход", "Output", type, N_("The rounded value")))

#define TO_PLACES                                                                                  \
  .group = GROUP,                                                                                  \
  .help = N_("It rounds the decimal number that you see, not its binary approximation: 2.3 to "    \
             "one place stays 2.3. Negative places round to tens, hundreds and so on. An "         \
             "infinity or a NaN stays one, and a result too large for a Вещ32 is an infinity, " \
             "which is logged."),                                                                  \
  .inputs =                                                                                        \
      KL_PINS(INPUT(KL_TYPE_F32), KL_PIN("Знаки", "Places", KL_TYPE_I16,                           \
                                         N_("How many decimal places to keep"), .initial = 2)),    \
  .outputs = OUTPUTS(KL_TYPE_F32)

#define TO_WHOLE(name)                                                                           \
  .group = GROUP,                                                                                \
  .help = N_("The result is a real with no fraction; an infinity or a NaN stays one. The names " \
             "are assumed."),                                                                    \
  .fidelity = KL_FIDELITY_RECONSTRUCTED, .inputs = KL_PINS(INPUT(KL_TYPE_GENERIC)),              \
  .outputs = OUTPUTS(KL_TYPE_GENERIC), .variants = name##_variants, .legacy_type = KL_TYPE_F32

const KlFunction kl_lib_rounding[] = {
  {
      .name_en = "CeilD",
      .section = "22.1",
      .summary = N_("Rounds up, towards plus infinity, to a number of decimal places."),
      TO_PLACES,
      .step = up_to_places_step,
  },
  {
      .name_en = "FloorD",
      .section = "22.7",
      .summary = N_("Rounds down, towards minus infinity, to a number of decimal places."),
      TO_PLACES,
      .step = down_to_places_step,
  },
  {
      .name_en = "RoundD",
      .section = "22.6",
      .summary = N_("Rounds to a number of decimal places, taking halves away from zero."),
      TO_PLACES,
      .step = nearest_to_places_step,
  },
  {
      .name_ru = "ОкрВверх",
      .name_en = "Ceil",
      .summary = N_("Rounds up, towards plus infinity, to a whole number."),
      TO_WHOLE(up),
  },
  {
      .name_ru = "ОкрВниз",
      .name_en = "Floor",
      .summary = N_("Rounds down, towards minus infinity, to a whole number."),
      TO_WHOLE(down),
  },
  {
      .name_ru = "Округл",
      .name_en = "Round",
      .summary = N_("Rounds to the nearest whole number, taking halves away from zero."),
      TO_WHOLE(nearest),
  },
  {
      .name_ru = "Отбр",
      .name_en = "Trunc",
      .summary = N_("Drops the fraction, which rounds towards zero."),
      TO_WHOLE(towards_zero),
  },
  { 0 },
};
