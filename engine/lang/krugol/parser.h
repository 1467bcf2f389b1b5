/* What the parts of the КРУГОЛ parser share. After a mistake the parser is "confused": it reports
 * nothing more until it finds its footing at the start of a statement or declaration. */
#pragma once

#include "engine/lang/krugol/survey.h"
#include "engine/lang/tree-build.h"

typedef struct {
  KlTree *tree;
  KlDiagnostics *diagnostics;
  KlLexer lexer;
  KlToken token;     /* the next to be taken */
  KlOrigin previous; /* of the last that was */
  KlUnit *unit;
  KlSurvey *survey;
  GHashTable *locals;               /* keys of the variables that the unit has declared so far */
  uint32_t indent, previous_indent; /* in bytes, of the lines that those two tokens are on */
  KlOrigin misaligned_brace; /* the unit's first "{" whose "}" is further left than its line */
  int block_depth, expression_depth;
  int missing_braces; /* opening ones that were reported, whose closing ones may yet come */
  uint32_t operand_count;
  bool is_confused;
  bool has_given_up; /* on the rest of the file */
} KlParser;

/* parser.c */
KlParser kl_parser_start(KlSource *source, KlSurvey *survey, GHashTable *locals,
                         KlDiagnostics *diagnostics);
KlToken kl_parser_take(KlParser *parser);
bool kl_parser_at(const KlParser *parser, KlTokenKind kind);
bool kl_parser_at_equals(const KlParser *parser);
bool kl_parser_accept(KlParser *parser, KlTokenKind kind);
/* `wanted` is a translated phrase that follows "expected". */
bool kl_parser_expect(KlParser *parser, KlTokenKind kind, const char *wanted);
/* Returns whether it reported, and so whether a note may follow. */
bool kl_parser_expected(KlParser *parser, const char *wanted);
bool kl_parser_error(KlParser *parser, KlOrigin origin, const char *code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* Skips the rest of the file. */
void kl_parser_give_up(KlParser *parser);
/* Counts one more level in `*depth`; past the limit it gives up and returns false. */
bool kl_parser_nest(KlParser *parser, int *depth);
KlLexer kl_parser_look_ahead(const KlParser *parser);
/* The token after the next. */
KlToken kl_parser_peek(const KlParser *parser);
KlName kl_parser_take_name(KlParser *parser);
/* Whether the token starts a unit or a global section, or ends the file. */
bool kl_token_is_file_level(KlTokenKind kind);
bool kl_parser_at_file_level(const KlParser *parser);
/* If the token is a misspelling of a keyword, notes that on the last diagnostic. */
void kl_parser_suggest_keyword(KlParser *parser, const char *text);

/* mistakes.c. To mend is to report the token and then read it as what was meant. */
/* Returns whether the token was a misspelling of one of the keywords from `first` to `last`. */
bool kl_parser_mend_keyword(KlParser *parser, KlTokenKind first, KlTokenKind last);
/* "И" and "ИЛИ" between operands. */
void kl_parser_mend_binary_word(KlParser *parser, bool statement_may_follow);
void kl_parser_mend_unary_word(KlParser *parser);
/* A note for a token that is out of place, or NULL. */
const char *kl_parser_explain_token(const KlParser *parser);
/* At a name in an assigned value: after "пл1 =", a line "пл2 = 1" was hardly meant as the value. */
void kl_parser_warn_if_line_runs_on(KlParser *parser);

/* parse-expression.c */
KlExpr *kl_parse_expression(KlParser *parser);
/* The right side of an assignment, which another statement may follow with no separator. */
KlExpr *kl_parse_assigned_value(KlParser *parser);
/* A name, or a name and its attribute. */
KlExpr *kl_parse_reference(KlParser *parser);
/* Takes the arguments of `name` if `has_arguments`. */
KlExpr *kl_parse_call(KlParser *parser, KlName name, bool has_arguments);
/* Items between brackets, any of which may be left empty. */
KlExprList kl_parse_list(KlParser *parser, KlExpr *(*parse_item)(KlParser *));
/* With `ahead` just past a "(": whether "a, b.c) =" follows. If so, `ahead` is past the "=". */
bool kl_result_list_follows(KlLexer *ahead);
bool kl_parser_is_variable(const KlParser *parser, const char *key);

/* parse-statement.c: the statements of a unit, up to its "Конец". */
KlStatement *kl_parse_body(KlParser *parser);

/* parse-declaration.c */
void kl_parse_file(KlParser *parser);
bool kl_parser_at_section(const KlParser *parser);
void kl_parse_section(KlParser *parser);
/* At a type: "Тип имя = значение, имя". */
void kl_parse_declaration(KlParser *parser, KlStorage storage);
