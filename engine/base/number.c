#include "engine/base/number.h"

#include "engine/base/error.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* Trims, and turns typographic spaces, dashes and capitals into plain ones. */
static char *simplify(const char *text) {
  if (g_str_is_ascii(text))
    return g_strstrip(g_ascii_strdown(text, -1));
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  GString *plain = g_string_new(NULL);
  for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
    gunichar character = g_unichar_tolower(g_utf8_get_char(at));
    if (g_unichar_isspace(character))
      character = ' ';
    else if (character == U'−' || character == U'–' || character == U'—' || character == U'‑')
      character = '-';
    g_string_append_unichar(plain, character);
  }
  return g_strstrip(g_string_free(plain, FALSE));
}

static size_t count_digits(const char *text) { return strspn(text, "0123456789"); }

/* The mark between groups of digits, or 0. A lone point or comma is a decimal one. */
static char find_group_mark(const char *digits) {
  size_t count = count_digits(digits);
  char mark = digits[count];
  if (count == 0 || count > 3 || digits[0] == '0')
    return 0;
  if (mark == ' ' || mark == '\'')
    return mark;
  if ((mark == ',' || mark == '.') && strpbrk(digits + count + 1, ".,") != NULL)
    return mark;
  return 0;
}

/* Rewrites an unsigned decimal number in place, as C spells it. */
static bool normalise_decimal(char *text) {
  char mark = find_group_mark(text);
  char *out = text + count_digits(text);
  const char *in = out;
  for (; mark != 0 && *in == mark; in += 4, out += 3) {
    if (count_digits(in + 1) != 3)
      return false;
    memmove(out, in + 1, 3);
  }
  memmove(out, in, strlen(in) + 1);
  if (*out == ',')
    *out = '.';
  /* The exponent's letter, typed on a Russian keyboard. */
  char *exponent = strstr(out, "е");
  if (exponent != NULL) {
    *exponent = 'e';
    memmove(exponent + 1, exponent + 2, strlen(exponent + 2) + 1);
  }
  return g_ascii_isdigit(text[0]) || text[0] == '.';
}

static bool is_hexadecimal(const char *text) {
  return g_str_has_prefix(text, "0x") && text[2 + strspn(text + 2, "0123456789abcdef")] == '\0';
}

bool kl_number_parse(const char *text, double *number, GError **error) {
  g_autofree char *plain = simplify(text);
  char *digits = plain + (plain[0] == '-' || plain[0] == '+');
  bool is_word =
      strcmp(digits, "nan") == 0 || strcmp(digits, "inf") == 0 || strcmp(digits, "infinity") == 0;
  bool is_spelt_well = is_word || is_hexadecimal(digits) ||
                       (!g_str_has_prefix(digits, "0x") && normalise_decimal(digits));
  char *end = plain;
  double value = is_spelt_well ? g_ascii_strtod(plain, &end) : 0;
  if (end == plain || *end != '\0') {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not a number"), text);
    return false;
  }
  if (isinf(value) && !is_word) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("the number “%s” is too large"), text);
    return false;
  }
  *number = value;
  return true;
}

bool kl_logical_parse(const char *text, bool *logical, GError **error) {
  static const char *const words[][2] = {
    { "0", "1" },    { "false", "true" },  { "no", "yes" },   { "off", "on" },
    { "нет", "да" }, { "ложь", "истина" }, { "выкл", "вкл" }, { "откл", "вкл" },
  };
  g_autofree char *plain = simplify(text);
  double number = NAN;
  for (size_t i = 0; i < G_N_ELEMENTS(words) && isnan(number); i++) {
    if (strcmp(plain, words[i][0]) == 0 || strcmp(plain, words[i][1]) == 0)
      number = strcmp(plain, words[i][1]) == 0;
  }
  /* A spreadsheet may have formatted the column as "1,00". */
  if (isnan(number))
    kl_number_parse(plain, &number, NULL);
  if (number != 0 && number != 1) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not a logical value: write 0 or 1"),
                text);
    return false;
  }
  *logical = number == 1;
  return true;
}
