/* The tokens of structured text. A dialect says which words are reserved and reads the literals. */
#pragma once

#include "engine/base/diagnostics.h"
#include "engine/lang/language.h"

typedef enum {
  KL_ST_END_OF_FILE,
  KL_ST_INVALID, /* already reported */
  KL_ST_NAME,
  KL_ST_LITERAL,
  KL_ST_OPERATOR,
  KL_ST_ASSIGN,
  KL_ST_OPEN_PAREN,
  KL_ST_CLOSE_PAREN,
  KL_ST_COMMA,
  KL_ST_COLON,
  KL_ST_SEMICOLON,
  KL_ST_DOT,
  KL_ST_RANGE,
  KL_ST_OPEN_BRACKET,
  KL_ST_CLOSE_BRACKET,
  KL_ST_ARROW,
  KL_ST_POWER,
  KL_ST_CARET,
  KL_ST_BEGIN,
  KL_ST_IF,
  KL_ST_THEN,
  KL_ST_FOR,
  KL_ST_TO,
  KL_ST_BY,
  KL_ST_DO,
  KL_ST_WHILE,
  KL_ST_REPEAT,
  KL_ST_CASE,
  KL_ST_OF,
  KL_ST_EXIT,
  KL_ST_RETURN,
  KL_ST_ELSE_IF, /* from here on, words that end a list of statements */
  KL_ST_ELSE,
  KL_ST_UNTIL,
  KL_ST_END_IF,
  KL_ST_END_FOR,
  KL_ST_END_WHILE,
  KL_ST_END_REPEAT,
  KL_ST_END_CASE,
  KL_ST_END,
  KL_ST_TOKEN_COUNT,
} KlStTokenKind;

/* A reserved word or a symbol. Lists end with a zeroed element. */
typedef struct {
  const char *text;
  KlStTokenKind kind;
  KlOperator op;
  bool truth;          /* of a logical literal */
  const char *instead; /* if another language's: it is understood, but reported */
} KlStWord;

typedef struct {
  KlStTokenKind kind;
  bool starts_line;
  bool is_untyped; /* a number whose context gives it its type */
  KlOrigin origin;
  KlOperator op;
  KlValue value;          /* an integer literal is an I64 until the parser knows its sign */
  const char *text, *key; /* of a name */
} KlStToken;

/* clang-format off */
#define KL_ST_OPERATOR_WORDS(X) X("AND", AND) X("OR", OR) X("XOR", XOR) X("NOT", NOT) X("MOD", MODULO)
#define KL_ST_KEYWORD_ROW(spelling, id) { .text = (spelling), .kind = KL_ST_##id },
#define KL_ST_OPERATOR_ROW(spelling, id) { .text = (spelling), .kind = KL_ST_OPERATOR, .op = KL_OPERATOR_##id },
#define KL_ST_SPELLING(spelling, id) spelling,
#define KL_ST_SHARED_WORDS \
  KL_ST_OPERATOR_WORDS(KL_ST_OPERATOR_ROW) \
  { .text = "TRUE", .kind = KL_ST_LITERAL, .truth = true }, \
  { .text = "FALSE", .kind = KL_ST_LITERAL }
/* clang-format on */

typedef struct KlStLexer KlStLexer;
typedef struct KlStParser KlStParser;

typedef struct {
  const KlLanguage *language;
  const KlStWord *words;
  const KlStWord *symbols; /* its own, before those that all have; may be NULL */
  /* Of each binary operator, from 1 for the loosest. Unary ones bind tighter than all. */
  uint8_t precedence[KL_OPERATOR_NEGATE];
  /* If a literal starts at the lexer's position, passes it and returns true. */
  bool (*scan_literal)(KlStLexer *lexer, KlStToken *token);
  /* Instead of kl_st_parse_named(); may be NULL. */
  KlExpr *(*parse_path)(KlStParser *parser);
  /* For kl_st_parse_variables(): KL_TYPE_NONE if the key names no type. */
  KlType (*find_type)(const char *key);
} KlStDialect;

/* A copy of a lexer, with no diagnostics, looks ahead. */
struct KlStLexer {
  const KlStDialect *dialect;
  KlSource *source;
  const char *text, *next;
  GHashTable *spellings; /* each name or word met so far, examined once */
  KlArena *arena;
  KlDiagnostics *diagnostics; /* may be NULL */
  bool ended_in_comment;
  bool has_flat_comments; /* nesting them has left one open */
};

static inline bool kl_st_is_standard(const KlStLexer *lexer) {
  return lexer->dialect->language->dialect == KL_DIALECT_IEC;
}

KlStToken kl_st_lexer_next(KlStLexer *lexer);
/* Reports the text from `start` to the lexer's position. */
void kl_st_lexer_complain(const KlStLexer *lexer, const char *start, const char *code,
                          const char *format, ...) G_GNUC_PRINTF(4, 5);
/* How the dialect writes a reserved word or a symbol. */
const char *kl_st_spell(const KlStDialect *dialect, KlStTokenKind kind);
/* Documents turn a minus into other dashes. */
bool kl_st_is_dash(gunichar character);
