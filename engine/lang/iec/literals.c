/* Numbers, strings and typed literals, and the names that look like them. */
#include "engine/base/iec-text.h"
#include "engine/base/name.h"
#include "engine/lang/characters.h"
#include "engine/lang/iec/parser.h"

#include <glib/gi18n-lib.h>

char *kl_iec_read_location(const char *text, const char **end) {
  const char *c = text + 1;
  if (*text != '%' || *c == '\0' || strchr("IQM", g_ascii_toupper(*c)) == NULL)
    return NULL;
  g_autoptr(GString) usual = g_string_new("%");
  g_string_append_c(usual, g_ascii_toupper(*c++));
  bool has_size = *c != '\0' && strchr("XBWDL", g_ascii_toupper(*c)) != NULL;
  g_string_append_c(usual, has_size ? g_ascii_toupper(*c++) : 'X');
  if (*c == '*')
    g_string_append_c(usual, *c++);
  else if (!g_ascii_isdigit(*c))
    return NULL;
  while (g_ascii_isdigit(*c)) {
    while (*c == '0' && g_ascii_isdigit(c[1]))
      c++;
    const char *digits = c;
    c = kl_skip_digits(c);
    c += *c == '.' && g_ascii_isdigit(c[1]);
    g_string_append_len(usual, digits, c - digits);
  }
  *end = c;
  return g_string_free(g_steal_pointer(&usual), FALSE);
}

static void give_name(KlStLexer *lexer, KlStToken *token, const char *text, size_t length) {
  g_autofree char *key = kl_name_key(text, (gssize)length);
  token->kind = KL_ST_NAME;
  token->text = kl_arena_strndup(lexer->arena, text, length);
  token->key = kl_arena_strndup(lexer->arena, key, strlen(key));
}

static void give_value(KlStLexer *lexer, KlStToken *token, const char *start, GError *error) {
  if (error != NULL)
    kl_st_lexer_complain(lexer, start, "bad-literal", "%s", error->message);
  else
    token->kind = KL_ST_LITERAL;
}

static const char *skip_digits(const char *c) {
  while (g_ascii_isdigit(*c) || *c == '_')
    c++;
  return c;
}

/* Letters after it are taken too, so that "12ab" is one mistake. */
static const char *skip_number(const char *c) {
  c = skip_digits(c);
  if (*c == '#')
    return kl_skip_name(c + 1);
  if (*c == '.' && g_ascii_isdigit(c[1]))
    c = skip_digits(c + 1);
  if (g_ascii_tolower(*c) == 'e' && (c[1] == '+' || c[1] == '-') && g_ascii_isdigit(c[2]))
    c += 2;
  return kl_skip_name(c);
}

static void scan_string(KlStLexer *lexer, KlStToken *token, const char *start) {
  g_autoptr(GError) error = NULL;
  g_autofree char *text = kl_iec_string_read(lexer->next, &lexer->next, &error);
  if (text != NULL)
    token->value = (KlValue){ .type = KL_TYPE_STRING,
                              .text = kl_arena_strndup(lexer->arena, text, strlen(text)) };
  give_value(lexer, token, start, error);
}

static void scan_number(KlStLexer *lexer, KlStToken *token, const char *start, KlType type) {
  const char *digits = lexer->next;
  lexer->next = skip_number(digits + (*digits == '-' || *digits == '+'));
  g_autofree char *text = g_strndup(digits, (gsize)(lexer->next - digits));
  g_autoptr(GError) error = NULL;
  token->is_untyped = type == KL_TYPE_NONE;
  kl_iec_number_parse(text, type, &token->value, &error);
  give_value(lexer, token, start, error);
}

static void scan_time(KlStLexer *lexer, KlStToken *token, const char *start, KlIecTimeForm form) {
  const char *body = lexer->next;
  lexer->next = kl_iec_time_skip(body, form);
  g_autofree char *text = g_strndup(body, (gsize)(lexer->next - body));
  g_autoptr(GError) error = NULL;
  kl_iec_time_parse(text, form, &token->value, &error);
  give_value(lexer, token, start, error);
}

static void scan_prefixed(KlStLexer *lexer, KlStToken *token, const char *mark) {
  const char *start = lexer->next;
  g_autofree char *prefix = g_strndup(start, (gsize)(mark - start));
  KlType type = kl_iec_find_type(prefix);
  KlIecTimeForm form;
  lexer->next = mark + 1;
  if (kl_iec_find_time_form(prefix, &form)) {
    scan_time(lexer, token, start, form);
  } else if (type == KL_TYPE_STRING && (*lexer->next == '\'' || *lexer->next == '"')) {
    scan_string(lexer, token, start);
  } else if (type != KL_TYPE_NONE) {
    scan_number(lexer, token, start, type);
  } else {
    lexer->next = kl_skip_name(lexer->next);
    give_name(lexer, token, start, (size_t)(lexer->next - start));
  }
}

bool kl_iec_scan_literal(KlStLexer *lexer, KlStToken *token) {
  const char *start = lexer->next;
  g_autofree char *location = kl_iec_read_location(start, &lexer->next);
  if (location != NULL)
    give_name(lexer, token, location, strlen(location));
  else if (start[0] == '%' && g_ascii_toupper(start[1]) == 'X' && g_ascii_isdigit(start[2]))
    give_name(lexer, token, start, (size_t)((lexer->next = kl_skip_digits(start + 2)) - start));
  else if (*start == '\'' || *start == '"')
    scan_string(lexer, token, start);
  else if (g_ascii_isdigit(*start))
    scan_number(lexer, token, start, KL_TYPE_NONE);
  else if (kl_starts_name(start) && *kl_skip_name(start) == '#')
    scan_prefixed(lexer, token, kl_skip_name(start));
  return lexer->next != start;
}
