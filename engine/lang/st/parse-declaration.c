#include "engine/base/name.h"
#include "engine/lang/st/parser.h"

#include <glib/gi18n-lib.h>

static KlType parse_type(KlStParser *parser) {
  const KlStDialect *dialect = parser->lexer.dialect;
  if (!kl_st_at(parser, KL_ST_NAME)) {
    kl_st_expected(parser, _("a type"));
    return KL_TYPE_NONE;
  }
  KlName name = kl_st_take_name(parser);
  KlType type = dialect->find_type(name.key);
  if (type != KL_TYPE_NONE)
    return type;
  kl_diagnostics_error(parser->diagnostics, name.origin, "unknown-type", _("“%s” is not a type"),
                       name.text);
  g_autoptr(GString) known = g_string_new(NULL);
  for (const char *const *word = dialect->language->keywords; *word != NULL; word++) {
    g_autofree char *key = kl_name_key(*word, -1);
    if (dialect->find_type(key) != KL_TYPE_NONE)
      g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", *word);
  }
  kl_diagnostics_note(parser->diagnostics, _("the types are %s"), known->str);
  return KL_TYPE_NONE;
}

static void parse_declaration(KlStParser *parser, KlStorage storage, KlUnit *unit) {
  GPtrArray *variables = parser->tree->variables;
  guint first = variables->len;
  do {
    if (!kl_st_at(parser, KL_ST_NAME)) {
      if (parser->token.text != NULL)
        kl_st_error(parser, parser->token.origin, "syntax",
                    _("“%s” is a word of the language, so it cannot name a variable"),
                    parser->token.text);
      else
        kl_st_expected(parser, _("the name of a variable"));
      return;
    }
    kl_tree_add_variable(parser->tree, kl_st_take_name(parser), KL_TYPE_NONE, storage, unit);
  } while (kl_st_accept(parser, KL_ST_COMMA));
  KlType type = kl_st_expect(parser, KL_ST_COLON) ? parse_type(parser) : KL_TYPE_NONE;
  KlExpr *initial = kl_st_accept(parser, KL_ST_ASSIGN) ? kl_st_parse_expression(parser) : NULL;
  for (guint i = first; i < variables->len; i++) {
    KlVariable *variable = variables->pdata[i];
    variable->type = type;
    variable->initial = initial;
  }
}

/* "VAR_OUTPUT q", where "END_VAR" is forgotten. */
static bool at_next_section(const KlStParser *parser) {
  bool is_word = kl_st_at_word(parser, "var") || kl_st_at_word(parser, "var_input") ||
                 kl_st_at_word(parser, "var_output") || kl_st_at_word(parser, "var_global");
  return is_word && kl_st_peek(parser).kind == KL_ST_NAME;
}

static bool at_end(const KlStParser *parser) {
  return at_next_section(parser) || kl_st_at_word(parser, "end_var") ||
         kl_st_at(parser, KL_ST_BEGIN) || kl_st_at(parser, KL_ST_END_OF_FILE);
}

void kl_st_parse_variables(KlStParser *parser, KlStorage storage, KlUnit *unit) {
  while (!at_end(parser)) {
    parse_declaration(parser, storage, unit);
    if (!parser->is_confused && (at_end(parser) || kl_st_expect(parser, KL_ST_SEMICOLON)))
      continue;
    bool lacks_only_semicolon = parser->token.starts_line && kl_st_at(parser, KL_ST_NAME);
    while (!lacks_only_semicolon && !at_end(parser) && kl_st_take(parser).kind != KL_ST_SEMICOLON)
      continue;
    parser->is_confused = false;
  }
  if (kl_st_at_word(parser, "end_var"))
    kl_st_take(parser);
  else
    kl_st_expected(parser, _("“END_VAR”"));
  kl_st_accept(parser, KL_ST_SEMICOLON);
}
