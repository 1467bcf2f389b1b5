#include "engine/base/format.h"

#include "engine/base/error.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum { DEFAULT_PRECISION = 6, NO_PRECISION = -1 };

typedef struct {
  gsize position; /* in the plain text, where the value goes */
  bool is_left, has_plus, has_space, has_zeros;
  int width, precision;
  char type;
} Field;

struct KlFormat {
  GString *plain; /* all but the fields */
  GArray *fields;
};

static const char *read_flags(const char *at, Field *field) {
  for (; *at != '\0' && strchr("-+ 0", *at) != NULL; at++) {
    field->is_left |= *at == '-';
    field->has_plus |= *at == '+';
    field->has_space |= *at == ' ';
    field->has_zeros |= *at == '0';
  }
  return at;
}

/* Stops growing just past the limit. */
static const char *read_count(const char *at, int *count) {
  for (*count = 0; g_ascii_isdigit(*at); at++)
    *count = MIN(*count * 10 + (*at - '0'), KL_FORMAT_MAX_WIDTH + 1);
  return at;
}

/* `start` is at the percent sign. Returns what follows the field, or NULL. */
static const char *read_field(const char *start, Field *field, GError **error) {
  const char *at = read_count(read_flags(start + 1, field), &field->width);
  if (*at == '.')
    at = read_count(at + 1, &field->precision);
  field->type = *at;
  const char *end = *at == '\0' ? at : g_utf8_next_char(at);
  bool has_type = *at != '\0' && strchr("diouxXfFeEgGcs", *at) != NULL;
  if (has_type && MAX(field->width, field->precision) <= KL_FORMAT_MAX_WIDTH)
    return end;

  g_autofree char *written = g_strndup(start, (gsize)(end - start));
  if (has_type)
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT,
                _("the width or precision of “%s” is above the limit of %d"), written,
                KL_FORMAT_MAX_WIDTH);
  else
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” does not end with one of the Latin letters d i o u x X f e E g G c s; for "
                  "a percent sign, write “%%%%”"),
                written);
  return NULL;
}

KlFormat *kl_format_parse(const char *text, GError **error) {
  if (g_utf8_strlen(text, -1) > KL_FORMAT_MAX_LENGTH) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT,
                _("the format string is longer than the limit of %d characters"),
                KL_FORMAT_MAX_LENGTH);
    return NULL;
  }
  g_autoptr(KlFormat) format = g_new(KlFormat, 1);
  format->plain = g_string_new(NULL);
  format->fields = g_array_new(FALSE, FALSE, sizeof(Field));
  for (const char *at = text; *at != '\0';) {
    if (at[0] != '%' || at[1] == '%') {
      g_string_append_c(format->plain, *at);
      at += *at == '%' ? 2 : 1;
      continue;
    }
    Field field = { .position = format->plain->len, .precision = NO_PRECISION };
    at = read_field(at, &field, error);
    if (at == NULL)
      return NULL;
    g_array_append_val(format->fields, field);
  }
  return g_steal_pointer(&format);
}

void kl_format_free(KlFormat *format) {
  g_string_free(format->plain, TRUE);
  g_array_unref(format->fields);
  g_free(format);
}

guint kl_format_get_count(const KlFormat *format) { return format->fields->len; }

static void append_repeated(GString *out, char filler, glong count) {
  for (; count > 0; count--)
    g_string_append_c(out, filler);
}

/* Zeros go between the sign and the body. */
static void append_padded(GString *out, const Field *field, const char *sign, const char *body,
                          bool takes_zeros) {
  glong padding = field->width - (glong)strlen(sign) - g_utf8_strlen(body, -1);
  bool has_zeros = takes_zeros && field->has_zeros && !field->is_left;
  append_repeated(out, ' ', field->is_left || has_zeros ? 0 : padding);
  g_string_append(out, sign);
  append_repeated(out, '0', has_zeros ? padding : 0);
  g_string_append(out, body);
  append_repeated(out, ' ', field->is_left ? padding : 0);
}

static const char *choose_sign(const Field *field, bool is_negative) {
  if (is_negative)
    return "-";
  if (field->has_plus)
    return "+";
  return field->has_space ? " " : "";
}

static void append_integer(GString *out, const Field *field, KlValue value) {
  bool is_signed = field->type == 'd' || field->type == 'i';
  if (kl_type_is_real(value.type)) {
    bool is_small = fabs(kl_value_to_double(value)) <= INT32_MAX;
    value = kl_value_convert(value, is_small ? KL_TYPE_I32 : KL_TYPE_I64);
  }
  bool is_negative = value.type != KL_TYPE_U64 && value.integer < 0;
  uint64_t rest = (uint64_t)value.integer;
  if (is_negative)
    rest = is_signed ? -rest : rest & (UINT64_MAX >> (64 - 8 * kl_type_size(value.type)));

  const char *symbols = field->type == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
  unsigned base = g_ascii_tolower(field->type) == 'x' ? 16 : 10;
  if (field->type == 'o')
    base = 8;
  char buffer[KL_FORMAT_MAX_WIDTH + 1] = { 0 };
  char *digits = buffer + KL_FORMAT_MAX_WIDTH;
  int least = field->precision == NO_PRECISION ? 1 : field->precision;
  for (int owed = least; rest > 0 || owed > 0; rest /= base, owed--)
    *--digits = symbols[rest % base];
  append_padded(out, field, is_signed ? choose_sign(field, is_negative) : "", digits,
                field->precision == NO_PRECISION);
}

static void append_real(GString *out, const Field *field, double real) {
  char rounding[16];
  g_snprintf(rounding, sizeof rounding, "%%.%d%c",
             field->precision == NO_PRECISION ? DEFAULT_PRECISION : field->precision, field->type);
  char digits[DBL_MAX_10_EXP + KL_FORMAT_MAX_WIDTH + 8];
  g_ascii_formatd(digits, sizeof digits, rounding, fabs(real));
  /* The sign of a NaN differs between processors. */
  append_padded(out, field, choose_sign(field, signbit(real) && !isnan(real)), digits,
                isfinite(real));
}

static void append_text(GString *out, const Field *field, const char *text, glong most) {
  bool is_cut = most != NO_PRECISION && g_utf8_strlen(text, -1) > most;
  g_autofree char *cut = is_cut ? g_utf8_substring(text, 0, most) : NULL;
  append_padded(out, field, "", is_cut ? cut : text, false);
}

/* Codes up to 255 are those of Windows-1251, as on the vendor's stations; the rest are Unicode. */
static void append_character(GString *out, const Field *field, KlValue value) {
  int64_t code = kl_value_convert(value, KL_TYPE_I64).integer;
  gunichar character = code >= 0 && code <= G_MAXINT32 ? (gunichar)code : 0;
  if (code >= INT8_MIN && code <= UINT8_MAX) {
    char byte = (char)code;
    g_autofree char *converted = g_convert(&byte, 1, "UTF-8", "CP1251", NULL, NULL, NULL);
    character = converted == NULL ? 0 : g_utf8_get_char(converted);
  }
  char text[8] = { 0 };
  g_unichar_to_utf8(g_unichar_isprint(character) ? character : '?', text);
  append_padded(out, field, "", text, false);
}

static void append_field(GString *out, const Field *field, KlValue value) {
  if (value.type == KL_TYPE_STRING) {
    glong most = field->type == 's' ? field->precision : NO_PRECISION;
    append_text(out, field, value.text, field->type == 'c' ? 1 : most);
  } else if (field->type == 's') {
    g_autofree char *text = kl_value_format(value);
    append_text(out, field, text, field->precision);
  } else if (field->type == 'c') {
    append_character(out, field, value);
  } else if (strchr("diouxX", field->type) != NULL) {
    append_integer(out, field, value);
  } else {
    append_real(out, field, kl_value_to_double(value));
  }
}

void kl_format_append(GString *out, const KlFormat *format, const KlValue *values, guint count) {
  gsize written = 0;
  for (guint i = 0; i < format->fields->len; i++) {
    const Field *field = &g_array_index(format->fields, Field, i);
    g_string_append_len(out, format->plain->str + written, (gssize)(field->position - written));
    written = field->position;
    if (i < count)
      append_field(out, field, values[i]);
    else
      append_text(out, field, "?", NO_PRECISION);
  }
  g_string_append(out, format->plain->str + written);
}

char *kl_format_text(const char *text, const KlValue *values, guint count, GError **error) {
  g_autoptr(KlFormat) format = kl_format_parse(text, error);
  if (format == NULL)
    return NULL;
  GString *out = g_string_new(NULL);
  kl_format_append(out, format, values, count);
  return g_string_free(out, FALSE);
}
