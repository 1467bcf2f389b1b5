#include "ui/model/kl-generator-form.h"

#include "engine/base/error.h"
#include "engine/base/number.h"
#include "engine/base/time.h"
#include "ui/model/kl-display.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static bool refuse(GError **error, const char *message) {
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, message);
  return false;
}

static bool read_finite(const char *text, double *number) {
  return kl_number_parse(text, number, NULL) && isfinite(*number);
}

static bool read_period(const char *text, int64_t *period_us) {
  double seconds;
  g_autofree char *bare = g_strstrip(g_strdup(text));
  g_autofree char *with_unit = g_strconcat(bare, read_finite(bare, &seconds) ? "s" : "", NULL);
  return kl_duration_parse(with_unit, period_us, NULL) && *period_us > 0;
}

bool kl_generator_form_read(KlWave wave, const char *low, const char *high, const char *period,
                            KlGenerator *generator, GError **error) {
  *generator = (KlGenerator){ .wave = wave };
  if (!read_finite(low, &generator->low))
    return refuse(error, _("The low value must be a number"));
  if (!read_finite(high, &generator->high))
    return refuse(error, _("The high value must be a number"));
  if (!isfinite(generator->high - generator->low))
    return refuse(error, _("The range is too wide"));
  if (wave != KL_WAVE_NOISE && !read_period(period, &generator->period_us))
    return refuse(error, _("The period must be a time above zero, such as 500ms, 20s or 5m"));
  return true;
}

char *kl_generator_form_describe(KlGenerator generator, bool is_logical) {
  const char *names[] = { [KL_WAVE_NONE] = "",
                          [KL_WAVE_RAMP] = _("Ramp"),
                          [KL_WAVE_SINE] = _("Sine"),
                          [KL_WAVE_SQUARE] = _("Square"),
                          [KL_WAVE_NOISE] = _("Noise") };
  GString *text = g_string_new(names[generator.wave]);
  if (!is_logical) {
    g_autofree char *low = kl_display_value(kl_value_real(KL_TYPE_F64, generator.low));
    g_autofree char *high = kl_display_value(kl_value_real(KL_TYPE_F64, generator.high));
    g_string_append(text, ", ");
    g_string_append_printf(text, _("%s to %s"), low, high);
  }
  if (generator.wave != KL_WAVE_NOISE) {
    g_autofree char *period = kl_duration_format(generator.period_us);
    g_string_append(text, ", ");
    g_string_append_printf(text, _("period %s"), period);
  }
  return g_string_free(text, FALSE);
}
