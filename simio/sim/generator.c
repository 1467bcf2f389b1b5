#include "simio/sim/generator.h"

#include "engine/base/error.h"
#include "engine/base/image.h"
#include "engine/base/number.h"
#include "engine/base/time.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const char *const wave_names[] = {
  [KL_WAVE_RAMP] = "ramp",
  [KL_WAVE_SINE] = "sine",
  [KL_WAVE_SQUARE] = "square",
  [KL_WAVE_NOISE] = "noise",
};

static bool parse_wave(const char *text, KlWave *wave, GError **error) {
  for (*wave = KL_WAVE_RAMP; *wave <= KL_WAVE_NOISE; (*wave)++) {
    if (g_ascii_strcasecmp(text, wave_names[*wave]) == 0)
      return true;
  }
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
              _("“%s” is not a wave: use ramp, sine, square or noise"), text);
  return false;
}

bool kl_generator_parse_parts(const char *wave, const char *low, const char *high,
                              const char *period, KlGenerator *generator, GError **error) {
  KlGenerator parsed = { 0 };
  if (!parse_wave(wave, &parsed.wave, error) || !kl_number_parse(low, &parsed.low, error) ||
      !kl_number_parse(high, &parsed.high, error) ||
      (period != NULL && !kl_duration_parse(period, &parsed.period_us, error)))
    return false;
  if (!isfinite(parsed.high - parsed.low)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("the range from %s to %s is not finite"), low,
                high);
    return false;
  }
  if (!kl_generator_is_valid(parsed)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("the wave “%s” needs a period above zero, such as 20s"), wave);
    return false;
  }
  *generator = parsed;
  return true;
}

bool kl_generator_parse(const char *text, KlGenerator *generator, GError **error) {
  g_auto(GStrv) parts = g_strsplit(text, ":", 5);
  guint count = g_strv_length(parts);
  if (count != 3 && count != 4) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” is not a generator: write WAVE:LOW:HIGH:PERIOD, as in sine:0:100:20s"),
                text);
    return false;
  }
  return kl_generator_parse_parts(parts[0], parts[1], parts[2], parts[3], generator, error);
}

char *kl_generator_format(KlGenerator generator) {
  g_autofree char *low = kl_value_format(kl_value_real(KL_TYPE_F64, generator.low));
  g_autofree char *high = kl_value_format(kl_value_real(KL_TYPE_F64, generator.high));
  g_autofree char *period =
      generator.wave != KL_WAVE_NOISE ? kl_duration_format(generator.period_us) : NULL;
  return g_strjoin(":", wave_names[generator.wave], low, high, period, NULL);
}

bool kl_generator_is_valid(KlGenerator generator) {
  bool is_periodic = generator.wave >= KL_WAVE_RAMP && generator.wave <= KL_WAVE_SQUARE;
  return isfinite(generator.high - generator.low) &&
         (generator.wave == KL_WAVE_NOISE || (is_periodic && generator.period_us > 0));
}

/* From 0 at `low` to 1 at `high`. */
static double get_level(KlGenerator generator, int64_t elapsed_us, uint8_t *image) {
  if (generator.wave == KL_WAVE_NOISE)
    return kl_image_random(image);
  double phase = (double)(elapsed_us % generator.period_us) / (double)generator.period_us;
  if (generator.wave == KL_WAVE_SINE)
    return (1 + sin(2 * G_PI * phase)) / 2;
  if (generator.wave == KL_WAVE_SQUARE)
    return phase < 0.5 ? 0 : 1;
  return phase;
}

KlValue kl_generator_sample(KlGenerator generator, KlType type, int64_t elapsed_us,
                            uint8_t *image) {
  double level = get_level(generator, elapsed_us, image);
  double span = generator.high - generator.low;
  double value = level == 1 ? generator.high : generator.low + span * level;
  if (type == KL_TYPE_BOOL && span != 0)
    return kl_value_integer(type, (level >= 0.5) == (span > 0));
  return kl_value_real(type, kl_type_is_integer(type) ? round(value) : value);
}
