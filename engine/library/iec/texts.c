#include "engine/library/iec/texts.h"

#include "engine/base/iec-text.h"
#include "engine/library/iec/pins.h"

#include <inttypes.h>

static void G_GNUC_PRINTF(2, 3) append(char *text, const char *format, ...) {
  size_t length = strlen(text);
  va_list arguments;
  va_start(arguments, format);
  g_vsnprintf(text + length, KL_STRING_SIZE - length, format, arguments);
  va_end(arguments);
}

/* From the days down to the last unit that is not zero. */
static void write_duration(char *text, int64_t milliseconds) {
  static const struct {
    const char *name;
    uint64_t size;
  } units[] = { { "d", KL_MS_PER_DAY },
                { "h", KL_MS_PER_HOUR },
                { "m", KL_MS_PER_MINUTE },
                { "s", KL_MS_PER_SECOND },
                { "ms", 1 } };
  uint64_t rest = milliseconds < 0 ? 0 - (uint64_t)milliseconds : (uint64_t)milliseconds;
  append(text, "T#%s", milliseconds < 0 ? "-" : "");
  for (size_t i = 0; i < G_N_ELEMENTS(units) && (i == 0 || rest > 0); i++) {
    append(text, "%" PRIu64 "%s", rest / units[i].size, units[i].name);
    rest %= units[i].size;
  }
}

static void write_clock(char *text, int64_t milliseconds) {
  int clock = (int)kl_floor_remainder(milliseconds, KL_MS_PER_DAY);
  append(text, "%02d:%02d:%02d", clock / KL_MS_PER_HOUR, clock / KL_MS_PER_MINUTE % 60,
         clock / KL_MS_PER_SECOND % 60);
  if (clock % KL_MS_PER_SECOND != 0)
    append(text, ".%03d000", clock % KL_MS_PER_SECOND);
}

static void write_date(char *text, int64_t instant, bool has_clock) {
  KlLocalTime local;
  append(text, "%s#", has_clock ? "DT" : "D");
  if (!kl_local_time_from_instant(&local, instant)) {
    append(text, "ERROR");
    return;
  }
  append(text, "%d-%02d-%02d%s", g_date_get_year(&local.date), (int)g_date_get_month(&local.date),
         g_date_get_day(&local.date), has_clock ? "-" : "");
  if (has_clock)
    write_clock(text, local.clock_ms);
}

void kl_iec_write_text(char *text, KlValue value, KlIecForm form) {
  memset(text, 0, KL_STRING_SIZE);
  if (value.type == KL_TYPE_STRING) {
    kl_string_copy(text, value.text);
  } else if (value.type == KL_TYPE_BOOL) {
    append(text, "%s", value.integer != 0 ? "TRUE" : "FALSE");
  } else if (kl_type_is_real(value.type)) {
    g_ascii_formatd(text, KL_STRING_SIZE, "%.10g", kl_value_to_double(value));
  } else if (value.type == KL_TYPE_DATETIME) {
    write_date(text, value.integer, form != KL_IEC_FORM_DATE);
  } else if (form == KL_IEC_FORM_TIME_OF_DAY) {
    append(text, "TOD#");
    write_clock(text, value.integer);
  } else if (value.type == KL_TYPE_TIME) {
    write_duration(text, value.integer);
  } else if (form == KL_IEC_FORM_BITS) {
    append(text, "16#%" PRIx64, (uint64_t)value.integer);
  } else if (kl_type_is_unsigned(value.type)) {
    append(text, "%" PRIu64, (uint64_t)value.integer);
  } else {
    append(text, "%" PRId64, value.integer);
  }
}

/* Moves past "2#", "8#" or "16#". */
static int read_base(const char **text) {
  int base = g_str_has_prefix(*text, "2#")    ? 2
             : g_str_has_prefix(*text, "8#")  ? 8
             : g_str_has_prefix(*text, "16#") ? 16
                                              : 10;
  if (base != 10)
    *text = strchr(*text, '#') + 1;
  return base;
}

static KlValue read_integer(const char *text) {
  bool is_negative = *text == '-';
  text += *text == '-' || *text == '+';
  int base = read_base(&text);
  uint64_t number = 0;
  for (; *text == '_' || (g_ascii_isxdigit(*text) && g_ascii_xdigit_value(*text) < base); text++)
    if (*text != '_')
      number = number * (uint64_t)base + (uint64_t)g_ascii_xdigit_value(*text);
  return kl_value_integer(KL_TYPE_I64, (int64_t)(is_negative ? 0 - number : number));
}

static KlValue read_real(const char *text) {
  char digits[KL_STRING_SIZE];
  size_t length = 0;
  const char *c = text;
  for (; *c != '\0' && strchr("0123456789_+-.eE", *c) != NULL && length + 1 < sizeof digits; c++)
    if (*c != '_')
      digits[length++] = *c;
  digits[length] = '\0';
  return *c == '#' ? kl_value_convert(read_integer(text), KL_TYPE_F64)
                   : kl_value_real(KL_TYPE_F64, g_ascii_strtod(digits, NULL));
}

static bool read_time_literal(const char *text, KlValue *value) {
  static const struct {
    const char *prefix;
    KlIecTimeForm form;
  } forms[] = {
    { "T#", KL_IEC_DURATION },       { "TIME#", KL_IEC_DURATION },
    { "D#", KL_IEC_DATE },           { "DATE#", KL_IEC_DATE },
    { "TOD#", KL_IEC_TIME_OF_DAY },  { "TIME_OF_DAY#", KL_IEC_TIME_OF_DAY },
    { "DT#", KL_IEC_DATE_AND_TIME }, { "DATE_AND_TIME#", KL_IEC_DATE_AND_TIME },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
    size_t length = strlen(forms[i].prefix);
    if (g_ascii_strncasecmp(text, forms[i].prefix, length) == 0)
      return kl_iec_time_parse(text + length, forms[i].form, value, NULL);
  }
  return false;
}

KlValue kl_iec_read_text(const char *text, KlType type) {
  if (type == KL_TYPE_BOOL)
    return kl_value_integer(type, g_str_equal(text, "1") || g_ascii_strcasecmp(text, "TRUE") == 0);
  text += strspn(text, " \t");
  KlValue time;
  if (kl_type_is_temporal(type) && read_time_literal(text, &time))
    return time;
  return kl_type_is_integer(type) ? read_integer(text) : read_real(text);
}
