/* What the dialects of structured text share: expressions, statements and lists of variables.
 * After a mistake the parser is "confused": it reports nothing more until it finds its footing at
 * the start of a statement or declaration. */
#pragma once

#include "engine/lang/st/lexer.h"
#include "engine/lang/tree-build.h"

struct KlStParser {
  KlTree *tree;
  KlUnit *unit; /* whose statements are being read */
  KlDiagnostics *diagnostics;
  KlStLexer lexer;
  KlStToken token;   /* the next to be taken */
  KlOrigin previous; /* of the last that was */
  int depth;
  int awaited[KL_ST_TOKEN_COUNT]; /* how many of the open constructs each word could close */
  uint32_t operand_count;
  bool is_confused;
  bool has_given_up; /* on the rest of the file */
};

/* parser.c */
void kl_st_parser_init(KlStParser *parser, const KlStDialect *dialect, KlSource *source,
                       KlTree *tree, KlDiagnostics *diagnostics);
void kl_st_parser_clear(KlStParser *parser);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KlStParser, kl_st_parser_clear)

KlStToken kl_st_take(KlStParser *parser);
/* The token after the next. */
KlStToken kl_st_peek(const KlStParser *parser);
void kl_st_peek_many(const KlStParser *parser, KlStToken *tokens, size_t count);
bool kl_st_at(const KlStParser *parser, KlStTokenKind kind);
bool kl_st_at_operator(const KlStParser *parser, KlOperator op);
/* For words that are reserved only in some places. */
bool kl_st_at_word(const KlStParser *parser, const char *key);
bool kl_st_accept(KlStParser *parser, KlStTokenKind kind);
bool kl_st_expect(KlStParser *parser, KlStTokenKind kind);
/* `wanted` is a translated phrase that follows "expected". These two return whether they reported,
 * and so whether a note may follow. */
bool kl_st_expected(KlStParser *parser, const char *wanted);
bool kl_st_error(KlStParser *parser, KlOrigin origin, const char *code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* Counts one more level of `depth`; past the limit it gives up and returns false. */
bool kl_st_nest(KlStParser *parser);
KlName kl_st_take_name(KlStParser *parser);
/* The same, in the tree's arena. */
KlName *kl_st_keep_name(KlStParser *parser);

/* parse-expression.c */
KlExpr *kl_st_parse_expression(KlStParser *parser);
/* At a name: a variable, its attribute, or a call. */
KlExpr *kl_st_parse_named(KlStParser *parser);
/* A whole number, perhaps with a sign. */
bool kl_st_parse_integer(KlStParser *parser, int64_t *integer);

/* parse-statement.c */
bool kl_st_at_statement_word(const KlStParser *parser);
/* Up to `closer`, which it leaves. */
KlStatement *kl_st_parse_statements(KlStParser *parser, KlStTokenKind closer);

/* parse-declaration.c: "a, b : TYPE := value;" and so on, through END_VAR. */
void kl_st_parse_variables(KlStParser *parser, KlStorage storage, KlUnit *unit);
