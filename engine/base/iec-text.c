#include "engine/base/iec-text.h"

#include "engine/base/error.h"
#include "engine/base/time.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { MOST_QUOTED = 60 };

static bool refuse(GError **error, const char *text, const char *wanted) {
  g_autofree char *valid = g_utf8_make_valid(text, (gssize)strnlen(text, MOST_QUOTED));
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not %s"), valid, wanted);
  return false;
}

static char *drop_underscores(const char *text) {
  char *plain = g_ascii_strdown(text, -1), *end = plain;
  for (const char *c = plain; *c != '\0'; c++)
    if (*c != '_')
      *end++ = *c;
  *end = '\0';
  return plain;
}

static bool parse_real(const char *digits, KlValue *value) {
  char *end = NULL;
  *value = kl_value_real(KL_TYPE_F64, g_ascii_strtod(digits, &end));
  return g_ascii_isdigit(*digits) && *end == '\0' && strchr(digits, 'x') == NULL &&
         isfinite(value->f64);
}

static bool parse_magnitude(const char *digits, KlValue *value) {
  const char *mark = strchr(digits, '#');
  if (mark == NULL && strpbrk(digits, ".e") != NULL)
    return parse_real(digits, value);
  guint base = mark == NULL || g_str_has_prefix(digits, "10#") ? 10
               : g_str_has_prefix(digits, "16#")               ? 16
               : g_str_has_prefix(digits, "8#")                ? 8
                                                               : 2;
  guint64 number = 0;
  if ((base == 2 && !g_str_has_prefix(digits, "2#")) || strchr(digits, 'x') != NULL ||
      !g_ascii_string_to_unsigned(mark != NULL ? mark + 1 : digits, base, 0, G_MAXUINT64, &number,
                                  NULL))
    return false;
  *value = kl_value_integer(number > INT64_MAX ? KL_TYPE_U64 : KL_TYPE_I64, (int64_t)number);
  return true;
}

/* False if no integer holds the result. */
static bool negate(KlValue *value) {
  if (value->type == KL_TYPE_F64) {
    value->f64 = -value->f64;
    return true;
  }
  bool fits = value->type == KL_TYPE_I64 || value->integer == INT64_MIN;
  *value = kl_value_integer(KL_TYPE_I64, (int64_t)(0 - (uint64_t)value->integer));
  return fits;
}

bool kl_iec_number_parse(const char *text, KlType type, KlValue *value, GError **error) {
  g_autofree char *plain = drop_underscores(text);
  if (type == KL_TYPE_BOOL && (g_str_equal(plain, "true") || g_str_equal(plain, "false"))) {
    *value = kl_value_integer(type, *plain == 't');
    return true;
  }
  if (!parse_magnitude(plain + (*plain == '-' || *plain == '+'), value) ||
      (*plain == '-' && !negate(value)))
    return refuse(error, text, _("a number that any type can hold"));
  if (type == KL_TYPE_NONE)
    return true;
  /* INT#16#FFFF gives the bits. */
  bool is_pattern =
      strchr(plain, '#') != NULL && kl_type_is_integer(type) &&
      (kl_type_size(type) == 8 || (uint64_t)value->integer >> 8 * kl_type_size(type) == 0);
  KlValue converted = kl_value_convert(*value, type);
  bool fits = kl_type_is_real(type) ? isfinite(kl_value_to_double(converted))
                                    : is_pattern || kl_value_fits(*value, type);
  *value = converted;
  if (fits)
    return true;
  g_autofree char *wanted =
      g_strdup_printf(_("a value of the type %s"), kl_type_name_in(KL_DIALECT_IEC, type));
  return refuse(error, text, wanted);
}

static const char *read_decimal(const char *c, double *number) {
  size_t length = strspn(c, G_CSET_DIGITS);
  if (length > 0 && c[length] == '.')
    length += 1 + strspn(c + length + 1, G_CSET_DIGITS);
  g_autofree char *digits = g_strndup(c, length);
  *number = g_ascii_strtod(digits, NULL);
  return length > 0 ? c + length : NULL;
}

static bool parse_duration(const char *text, int64_t *milliseconds) {
  static const struct {
    const char *name;
    double milliseconds;
  } units[] = { { "d", 864e5 }, { "h", 36e5 },  { "m", 6e4 },  { "s", 1e3 },
                { "ms", 1 },    { "us", 1e-3 }, { "ns", 1e-6 } };
  const char *c = text + (*text == '-' || *text == '+');
  double sum = 0, number = 0;
  size_t unit = 0;
  do {
    c = read_decimal(c, &number);
    size_t length = c != NULL ? strspn(c, G_CSET_a_2_z) : 0;
    while (c != NULL && unit < G_N_ELEMENTS(units) &&
           (strlen(units[unit].name) != length || strncmp(c, units[unit].name, length) != 0))
      unit++;
    if (c == NULL || unit == G_N_ELEMENTS(units))
      return false;
    sum += number * units[unit++].milliseconds;
    c += length;
  } while (*c != '\0');
  *milliseconds = kl_value_real(KL_TYPE_I64, round(*text == '-' ? -sum : sum)).integer;
  return sum < 0x1p53;
}

/* Numbers parted by each of `marks` in turn. Returns how many there were, or 0 if more follows. */
static size_t read_fields(const char *c, const char *marks, double *fields) {
  for (size_t count = 1; (c = read_decimal(c, &fields[count - 1])) != NULL; count++, c++) {
    bool may_have_fraction = marks[count - 1] == '\0' && strchr(marks, ':') != NULL;
    if (fields[count - 1] > 9999 || (!may_have_fraction && fmod(fields[count - 1], 1) != 0))
      return 0;
    if (*c == '\0' || *c != marks[count - 1])
      return *c == '\0' ? count : 0;
  }
  return 0;
}

static bool parse_time_of_day(const char *text, int64_t *milliseconds) {
  double fields[3] = { 0 };
  if (read_fields(text, "::", fields) < 2 || fields[0] > 23 || fields[1] > 59 || fields[2] >= 60)
    return false;
  *milliseconds = llround(((fields[0] * 60 + fields[1]) * 60 + fields[2]) * 1e3);
  return true;
}

static bool parse_date(const char *text, bool has_time, int64_t *milliseconds) {
  double fields[6] = { 0 };
  if (read_fields(text, has_time ? "---::" : "--", fields) < (has_time ? 5 : 3) || fields[5] >= 60)
    return false;
  g_autoptr(GDateTime) time = g_date_time_new_local((int)fields[0], (int)fields[1], (int)fields[2],
                                                    (int)fields[3], (int)fields[4], 0);
  if (time != NULL)
    *milliseconds = kl_time_from_local(time) / 1000 + llround(fields[5] * 1e3);
  return time != NULL;
}

bool kl_iec_find_time_form(const char *prefix, KlIecTimeForm *form) {
  static const char *const prefixes[][4] = {
    [KL_IEC_DURATION] = { "t", "time", "lt", "ltime" },
    [KL_IEC_DATE] = { "d", "date", "ld", "ldate" },
    [KL_IEC_TIME_OF_DAY] = { "tod", "time_of_day", "ltod", "ltime_of_day" },
    [KL_IEC_DATE_AND_TIME] = { "dt", "date_and_time", "ldt", "ldate_and_time" },
  };
  for (*form = 0; *form < G_N_ELEMENTS(prefixes); ++*form)
    for (size_t i = 0; i < G_N_ELEMENTS(*prefixes); i++)
      if (g_ascii_strcasecmp(prefix, prefixes[*form][i]) == 0)
        return true;
  return false;
}

const char *kl_iec_time_skip(const char *text, KlIecTimeForm form) {
  static const char *const marks[] = { ".", "-", ":.", "-:." };
  const char *c = text + (*text == '-' || *text == '+');
  while (g_ascii_isalnum(*c) || *c == '_' ||
         (*c != '\0' && strchr(marks[form], *c) != NULL && g_ascii_isdigit(c[1])))
    c++;
  return c;
}

bool kl_iec_time_parse(const char *text, KlIecTimeForm form, KlValue *value, GError **error) {
  g_autofree char *plain = drop_underscores(text);
  *value = kl_value_zero(form == KL_IEC_DURATION || form == KL_IEC_TIME_OF_DAY ? KL_TYPE_TIME
                                                                               : KL_TYPE_DATETIME);
  switch (form) {
  case KL_IEC_DURATION:
    return parse_duration(plain, &value->integer) ||
           refuse(error, text, _("a duration, as in T#1h30m or T#1.5s"));
  case KL_IEC_TIME_OF_DAY:
    return parse_time_of_day(plain, &value->integer) ||
           refuse(error, text, _("a time of day, as in TOD#23:59:58"));
  case KL_IEC_DATE:
    return parse_date(plain, false, &value->integer) ||
           refuse(error, text, _("a date, as in D#2026-03-01"));
  default:
    return parse_date(plain, true, &value->integer) ||
           refuse(error, text, _("a date and time, as in DT#2026-03-01-23:59:58"));
  }
}

/* At a "$". Returns what follows the code, or NULL. */
static const char *read_code(const char *c, int digits, GString *text) {
  static const char letters[] = "$'\"lnprt", meanings[] = "$'\"\n\n\f\r\t";
  const char *letter = c[1] != '\0' ? strchr(letters, g_ascii_tolower(c[1])) : NULL;
  if (letter != NULL) {
    g_string_append_c(text, meanings[letter - letters]);
    return c + 2;
  }
  gunichar character = 0;
  for (int i = 1; i <= digits; i++) {
    if (!g_ascii_isxdigit(c[i]))
      return NULL;
    character = character * 16 + (gunichar)g_ascii_xdigit_value(c[i]);
  }
  g_string_append_unichar(text, character);
  return g_unichar_validate(character) ? c + 1 + digits : NULL;
}

char *kl_iec_string_read(const char *text, const char **end, GError **error) {
  g_autoptr(GString) read = g_string_new(NULL);
  const char *c = text + 1, *problem = NULL;
  while (*c != *text && *c != '\0' && *c != '\n') {
    const char *next = *c == '$' ? read_code(c, *text == '"' ? 4 : 2, read) : NULL;
    if (next == NULL && *c == '$')
      problem = _("“$” is followed by $, a quote, L, N, P, R, T or a hexadecimal code");
    if (next == NULL)
      g_string_append_c(read, *c);
    c = next != NULL ? next : c + 1;
  }
  *end = c + (*c == *text);
  if (*c != *text)
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, _("this string is never closed"));
  else if (problem != NULL)
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, problem);
  else if (read->len >= KL_STRING_SIZE)
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT,
                _("this string is longer than the limit of %d bytes"), KL_STRING_SIZE - 1);
  else
    return g_string_free(g_steal_pointer(&read), FALSE);
  return NULL;
}
