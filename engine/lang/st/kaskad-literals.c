#include "engine/base/time.h"
#include "engine/lang/characters.h"
#include "engine/lang/st/kaskad.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

static void set_literal(KlStToken *token, KlValue value) {
  token->kind = KL_ST_LITERAL;
  token->value = value;
}

static void scan_time(KlStLexer *lexer, const char *start, KlStToken *token) {
  int64_t duration_us = 0;
  if (kl_kaskad_duration_parse(start, (size_t)(lexer->next - start), &duration_us))
    set_literal(token, kl_value_integer(KL_TYPE_TIME, duration_us / 1000));
  else if (strchr("dhms", g_ascii_tolower(*kl_skip_digits(start))) != NULL)
    kl_st_lexer_complain(lexer, start, "bad-number",
                         _("a TIME ends with seconds and milliseconds, as in 12s10 or 1d2h3m4s0, "
                           "and is at most 100000 days"));
  else
    kl_st_lexer_complain(
        lexer, start, "bad-number",
        _("this is not a number: an INTEGER has only digits, and a FLOAT needs its point"));
}

static void scan_number(KlStLexer *lexer, KlStToken *token) {
  const char *start = lexer->next;
  const char *digits_end = kl_skip_digits(start);
  const char *end = digits_end[0] == '.' ? kl_skip_real_part(digits_end) : digits_end;
  lexer->next = kl_skip_name(*end == '#' ? end + 1 : end);
  double number = g_ascii_strtod(start, NULL);
  if (lexer->next != end)
    scan_time(lexer, start, token);
  else if (end == digits_end)
    set_literal(token, kl_value_real(KL_TYPE_I64, number));
  else if (isfinite(number))
    set_literal(token, kl_value_real(KL_TYPE_F64, number));
  else
    kl_st_lexer_complain(lexer, start, "bad-number", _("this number is too large for a FLOAT"));
}

static bool is_quote(gunichar character) {
  return character != 0 && g_utf8_strchr("'‘’‚‛`´′“”„«»", -1, character) != NULL;
}

static bool has_date_form(const char *text) {
  static const char form[] = "0000-00-00-00:00:00";
  for (size_t i = 0; i < sizeof form; i++)
    if (form[i] == '0' ? !g_ascii_isdigit(text[i]) : text[i] != form[i])
      return false;
  return true;
}

static void scan_date(KlStLexer *lexer, KlStToken *token) {
  const char *start = lexer->next;
  g_autoptr(GString) text = g_string_new(NULL);
  const char *at = g_utf8_next_char(start);
  for (; *at != '\0' && *at != '\n' && !is_quote(g_utf8_get_char(at)); at = g_utf8_next_char(at))
    g_string_append_unichar(text, kl_st_is_dash(g_utf8_get_char(at)) ? '-' : g_utf8_get_char(at));
  bool is_closed = is_quote(g_utf8_get_char(at));
  lexer->next = is_closed ? g_utf8_next_char(at) : at;
  int64_t time_us = 0;
  if (!is_closed)
    kl_st_lexer_complain(lexer, start, "unclosed-string", _("this date is not closed on its line"));
  else if (!has_date_form(text->str))
    kl_st_lexer_complain(lexer, start, "bad-date",
                         _("a DATETIME is written as in '2009-09-01-09:00:00'"));
  else if (g_str_has_suffix(text->str, ":60") || !kl_time_parse(text->str, &time_us, NULL))
    kl_st_lexer_complain(lexer, start, "bad-date",
                         _("there is no such date and time in this time zone"));
  else
    set_literal(token, kl_value_integer(KL_TYPE_DATETIME, time_us / 1000));
}

/* Каскад has no strings, but КРУГОЛ's messages need them. */
static void scan_string(KlStLexer *lexer, KlStToken *token) {
  const char *start = lexer->next;
  size_t length = strcspn(start + 1, "\"\n");
  bool is_closed = start[1 + length] == '"';
  lexer->next += 1 + length + is_closed;
  if (!is_closed)
    kl_st_lexer_complain(lexer, start, "unclosed-string",
                         _("this string is not closed on its line"));
  else if (length >= KL_STRING_SIZE)
    kl_st_lexer_complain(lexer, start, "limit", _("a string holds at most %d bytes"),
                         KL_STRING_SIZE - 1);
  else
    set_literal(token, (KlValue){ .type = KL_TYPE_STRING,
                                  .text = kl_arena_strndup(lexer->arena, start + 1, length) });
}

static bool scan_foreign_literal(KlStLexer *lexer) {
  const char *start = lexer->next;
  const char *mark = kl_skip_name(start);
  if (*mark != '#')
    return false;
  lexer->next = mark + 1 + strspn(mark + 1, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_.:-");
  kl_st_lexer_complain(
      lexer, start, "foreign-syntax",
      _("literals have no “#” here; write them as in 12s10 or '2009-09-01-09:00:00'"));
  return true;
}

bool kl_kaskad_scan_literal(KlStLexer *lexer, KlStToken *token) {
  const char *start = lexer->next;
  if (kl_starts_name(start))
    return scan_foreign_literal(lexer);
  if (g_ascii_isdigit(start[0]) || (start[0] == '.' && g_ascii_isdigit(start[1])))
    scan_number(lexer, token);
  else if (start[0] == '"')
    scan_string(lexer, token);
  else if (is_quote(g_utf8_get_char(start)))
    scan_date(lexer, token);
  else
    return false;
  return true;
}
