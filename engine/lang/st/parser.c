/* Taking tokens and reporting what was expected instead. */
#include "engine/lang/st/parser.h"

#include "engine/base/limits.h"
#include "engine/lang/operand-count.h"

#include <glib/gi18n-lib.h>

void kl_st_parser_init(KlStParser *parser, const KlStDialect *dialect, KlSource *source,
                       KlTree *tree, KlDiagnostics *diagnostics) {
  const char *text = kl_source_get_text(source);
  *parser = (KlStParser){ .tree = tree,
                          .diagnostics = diagnostics,
                          .lexer = { .dialect = dialect,
                                     .source = source,
                                     .text = text,
                                     .next = text,
                                     .spellings = g_hash_table_new(g_str_hash, g_str_equal),
                                     .arena = tree->arena,
                                     .diagnostics = diagnostics },
                          .token.origin.source = source };
  kl_st_take(parser);
}

void kl_st_parser_clear(KlStParser *parser) { g_hash_table_unref(parser->lexer.spellings); }

static void give_up(KlStParser *parser) {
  parser->has_given_up = true;
  parser->lexer.next = parser->lexer.text + kl_source_get_length(parser->lexer.source);
  parser->token = kl_st_lexer_next(&parser->lexer);
}

KlStToken kl_st_take(KlStParser *parser) {
  KlStToken taken = parser->token;
  /* Brackets count too, since a call costs as much as three names. */
  bool is_operand = taken.kind == KL_ST_NAME || taken.kind == KL_ST_LITERAL ||
                    taken.kind == KL_ST_OPEN_PAREN || taken.kind == KL_ST_CLOSE_PAREN;
  parser->previous = taken.origin;
  parser->token = kl_st_lexer_next(&parser->lexer);
  if (kl_diagnostics_count(parser->diagnostics, KL_SEVERITY_ERROR) > KL_MAX_DIAGNOSTICS ||
      (is_operand && !kl_count_operand(&parser->operand_count, taken.origin, parser->diagnostics)))
    give_up(parser);
  return taken;
}

void kl_st_peek_many(const KlStParser *parser, KlStToken *tokens, size_t count) {
  KlStLexer ahead = parser->lexer;
  ahead.diagnostics = NULL;
  for (size_t i = 0; i < count; i++)
    tokens[i] = kl_st_lexer_next(&ahead);
}

KlStToken kl_st_peek(const KlStParser *parser) {
  KlStToken token;
  kl_st_peek_many(parser, &token, 1);
  return token;
}

bool kl_st_at(const KlStParser *parser, KlStTokenKind kind) { return parser->token.kind == kind; }

bool kl_st_at_operator(const KlStParser *parser, KlOperator op) {
  return kl_st_at(parser, KL_ST_OPERATOR) && parser->token.op == op;
}

bool kl_st_at_word(const KlStParser *parser, const char *key) {
  return kl_st_at(parser, KL_ST_NAME) && g_str_equal(parser->token.key, key);
}

bool kl_st_accept(KlStParser *parser, KlStTokenKind kind) {
  bool is_there = kl_st_at(parser, kind);
  if (is_there)
    kl_st_take(parser);
  return is_there;
}

bool kl_st_expect(KlStParser *parser, KlStTokenKind kind) {
  if (kl_st_accept(parser, kind))
    return true;
  g_autofree char *quoted = g_strdup_printf(_("“%s”"), kl_st_spell(parser->lexer.dialect, kind));
  kl_st_expected(parser, quoted);
  return false;
}

bool kl_st_error(KlStParser *parser, KlOrigin origin, const char *code, const char *format, ...) {
  bool is_explained = parser->is_confused || parser->has_given_up ||
                      parser->lexer.ended_in_comment || kl_st_at(parser, KL_ST_INVALID);
  parser->is_confused = true;
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = is_explained ? NULL : g_strdup_vprintf(format, arguments);
  va_end(arguments);
  if (!is_explained)
    kl_diagnostics_error(parser->diagnostics, origin, code, "%s", message);
  return !is_explained;
}

bool kl_st_expected(KlStParser *parser, const char *wanted) {
  KlOrigin found = parser->token.origin, last = parser->previous;
  /* What is missing belongs at the end of the line before. */
  if ((parser->token.starts_line && last.length > 0) || kl_st_at(parser, KL_ST_END_OF_FILE))
    return kl_st_error(parser, (KlOrigin){ last.source, last.offset + last.length, 0 }, "syntax",
                       _("expected %s"), wanted);
  return kl_st_error(parser, found, "syntax", _("expected %s, not “%.*s”"), wanted,
                     (int)found.length, parser->lexer.text + found.offset);
}

bool kl_st_nest(KlStParser *parser) {
  if (parser->depth < KL_MAX_NESTING) {
    parser->depth++;
    return true;
  }
  parser->is_confused = false;
  kl_st_error(parser, parser->token.origin, "limit",
              _("nesting is deeper than the limit of %d levels"), KL_MAX_NESTING);
  give_up(parser);
  return false;
}

KlName kl_st_take_name(KlStParser *parser) {
  KlStToken token = kl_st_take(parser);
  return (KlName){ .text = token.text, .key = token.key, .origin = token.origin };
}

KlName *kl_st_keep_name(KlStParser *parser) {
  KlName *name = KL_ARENA_NEW(parser->tree->arena, KlName, 1);
  *name = kl_st_take_name(parser);
  return name;
}
