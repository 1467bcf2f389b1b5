#include "engine/lang/st/lexer.h"

#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/lang/characters.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define OPERATOR(spelling, name) \
  .text = (spelling), .kind = KL_ST_OPERATOR, .op = KL_OPERATOR_##name

/* Of two that start alike, the longer comes first. */
static const KlStWord symbols[] = {
  { .text = ":=", .kind = KL_ST_ASSIGN },
  { .text = ":", .kind = KL_ST_COLON },
  { .text = ";", .kind = KL_ST_SEMICOLON },
  { .text = "(", .kind = KL_ST_OPEN_PAREN },
  { .text = ")", .kind = KL_ST_CLOSE_PAREN },
  { .text = ",", .kind = KL_ST_COMMA },
  { .text = "..", .kind = KL_ST_RANGE },
  { .text = "…", .kind = KL_ST_RANGE, .instead = ".." },
  { .text = ".", .kind = KL_ST_DOT },
  { OPERATOR("+", ADD) },
  { OPERATOR("-", SUBTRACT) },
  { OPERATOR("**", MULTIPLY), .instead = "EXPT(…)" },
  { OPERATOR("^", MULTIPLY), .instead = "EXPT(…)" },
  { OPERATOR("*", MULTIPLY) },
  { OPERATOR("/", DIVIDE) },
  { OPERATOR("==", EQUAL), .instead = "=" },
  { OPERATOR("=", EQUAL) },
  { OPERATOR("<>", NOT_EQUAL) },
  { OPERATOR("<=", LESS_EQUAL) },
  { OPERATOR("<", LESS) },
  { OPERATOR(">=", GREATER_EQUAL) },
  { OPERATOR(">", GREATER) },
  { OPERATOR("!=", NOT_EQUAL), .instead = "<>" },
  { OPERATOR("!", NOT), .instead = "NOT" },
  { OPERATOR("%", MODULO), .instead = "mod" },
  { OPERATOR("&&", AND), .instead = "AND" },
  { OPERATOR("&", AND), .instead = "AND" },
  { OPERATOR("||", OR), .instead = "OR" },
  { OPERATOR("|", OR), .instead = "OR" },
  { 0 },
};

static const KlStWord *find_kind(const KlStWord *word, KlStTokenKind kind) {
  while (word->text != NULL && word->kind != kind)
    word++;
  return word;
}

const char *kl_st_spell(const KlStDialect *dialect, KlStTokenKind kind) {
  return find_kind(kind < KL_ST_OPEN_BRACKET ? symbols
                   : kind < KL_ST_BEGIN      ? dialect->symbols
                                             : dialect->words,
                   kind)
      ->text;
}

bool kl_st_is_dash(gunichar character) {
  return character == U'−' || g_unichar_type(character) == G_UNICODE_DASH_PUNCTUATION;
}

static KlOrigin span_from(const KlStLexer *lexer, const char *start) {
  return (KlOrigin){ lexer->source, (uint32_t)(start - lexer->text),
                     (uint32_t)(lexer->next - start) };
}

void kl_st_lexer_complain(const KlStLexer *lexer, const char *start, const char *code,
                          const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  if (lexer->diagnostics != NULL)
    kl_diagnostics_error(lexer->diagnostics, span_from(lexer, start), code, "%s", message);
}

/* What follows the comment at `c`, with those inside it; NULL if there is no end. */
static const char *skip_nested(const char *c) {
  for (int depth = 0; (c = strpbrk(c, "(*")) != NULL; c++) {
    int change = (c[0] == '(' && c[1] == '*') - (c[0] == '*' && c[1] == ')');
    depth += change;
    c += change != 0;
    if (depth == 0)
      return c + 1;
  }
  return NULL;
}

/* Some compilers of the standard nest comments and some do not, so nesting is tried first. */
static void skip_block_comment(KlStLexer *lexer, size_t opener, const char *closer) {
  const char *start = lexer->next;
  if (*start == '(' && kl_st_is_standard(lexer) && !lexer->has_flat_comments) {
    lexer->next = skip_nested(start);
    lexer->has_flat_comments = lexer->next == NULL;
    if (lexer->next != NULL)
      return;
  }
  lexer->next = start + opener;
  const char *end = strchr(lexer->next, *closer);
  while (end != NULL && strncmp(end, closer, strlen(closer)) != 0)
    end = strchr(end + 1, *closer);
  if (end == NULL)
    kl_st_lexer_complain(lexer, start, "unclosed-comment",
                         _("this comment is never closed with “%s”"), closer);
  lexer->ended_in_comment = end == NULL;
  lexer->next =
      end != NULL ? end + strlen(closer) : lexer->text + kl_source_get_length(lexer->source);
}

/* Returns whether a line ended on the way. */
static bool skip_spaces_and_comments(KlStLexer *lexer) {
  const char *start = lexer->next;
  for (const char *c = start;; c = lexer->next) {
    if (c[0] == '/' && c[1] == '/')
      lexer->next += strcspn(c, "\n");
    else if (c[0] == '(' && c[1] == '*')
      skip_block_comment(lexer, 2, "*)");
    else if (c[0] == '/' && c[1] == '*' && kl_st_is_standard(lexer))
      skip_block_comment(lexer, 2, "*/");
    else if (c[0] == '{' && c[1] == '{' && kl_st_is_standard(lexer))
      skip_block_comment(lexer, 2, "}}");
    else if (c[0] == '{' && kl_st_is_standard(lexer))
      skip_block_comment(lexer, 1, "}");
    else if (kl_is_space(c))
      lexer->next = g_utf8_next_char(c);
    else
      return memchr(start, '\n', (size_t)(c - start)) != NULL;
  }
}

static void take_word(const KlStLexer *lexer, const KlStWord *word, const char *start,
                      KlStToken *token) {
  token->kind = word->kind;
  token->op = word->op;
  token->value = kl_value_integer(KL_TYPE_BOOL, word->truth);
  if (word->instead != NULL)
    kl_st_lexer_complain(lexer, start, "foreign-syntax", _("this language has no “%s”; write “%s”"),
                         word->text, word->instead);
}

/* Each spelling is examined once. */
typedef struct {
  const char *text, *key;
  const KlStWord *word; /* NULL for a name */
  bool is_look_alike;
} Spelling;

static const KlStWord *find_word(const KlStWord *word, const char *key,
                                 char *(*fold)(const char *)) {
  for (; word->text != NULL; word++) {
    g_autofree char *folded = fold != NULL ? fold(word->text) : NULL;
    if (fold != NULL ? g_str_equal(folded, key) : g_ascii_strcasecmp(word->text, key) == 0)
      return word;
  }
  return NULL;
}

static const Spelling *intern(KlStLexer *lexer, const char *start, size_t length) {
  g_autofree char *text = g_strndup(start, length);
  Spelling *spelling = g_hash_table_lookup(lexer->spellings, text);
  if (spelling != NULL)
    return spelling;
  g_autofree char *key = kl_name_key(text, -1);
  spelling = KL_ARENA_NEW(lexer->arena, Spelling, 1);
  spelling->text = kl_arena_strndup(lexer->arena, text, length);
  spelling->key = kl_arena_strndup(lexer->arena, key, strlen(key));
  spelling->word = find_word(lexer->dialect->words, key, NULL);
  /* A word wholly in Cyrillic, such as "то", is a name. */
  if (spelling->word == NULL && !g_str_is_ascii(key) && strpbrk(key, G_CSET_a_2_z) != NULL) {
    g_autofree char *skeleton = kl_name_skeleton(key);
    spelling->word = find_word(lexer->dialect->words, skeleton, kl_name_fold);
    spelling->is_look_alike = spelling->word != NULL;
  }
  g_hash_table_insert(lexer->spellings, (gpointer)spelling->text, spelling);
  return spelling;
}

static void scan_word(KlStLexer *lexer, KlStToken *token) {
  const char *start = lexer->next;
  lexer->next = kl_skip_name(start);
  if (g_utf8_strlen(start, lexer->next - start) > KL_MAX_NAME_LENGTH) {
    kl_st_lexer_complain(lexer, start, "limit",
                         _("this name is longer than the limit of %d characters"),
                         KL_MAX_NAME_LENGTH);
    return;
  }
  const Spelling *spelling = intern(lexer, start, (size_t)(lexer->next - start));
  token->kind = KL_ST_NAME;
  token->text = spelling->text;
  token->key = spelling->key;
  if (spelling->word == NULL)
    return;
  take_word(lexer, spelling->word, start, token);
  if (spelling->is_look_alike && lexer->diagnostics != NULL)
    kl_diagnostics_warning(lexer->diagnostics, span_from(lexer, start), "look-alike",
                           _("“%s” is read as “%s”: it mixes up Latin and Cyrillic letters"),
                           spelling->text, spelling->word->text);
}

static bool scan_listed(KlStLexer *lexer, const KlStWord *symbol, KlStToken *token) {
  const char *start = lexer->next;
  for (; symbol != NULL && symbol->text != NULL; symbol++) {
    if (*start == *symbol->text && strncmp(start, symbol->text, strlen(symbol->text)) == 0) {
      lexer->next += strlen(symbol->text);
      take_word(lexer, symbol, start, token);
      return true;
    }
  }
  return false;
}

static void scan_symbol(KlStLexer *lexer, KlStToken *token) {
  const char *start = lexer->next;
  if (scan_listed(lexer, lexer->dialect->symbols, token) || scan_listed(lexer, symbols, token))
    return;
  gunichar character = g_utf8_get_char(start);
  lexer->next = g_utf8_next_char(start);
  if (kl_st_is_dash(character))
    take_word(lexer, &(KlStWord){ OPERATOR("-", SUBTRACT) }, start, token);
  else if (g_unichar_isgraph(character))
    kl_st_lexer_complain(lexer, start, "stray-character", _("stray character “%.*s”"),
                         (int)(lexer->next - start), start);
  else
    kl_st_lexer_complain(lexer, start, "stray-character", _("stray character U+%04X"), character);
}

KlStToken kl_st_lexer_next(KlStLexer *lexer) {
  KlStToken token = { .kind = KL_ST_INVALID, .starts_line = skip_spaces_and_comments(lexer) };
  const char *start = lexer->next;
  if (*start == '\0')
    token.kind = KL_ST_END_OF_FILE;
  else if (!lexer->dialect->scan_literal(lexer, &token))
    (kl_starts_name(start) ? scan_word : scan_symbol)(lexer, &token);
  token.origin = span_from(lexer, start);
  return token;
}
