/* Values to and from text. */
#include "engine/base/error.h"
#include "engine/base/iec-text.h"
#include "engine/base/number.h"
#include "engine/base/time.h"
#include "engine/base/value.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Outside these powers of ten a real is written with an exponent. */
enum { LOWEST_PLAIN_EXPONENT = -5, HIGHEST_PLAIN_EXPONENT = 15 };

int kl_real_find_digits(double magnitude, KlType type, char *digits) {
  bool single = type == KL_TYPE_F32;
  bool is_normal = single ? isnormal((float)magnitude) : isnormal(magnitude);
  /* A normal number with a shorter form rounds to that form at this precision. */
  int precision = !is_normal ? 1 : single ? FLT_DIG : DBL_DIG;
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  for (;; precision++) {
    char format[8];
    g_snprintf(format, sizeof format, "%%.%de", precision - 1);
    g_ascii_formatd(text, sizeof text, format, magnitude);
    double read_back = g_ascii_strtod(text, NULL);
    if ((single ? (float)read_back : read_back) == magnitude)
      break;
  }
  const char *mark = strchr(text, 'e');
  size_t count = 0;
  for (const char *c = text; c < mark; c++)
    if (*c != '.')
      digits[count++] = *c;
  while (count > 1 && digits[count - 1] == '0')
    count--;
  digits[count] = '\0';
  return (int)g_ascii_strtoll(mark + 1, NULL, 10);
}

static void append_real(GString *out, double real, KlType type) {
  if (isnan(real)) {
    g_string_append(out, "nan");
    return;
  }
  if (signbit(real))
    g_string_append_c(out, '-');
  if (isinf(real) || real == 0) {
    g_string_append(out, real == 0 ? "0" : "inf");
    return;
  }
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  int exponent = kl_real_find_digits(fabs(real), type, digits);
  int count = (int)strlen(digits);
  if (exponent < LOWEST_PLAIN_EXPONENT || exponent > HIGHEST_PLAIN_EXPONENT) {
    g_string_append_printf(out, "%c%s%se%+03d", digits[0], count > 1 ? "." : "", digits + 1,
                           exponent);
    return;
  }
  int lowest = MIN(exponent - count + 1, 0);
  for (int power = MAX(exponent, 0); power >= lowest; power--) {
    int index = exponent - power;
    if (power == -1)
      g_string_append_c(out, '.');
    g_string_append_c(out, index >= 0 && index < count ? digits[index] : '0');
  }
}

static void append_instant(GString *out, int64_t milliseconds) {
  g_autofree char *text =
      kl_time_format(CLAMP(milliseconds, INT64_MIN / 1000, INT64_MAX / 1000) * 1000);
  g_string_append(out, text);
}

void kl_value_append(GString *out, KlValue value) {
  if (value.type == KL_TYPE_STRING)
    g_string_append(out, value.text);
  else if (kl_type_is_real(value.type))
    append_real(out, kl_value_to_double(value), value.type);
  else if (value.type == KL_TYPE_DATETIME)
    append_instant(out, value.integer);
  else if (value.type == KL_TYPE_U64)
    g_string_append_printf(out, "%" PRIu64, (uint64_t)value.integer);
  else
    g_string_append_printf(out, "%" PRId64, value.integer);
}

char *kl_value_format(KlValue value) {
  GString *out = g_string_new(NULL);
  kl_value_append(out, value);
  return g_string_free(out, FALSE);
}

static bool parse_string(const char *text, KlValue *value, GError **error) {
  if (strlen(text) >= KL_STRING_SIZE) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("a string holds at most %d bytes"),
                KL_STRING_SIZE - 1);
    return false;
  }
  *value = (KlValue){ .type = KL_TYPE_STRING, .text = text };
  return true;
}

static bool fit_integer(KlType type, const char *text, double number, KlValue *value,
                        GError **error) {
  if (number != trunc(number)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not a whole number, as %s needs"),
                text, kl_type_name(type));
    return false;
  }
  /* Settings and status words are written unsigned. */
  bool is_hexadecimal = strpbrk(text, "xX") != NULL;
  if ((type == KL_TYPE_I16 || is_hexadecimal) && number >= 0 &&
      number < ldexp(1, 8 * (int)kl_type_size(type))) {
    *value = kl_value_convert(kl_value_real(KL_TYPE_U64, number), type);
    return true;
  }
  *value = kl_value_real(type, number);
  if (kl_value_to_double(*value) == number)
    return true;
  g_autofree char *lowest = kl_value_format(kl_value_real(type, -INFINITY));
  g_autofree char *highest = kl_value_format(kl_value_real(type, INFINITY));
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” does not fit %s, which holds %s to %s"),
              text, kl_type_name(type), lowest, highest);
  return false;
}

/* A duration with units. A plain number of milliseconds is read as any integer. */
static bool parse_time(const char *text, KlValue *value, GError **error) {
  g_autofree char *bare = g_strstrip(g_strdup(text));
  bool is_negative = bare[0] == '-';
  const char *length = bare + is_negative;
  int64_t duration_us = 0;
  if (!kl_kaskad_duration_parse(length, strlen(length), &duration_us) &&
      !kl_duration_parse(length, &duration_us, error))
    return false;
  *value = kl_value_integer(KL_TYPE_TIME, (is_negative ? -duration_us : duration_us) / 1000);
  return true;
}

/* A literal may be pasted with its apostrophes. */
static bool parse_datetime(const char *text, KlValue *value, GError **error) {
  g_autofree char *bare = g_strstrip(g_strdelimit(g_strdup(text), "'", ' '));
  int64_t time_us = 0;
  if (!kl_time_parse(bare, &time_us, error))
    return false;
  *value = kl_value_integer(KL_TYPE_DATETIME, time_us / 1000);
  return true;
}

/* Takes "16#FF", and is exact past the 53 bits of a double. */
static bool parse_standard_integer(KlType type, const char *text, KlValue *value) {
  return kl_type_is_integer(type) && strchr(text, '_') == NULL &&
         kl_iec_number_parse(text, type, value, NULL);
}

/* What follows "T#", "DT#" or another prefix that gives this type; else NULL. */
static char *cut_time_prefix(KlType type, const char *text, KlIecTimeForm *form) {
  const char *mark = strchr(text, '#');
  g_autofree char *prefix = mark != NULL ? g_strchug(g_strndup(text, (gsize)(mark - text))) : NULL;
  if (prefix == NULL || !kl_iec_find_time_form(prefix, form))
    return NULL;
  bool is_date = *form == KL_IEC_DATE || *form == KL_IEC_DATE_AND_TIME;
  return type == (is_date ? KL_TYPE_DATETIME : KL_TYPE_TIME) ? g_strchomp(g_strdup(mark + 1))
                                                             : NULL;
}

bool kl_value_parse(KlType type, const char *text, KlValue *value, GError **error) {
  if (type == KL_TYPE_STRING)
    return parse_string(text, value, error);
  if (type == KL_TYPE_BOOL) {
    bool logical = false;
    if (!kl_logical_parse(text, &logical, error))
      return false;
    *value = kl_value_integer(type, logical);
    return true;
  }
  if (parse_standard_integer(type, text, value))
    return true;
  KlIecTimeForm form = KL_IEC_DURATION;
  g_autofree char *moment = cut_time_prefix(type, text, &form);
  if (moment != NULL)
    return kl_iec_time_parse(moment, form, value, error);
  double number = 0;
  if (type == KL_TYPE_DATETIME)
    return parse_datetime(text, value, error);
  if (type == KL_TYPE_TIME && !kl_number_parse(text, &number, NULL))
    return parse_time(text, value, error);
  if (!kl_number_parse(text, &number, error))
    return false;
  if (!kl_type_is_real(type))
    return fit_integer(type, text, number, value, error);
  *value = kl_value_real(type, number);
  if (isfinite(number) && !isfinite(kl_value_to_double(*value))) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is too large for %s"), text,
                kl_type_name(type));
    return false;
  }
  return true;
}
