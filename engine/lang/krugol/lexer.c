#include "engine/lang/krugol/lexer.h"

#include "engine/base/limits.h"
#include "engine/base/time.h"
#include "engine/lang/characters.h"

#include <glib/gi18n-lib.h>
#include <math.h>

KlLexer kl_lexer_start(KlSource *source, KlVocabulary *vocabulary, KlTree *tree,
                       KlDiagnostics *diagnostics) {
  const char *text = kl_source_get_text(source);
  return (KlLexer){ .source = source,
                    .text = text,
                    .next = text,
                    .vocabulary = vocabulary,
                    .arena = tree->arena,
                    .diagnostics = diagnostics };
}

void kl_lexer_skip_to_end(KlLexer *lexer) {
  lexer->next = lexer->text + kl_source_get_length(lexer->source);
}

static KlOrigin span_from(const KlLexer *lexer, const char *start) {
  return (KlOrigin){ lexer->source, (uint32_t)(start - lexer->text),
                     (uint32_t)(lexer->next - start) };
}

/* Reports the text from `start` to the lexer's position. */
G_GNUC_PRINTF(5, 6)
static void complain(const KlLexer *lexer, KlSeverity severity, const char *start, const char *code,
                     const char *format, ...) {
  if (lexer->diagnostics == NULL)
    return;
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  (severity == KL_SEVERITY_ERROR ? kl_diagnostics_error : kl_diagnostics_warning)(
      lexer->diagnostics, span_from(lexer, start), code, "%s", message);
}

/* Passes a star and `closing`. If there are none, it passes everything and returns false. */
static bool skip_past_star(KlLexer *lexer, char closing) {
  for (const char *star = strchr(lexer->next, '*'); star != NULL; star = strchr(star + 1, '*')) {
    if (star[1] == closing) {
      lexer->next = star + 2;
      return true;
    }
  }
  kl_lexer_skip_to_end(lexer);
  return false;
}

static void skip_block_comment(KlLexer *lexer) {
  const char *start = lexer->next;
  lexer->next += 2;
  if (skip_past_star(lexer, ')'))
    return;
  lexer->next = start + 2;
  complain(lexer, KL_SEVERITY_ERROR, start, "unclosed-comment",
           _("this comment is never closed with “*)”"));
  lexer->ended_in_comment = true;
  kl_lexer_skip_to_end(lexer);
}

static void skip_c_comment(KlLexer *lexer) {
  const char *start = lexer->next;
  lexer->next += 2;
  complain(lexer, KL_SEVERITY_ERROR, start, "foreign-syntax",
           _("a comment is written between “(*” and “*)”"));
  lexer->ended_in_comment = !skip_past_star(lexer, '/');
}

/* Returns whether a line ended on the way. */
static bool skip_spaces_and_comments(KlLexer *lexer) {
  const char *start = lexer->next;
  for (;;) {
    const char *c = lexer->next;
    if (*c == ':' || (c[0] == '/' && c[1] == '/')) {
      lexer->next += strcspn(c, "\n");
      if (*c == '/')
        complain(lexer, KL_SEVERITY_ERROR, c, "foreign-syntax",
                 _("a comment starts with “:”, not “//”"));
    } else if (c[0] == '(' && c[1] == '*') {
      skip_block_comment(lexer);
    } else if (c[0] == '/' && c[1] == '*') {
      skip_c_comment(lexer);
    } else if (kl_is_space(c)) {
      lexer->next = g_utf8_next_char(c);
    } else {
      return memchr(start, '\n', (size_t)(c - start)) != NULL;
    }
  }
}

static void scan_word(KlLexer *lexer, KlToken *token) {
  const char *start = lexer->next;
  lexer->next = kl_skip_name(start);
  gssize size = lexer->next - start;
  if (size > KL_MAX_NAME_LENGTH && g_utf8_strlen(start, size) > KL_MAX_NAME_LENGTH) {
    complain(lexer, KL_SEVERITY_ERROR, start, "limit",
             _("this name is longer than the limit of %d characters"), KL_MAX_NAME_LENGTH);
    return;
  }
  token->word = kl_vocabulary_intern(lexer->vocabulary, start, (size_t)size);
  token->kind = token->word->kind;
  if (token->word->looks_like != NULL)
    complain(lexer, KL_SEVERITY_WARNING, start, "look-alike",
             _("“%s” is read as “%s”: it mixes up Latin and Cyrillic letters"), token->word->text,
             token->word->looks_like);
}

static void complain_of_suffix(const KlLexer *lexer, const char *start) {
  g_autofree char *text = g_strndup(start, MIN(lexer->next - start, KL_MAX_NAME_LENGTH));
  int64_t duration_us = 0;
  complain(lexer, KL_SEVERITY_ERROR, start, "bad-number", "%s",
           kl_duration_parse(text, &duration_us, NULL)
               ? _("a time is a plain number, in the unit that the function’s help gives")
               : _("this is not a number, and a name cannot start with a digit"));
}

static void scan_number(KlLexer *lexer, KlToken *token) {
  const char *start = lexer->next;
  token->is_hexadecimal =
      start[0] == '0' && g_ascii_tolower(start[1]) == 'x' && g_ascii_isxdigit(start[2]);
  const char *whole_end = token->is_hexadecimal
                              ? start + 2 + strspn(start + 2, "0123456789abcdefABCDEF")
                              : kl_skip_digits(start);
  const char *end = token->is_hexadecimal ? whole_end : kl_skip_real_part(whole_end);
  lexer->next = kl_skip_name(end);
  if (lexer->next != end) {
    complain_of_suffix(lexer, start);
  } else if (end == whole_end) {
    token->kind = KL_TOKEN_INTEGER;
    token->integer = g_ascii_strtoull(start, NULL, token->is_hexadecimal ? 16 : 10);
  } else {
    token->real = g_ascii_strtod(start, NULL);
    if (isfinite(token->real))
      token->kind = KL_TOKEN_REAL;
    else
      complain(lexer, KL_SEVERITY_ERROR, start, "bad-number",
               _("this number is too large even for Вещ64"));
  }
}

static const struct {
  gunichar open, close;
} quotes[] = { { '"', '"' }, { U'“', U'”' }, { U'«', U'»' }, { '\'', '\'' } };

static bool scan_text(KlLexer *lexer, KlToken *token) {
  const char *start = lexer->next;
  size_t kind = 0;
  while (kind < G_N_ELEMENTS(quotes) && quotes[kind].open != g_utf8_get_char(start))
    kind++;
  if (kind == G_N_ELEMENTS(quotes))
    return false;

  const char *first = g_utf8_next_char(start);
  const char *end = first;
  while (*end != '\0' && *end != '\n' && g_utf8_get_char(end) != quotes[kind].close)
    end = g_utf8_next_char(end);
  if (*end == '\0' || *end == '\n') {
    lexer->next = end;
    complain(lexer, KL_SEVERITY_ERROR, start, "unclosed-string",
             _("this string is not closed on its line"));
    return true;
  }
  lexer->next = g_utf8_next_char(end);
  if (kind != 0)
    complain(lexer, KL_SEVERITY_ERROR, start, "foreign-syntax",
             _("a string is written between straight double quotes: \"…\""));
  token->kind = KL_TOKEN_TEXT;
  token->text = lexer->diagnostics != NULL
                    ? kl_arena_strndup(lexer->arena, first, (size_t)(end - first))
                    : "";
  return true;
}

/* Of two that start alike, the longer comes first. Other languages' operators are understood, so
 * that the message can say what to write. */
static const struct {
  const char *spelling;
  KlTokenKind kind;
  KlOperator op;
  const char *instead;
} symbols[] = {
  { "==", KL_TOKEN_OPERATOR, KL_OPERATOR_EQUAL, "=" },
  { "=>", KL_TOKEN_OPERATOR, KL_OPERATOR_GREATER_EQUAL, ">=" },
  { "=<", KL_TOKEN_OPERATOR, KL_OPERATOR_LESS_EQUAL, "<=" },
  { "=", KL_TOKEN_OPERATOR, KL_OPERATOR_EQUAL, NULL },
  { "(", KL_TOKEN_OPEN_PAREN, 0, NULL },
  { ")", KL_TOKEN_CLOSE_PAREN, 0, NULL },
  { "{", KL_TOKEN_OPEN_BRACE, 0, NULL },
  { "}", KL_TOKEN_CLOSE_BRACE, 0, NULL },
  { ",", KL_TOKEN_COMMA, 0, NULL },
  { "+", KL_TOKEN_OPERATOR, KL_OPERATOR_ADD, NULL },
  { "-", KL_TOKEN_OPERATOR, KL_OPERATOR_SUBTRACT, NULL },
  { "*", KL_TOKEN_OPERATOR, KL_OPERATOR_MULTIPLY, NULL },
  { "/", KL_TOKEN_OPERATOR, KL_OPERATOR_DIVIDE, NULL },
  { "#", KL_TOKEN_OPERATOR, KL_OPERATOR_NOT_EQUAL, NULL },
  { "<>", KL_TOKEN_OPERATOR, KL_OPERATOR_NOT_EQUAL, "#" },
  { "<=", KL_TOKEN_OPERATOR, KL_OPERATOR_LESS_EQUAL, NULL },
  { "<", KL_TOKEN_OPERATOR, KL_OPERATOR_LESS, NULL },
  { ">=", KL_TOKEN_OPERATOR, KL_OPERATOR_GREATER_EQUAL, NULL },
  { ">", KL_TOKEN_OPERATOR, KL_OPERATOR_GREATER, NULL },
  { "&&", KL_TOKEN_OPERATOR, KL_OPERATOR_AND, "&" },
  { "&", KL_TOKEN_OPERATOR, KL_OPERATOR_AND, NULL },
  { "||", KL_TOKEN_OPERATOR, KL_OPERATOR_OR, "|" },
  { "|", KL_TOKEN_OPERATOR, KL_OPERATOR_OR, NULL },
  { "!=", KL_TOKEN_OPERATOR, KL_OPERATOR_NOT_EQUAL, "#" },
  { "!", KL_TOKEN_OPERATOR, KL_OPERATOR_NOT, NULL },
  { "~", KL_TOKEN_OPERATOR, KL_OPERATOR_NOT, "!" },
  { "[", KL_TOKEN_OPEN_BRACKET, 0, NULL },
  { "]", KL_TOKEN_CLOSE_BRACKET, 0, NULL },
  { "…", KL_TOKEN_RANGE, 0, NULL },
  { "...", KL_TOKEN_RANGE, 0, NULL },
  { "..", KL_TOKEN_RANGE, 0, NULL },
  { ".", KL_TOKEN_DOT, 0, NULL },
  { ";", KL_TOKEN_SEMICOLON, 0, NULL },
  { "–", KL_TOKEN_OPERATOR, KL_OPERATOR_SUBTRACT, "-" },
  { "—", KL_TOKEN_OPERATOR, KL_OPERATOR_SUBTRACT, "-" },
  { "−", KL_TOKEN_OPERATOR, KL_OPERATOR_SUBTRACT, "-" },
  { "≠", KL_TOKEN_OPERATOR, KL_OPERATOR_NOT_EQUAL, "#" },
  { "≤", KL_TOKEN_OPERATOR, KL_OPERATOR_LESS_EQUAL, "<=" },
  { "≥", KL_TOKEN_OPERATOR, KL_OPERATOR_GREATER_EQUAL, ">=" },
};

static bool scan_symbol(KlLexer *lexer, KlToken *token) {
  const char *start = lexer->next;
  for (size_t i = 0; i < G_N_ELEMENTS(symbols); i++) {
    const char *spelling = symbols[i].spelling;
    if (*start != *spelling || strncmp(start, spelling, strlen(spelling)) != 0)
      continue;
    lexer->next += strlen(spelling);
    token->kind = symbols[i].kind;
    token->op = symbols[i].op;
    if (symbols[i].instead != NULL)
      complain(lexer, KL_SEVERITY_ERROR, start, "foreign-syntax",
               _("КРУГОЛ has no “%s”; write “%s”"), spelling, symbols[i].instead);
    return true;
  }
  return false;
}

static void scan_stray_character(KlLexer *lexer) {
  const char *start = lexer->next;
  gunichar character = g_utf8_get_char(start);
  lexer->next = g_utf8_next_char(start);
  if (g_unichar_isgraph(character))
    complain(lexer, KL_SEVERITY_ERROR, start, "stray-character", _("stray character “%.*s”"),
             (int)(lexer->next - start), start);
  else
    complain(lexer, KL_SEVERITY_ERROR, start, "stray-character", _("stray character U+%04X"),
             character);
}

KlToken kl_lexer_next(KlLexer *lexer) {
  KlToken token = { .kind = KL_TOKEN_INVALID, .starts_line = skip_spaces_and_comments(lexer) };
  const char *start = lexer->next;
  if (*start == '\0')
    token.kind = KL_TOKEN_END_OF_FILE;
  else if (kl_starts_name(start))
    scan_word(lexer, &token);
  else if (g_ascii_isdigit(start[0]) || (start[0] == '.' && g_ascii_isdigit(start[1])))
    scan_number(lexer, &token);
  else if (!scan_symbol(lexer, &token) && !scan_text(lexer, &token))
    scan_stray_character(lexer);
  token.origin = span_from(lexer, start);
  return token;
}

bool kl_lexer_accept_bracket(KlLexer *lexer) {
  skip_spaces_and_comments(lexer);
  bool is_bracket = *lexer->next == '(';
  lexer->next += is_bracket;
  return is_bracket;
}
