#include "engine/lang/st/parser.h"

#include "engine/lang/operand-count.h"

#include <glib/gi18n-lib.h>

/* The words that may end a list of statements; the first is the one that closes its construct. */
#define CLOSERS(...) ((const KlStTokenKind[]){ __VA_ARGS__, KL_ST_END_OF_FILE })

static KlStatement *parse_list(KlStParser *parser, const KlStTokenKind *closers);

static bool at_closer(const KlStParser *parser) {
  return parser->token.kind >= KL_ST_ELSE_IF || kl_st_at(parser, KL_ST_END_OF_FILE);
}

/* "Idle:" or "State.Idle,". */
static bool at_named_label(const KlStParser *parser) {
  if (!kl_st_at(parser, KL_ST_NAME) || !kl_st_is_standard(&parser->lexer))
    return false;
  KlStToken ahead[3];
  kl_st_peek_many(parser, ahead, G_N_ELEMENTS(ahead));
  KlStTokenKind mark = ahead[ahead[0].kind == KL_ST_DOT ? 2 : 0].kind;
  return mark == KL_ST_COLON || mark == KL_ST_COMMA || mark == KL_ST_RANGE;
}

static bool at_label(const KlStParser *parser) {
  return kl_st_at(parser, KL_ST_LITERAL) || kl_st_at_operator(parser, KL_OPERATOR_SUBTRACT) ||
         (kl_st_at_operator(parser, KL_OPERATOR_ADD) && kl_st_is_standard(&parser->lexer)) ||
         at_named_label(parser);
}

bool kl_st_at_statement_word(const KlStParser *parser) {
  KlStTokenKind kind = parser->token.kind;
  return kind == KL_ST_IF || kind == KL_ST_FOR || kind == KL_ST_WHILE || kind == KL_ST_REPEAT ||
         kind == KL_ST_CASE || kind == KL_ST_EXIT || kind == KL_ST_RETURN;
}

static bool at_assignment(const KlStParser *parser) {
  return kl_st_at(parser, KL_ST_NAME) && kl_st_peek(parser).kind == KL_ST_ASSIGN;
}

/* After a mistake, skips past `wanted`, or up to what starts or ends statements. */
static void recover(KlStParser *parser, KlStTokenKind wanted) {
  while (!at_closer(parser) && !kl_st_at_statement_word(parser) &&
         !(parser->token.starts_line && at_assignment(parser))) {
    KlStTokenKind kind = kl_st_take(parser).kind;
    if (kind == wanted || kind == KL_ST_SEMICOLON)
      break;
  }
  parser->is_confused = false;
}

/* The word that ends a heading. */
static void finish_heading(KlStParser *parser, KlStatement *statement, KlStTokenKind word) {
  if (kl_st_at(parser, KL_ST_ASSIGN))
    kl_st_error(parser, parser->token.origin, "syntax",
                _("“:=” assigns; a comparison is written “=”"));
  bool is_there = kl_st_expect(parser, word);
  statement->origin = kl_origin_join(statement->origin, parser->previous);
  if (!is_there)
    recover(parser, word);
  parser->is_confused = false;
}

/* "END IF", but not the "END" of a body that lacks its semicolon. */
static bool at_split_closer(const KlStParser *parser) {
  if (!kl_st_at(parser, KL_ST_END))
    return false;
  KlStParser ahead = *parser;
  ahead.token = kl_st_peek(parser);
  return kl_st_at_statement_word(&ahead) && !ahead.token.starts_line;
}

/* Returns whether it has reported that the word is missing. */
static bool finish_construct(KlStParser *parser, const KlStatement *statement, KlStTokenKind word) {
  const char *spelling = kl_st_spell(parser->lexer.dialect, word);
  if (at_split_closer(parser)) {
    KlOrigin first = kl_st_take(parser).origin;
    kl_diagnostics_error(parser->diagnostics, kl_origin_join(first, kl_st_take(parser).origin),
                         "foreign-syntax", _("this is written “%s”"), spelling);
    return false;
  }
  return !kl_st_accept(parser, word) && kl_st_error(parser, statement->origin, "syntax",
                                                    _("this is never closed with “%s”"), spelling);
}

static KlStatement *start(KlStParser *parser, KlStatementKind kind) {
  return kl_statement_new(parser->tree, kind, kl_st_take(parser).origin);
}

static KlStatement *parse_if(KlStParser *parser) {
  KlStatement *first = NULL, *last = NULL;
  do {
    KlStatement *arm = start(parser, KL_STATEMENT_IF);
    *(last != NULL ? &last->branch.else_if : &first) = arm;
    last = arm;
    arm->branch.condition = kl_st_parse_expression(parser);
    finish_heading(parser, arm, KL_ST_THEN);
    arm->branch.body = parse_list(parser, CLOSERS(KL_ST_END_IF, KL_ST_ELSE_IF, KL_ST_ELSE));
  } while (kl_st_at(parser, KL_ST_ELSE_IF));
  bool has_else = kl_st_accept(parser, KL_ST_ELSE);
  bool is_else_if = has_else && kl_st_at(parser, KL_ST_IF) && !parser->token.starts_line;
  KlOrigin inner = parser->token.origin;
  if (has_else)
    last->branch.otherwise = parse_list(parser, CLOSERS(KL_ST_END_IF));
  if (finish_construct(parser, first, KL_ST_END_IF) && is_else_if)
    kl_diagnostics_note_at(
        parser->diagnostics, inner,
        kl_st_is_standard(&parser->lexer)
            ? _("“ELSE IF” opens another IF; a further branch is written “ELSIF”")
            : _("“ELSE IF” opens another IF; a further branch is written “ELSEIF”"));
  return first;
}

static KlExpr *parse_after(KlStParser *parser, KlStTokenKind word) {
  return kl_st_expect(parser, word) ? kl_st_parse_expression(parser)
                                    : kl_expr_new_error(parser->tree, parser->token.origin);
}

static KlStatement *parse_for(KlStParser *parser) {
  KlStatement *statement = start(parser, KL_STATEMENT_FOR);
  bool has_counter = kl_st_at(parser, KL_ST_NAME);
  if (!has_counter)
    kl_st_expected(parser, _("the loop’s variable"));
  statement->count.counter = has_counter ? kl_st_parse_named(parser)
                                         : kl_expr_new_error(parser->tree, parser->token.origin);
  statement->count.first = parse_after(parser, KL_ST_ASSIGN);
  statement->count.last = parse_after(parser, KL_ST_TO);
  if (kl_st_accept(parser, KL_ST_BY))
    statement->count.step = kl_st_parse_expression(parser);
  finish_heading(parser, statement, KL_ST_DO);
  statement->count.body = parse_list(parser, CLOSERS(KL_ST_END_FOR));
  finish_construct(parser, statement, KL_ST_END_FOR);
  return statement;
}

static KlStatement *parse_while(KlStParser *parser) {
  KlStatement *statement = start(parser, KL_STATEMENT_WHILE);
  statement->branch.condition = kl_st_parse_expression(parser);
  finish_heading(parser, statement, KL_ST_DO);
  statement->branch.body = parse_list(parser, CLOSERS(KL_ST_END_WHILE));
  finish_construct(parser, statement, KL_ST_END_WHILE);
  return statement;
}

static KlStatement *parse_repeat(KlStParser *parser) {
  KlStatement *statement = start(parser, KL_STATEMENT_REPEAT);
  statement->branch.body = parse_list(parser, CLOSERS(KL_ST_END_REPEAT, KL_ST_UNTIL));
  statement->branch.condition = parse_after(parser, KL_ST_UNTIL);
  kl_st_accept(parser, KL_ST_SEMICOLON);
  finish_construct(parser, statement, KL_ST_END_REPEAT);
  return statement;
}

/* NULL after a mistake. */
static KlCaseLabel *parse_label(KlStParser *parser) {
  KlCaseLabel *label = KL_ARENA_NEW(parser->tree->arena, KlCaseLabel, 1);
  KlOrigin first = parser->token.origin;
  if (kl_st_is_standard(&parser->lexer)) {
    label->written_low = kl_st_parse_expression(parser);
    label->written_high = kl_st_accept(parser, KL_ST_RANGE) ? kl_st_parse_expression(parser) : NULL;
    label->origin = kl_origin_join(first, parser->previous);
    return label;
  }
  if (!kl_st_parse_integer(parser, &label->low))
    return NULL;
  label->high = label->low;
  bool is_range = kl_st_accept(parser, KL_ST_RANGE);
  if (is_range && !kl_st_parse_integer(parser, &label->high))
    return NULL;
  label->origin = kl_origin_join(first, parser->previous);
  if (!is_range || label->low < label->high)
    return label;
  kl_diagnostics_error(parser->diagnostics, label->origin, "bad-range",
                       _("a range must start below its end"));
  return NULL;
}

static KlCaseArm *parse_arm(KlStParser *parser) {
  KlCaseArm *arm = KL_ARENA_NEW(parser->tree->arena, KlCaseArm, 1);
  KlCaseLabel **end = &arm->labels;
  do {
    *end = parse_label(parser);
    end = *end != NULL ? &(*end)->next : end;
  } while (kl_st_accept(parser, KL_ST_COMMA));
  if (!kl_st_expect(parser, KL_ST_COLON))
    recover(parser, KL_ST_COLON);
  arm->body = parse_list(parser, CLOSERS(KL_ST_END_CASE, KL_ST_ELSE, KL_ST_LITERAL));
  return arm;
}

static KlStatement *parse_case(KlStParser *parser) {
  KlStatement *statement = start(parser, KL_STATEMENT_CASE);
  statement->choice.selector = kl_st_parse_expression(parser);
  finish_heading(parser, statement, KL_ST_OF);
  KlCaseArm **end = &statement->choice.arms;
  do {
    *end = parse_arm(parser);
    end = &(*end)->next;
  } while (at_label(parser));
  if (kl_st_accept(parser, KL_ST_ELSE))
    statement->choice.otherwise = parse_list(parser, CLOSERS(KL_ST_END_CASE));
  finish_construct(parser, statement, KL_ST_END_CASE);
  return statement;
}

static void report_broken_literal(KlStParser *parser) {
  const char *mark = parser->lexer.text + parser->token.origin.offset;
  bool is_among_digits = g_ascii_isdigit(mark[-1]) && g_ascii_isdigit(mark[1]);
  if (!is_among_digits || (*mark != ',' && kl_st_is_standard(&parser->lexer)))
    kl_st_expect(parser, KL_ST_SEMICOLON);
  else
    kl_st_error(parser, parser->token.origin, "syntax",
                *mark == ','
                    ? _("a fraction is written with a point, not a comma")
                    : _("a DATETIME stands between apostrophes, as in '2009-09-01-09:00:00'"));
}

static KlStatement *parse_assignment(KlStParser *parser, KlExpr *target) {
  if (kl_st_take(parser).kind != KL_ST_ASSIGN)
    kl_diagnostics_error(parser->diagnostics, parser->previous, "foreign-syntax",
                         _("“=” compares; an assignment is written “:=”"));
  KlExpr *value = kl_st_parse_expression(parser);
  /* The rest of "1,5" or of a bare date would leave a value that only misleads. */
  if (kl_st_at(parser, KL_ST_COMMA) || kl_st_at(parser, KL_ST_COLON)) {
    report_broken_literal(parser);
    value = kl_expr_new_error(parser->tree, value->origin);
  }
  KlStatement *statement = kl_statement_new(parser->tree, KL_STATEMENT_ASSIGN,
                                            kl_origin_join(target->origin, parser->previous));
  statement->assign.target = target;
  statement->assign.value = value;
  return statement;
}

/* An assignment or a call; NULL after a mistake. */
static KlStatement *parse_simple(KlStParser *parser) {
  KlExpr *expr = kl_st_parse_named(parser);
  if (expr->kind == KL_EXPR_ERROR)
    return NULL;
  if (kl_st_at(parser, KL_ST_ASSIGN) || kl_st_at_operator(parser, KL_OPERATOR_EQUAL))
    return parse_assignment(parser, expr);
  if (expr->kind != KL_EXPR_CALL && kl_st_is_standard(&parser->lexer)) {
    if (expr->kind == KL_EXPR_NAME && g_str_equal(expr->name->key, "continue"))
      return kl_statement_new(parser->tree, KL_STATEMENT_CONTINUE, expr->origin);
    kl_st_expected(parser, _("“:=”, or the brackets of a call"));
    return NULL;
  }
  if (expr->kind == KL_EXPR_NAME &&
      (expr->member != NULL || !(kl_st_at(parser, KL_ST_SEMICOLON) || at_closer(parser)))) {
    if (kl_st_at(parser, KL_ST_COLON) && parser->awaited[KL_ST_END_CASE] > 0)
      kl_st_error(parser, expr->origin, "syntax", _("a label is a whole number, not a name"));
    else if (kl_st_at(parser, KL_ST_OPERATOR))
      kl_st_error(parser, expr->origin, "syntax", _("only a variable can stand before “:=”"));
    else
      kl_st_expect(parser, KL_ST_ASSIGN);
    return NULL;
  }
  KlStatement *statement = kl_statement_new(parser->tree, KL_STATEMENT_CALL, expr->origin);
  statement->call.call =
      expr->kind == KL_EXPR_CALL
          ? expr
          : kl_expr_new_call(parser->tree, *expr->name, (KlExprList){ 0 }, expr->origin);
  return statement;
}

static KlStatement *parse_statement(KlStParser *parser) {
  switch (parser->token.kind) {
  case KL_ST_NAME:
    return parse_simple(parser);
  case KL_ST_IF:
    return parse_if(parser);
  case KL_ST_FOR:
    return parse_for(parser);
  case KL_ST_WHILE:
    return parse_while(parser);
  case KL_ST_REPEAT:
    return parse_repeat(parser);
  case KL_ST_CASE:
    return parse_case(parser);
  case KL_ST_EXIT:
    return start(parser, KL_STATEMENT_BREAK);
  case KL_ST_RETURN:
    return start(parser, KL_STATEMENT_RETURN);
  case KL_ST_SEMICOLON:
    return NULL;
  default:
    kl_st_error(parser, parser->token.origin, "syntax",
                at_closer(parser) ? _("“%.*s” has nothing to close here")
                                  : _("a statement cannot start with “%.*s”"),
                (int)parser->token.origin.length, parser->lexer.text + parser->token.origin.offset);
    kl_st_take(parser);
    return NULL;
  }
}

/* Labels end only the list that is their own CASE's. A word that an outer construct awaits ends the
 * list too, which shows that an inner one is not closed. */
static bool ends_list(const KlStParser *parser, const KlStTokenKind *closers) {
  if (at_closer(parser))
    return parser->awaited[parser->token.kind] > 0 || kl_st_at(parser, KL_ST_END_OF_FILE);
  while (*closers != KL_ST_END_OF_FILE && *closers != KL_ST_LITERAL)
    closers++;
  return *closers == KL_ST_LITERAL && at_label(parser);
}

/* They are declared all the same, so that their uses raise no more errors. */
static bool parse_late_variables(KlStParser *parser) {
  if (kl_st_is_standard(&parser->lexer) || !kl_st_at_word(parser, "var") ||
      kl_st_peek(parser).kind != KL_ST_NAME)
    return false;
  kl_diagnostics_error(parser->diagnostics, kl_st_take(parser).origin, "syntax",
                       _("variables are declared before “BEGIN”; move this there"));
  kl_st_parse_variables(parser, KL_STORAGE_LOCAL, parser->unit);
  return true;
}

static void count_awaited(KlStParser *parser, const KlStTokenKind *closers, int change) {
  for (; *closers != KL_ST_END_OF_FILE; closers++)
    parser->awaited[*closers] += change;
}

static KlStatement *parse_list(KlStParser *parser, const KlStTokenKind *closers) {
  KlStatement *first = NULL, **end = &first;
  if (!kl_st_nest(parser))
    return NULL;
  count_awaited(parser, closers, 1);
  while (!ends_list(parser, closers)) {
    if (parse_late_variables(parser))
      continue;
    /* CODESYS needs no semicolon after END_IF and its like. */
    bool is_closed = kl_st_is_standard(&parser->lexer) && kl_st_at_statement_word(parser) &&
                     parser->token.kind < KL_ST_EXIT;
    *end = parse_statement(parser);
    end = *end != NULL ? &(*end)->next : end;
    /* The last statement before a closing word needs no semicolon. */
    if (parser->is_confused ||
        (!is_closed && !at_closer(parser) && !kl_st_expect(parser, KL_ST_SEMICOLON)))
      recover(parser, KL_ST_SEMICOLON);
  }
  count_awaited(parser, closers, -1);
  parser->depth--;
  return first;
}

KlStatement *kl_st_parse_statements(KlStParser *parser, KlStTokenKind closer) {
  KlStatement *list = parse_list(parser, CLOSERS(closer));
  /* Checking millions of statements would only delay the refusal. */
  return parser->operand_count <= KL_MAX_OPERANDS ? list : NULL;
}
