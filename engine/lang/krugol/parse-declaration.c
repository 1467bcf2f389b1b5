/* Units and the sections that declare variables. */
#include "engine/base/limits.h"
#include "engine/lang/krugol/krugol.h"
#include "engine/lang/krugol/parser.h"
#include "engine/lang/operand-count.h"

#include <glib/gi18n-lib.h>

static bool expect_new_name(KlParser *parser) {
  const KlToken *token = &parser->token;
  if (token->kind == KL_TOKEN_NAME)
    return true;
  if (token->kind >= KL_TOKEN_TYPE && !token->starts_line) {
    kl_parser_error(parser, token->origin, "syntax", _("“%s” is a keyword, so it cannot be a name"),
                    token->word->text);
    if (token->kind != KL_TOKEN_END && token->kind != KL_TOKEN_BEGIN)
      kl_parser_take(parser);
  } else {
    kl_parser_expected(parser, _("a name"));
  }
  return false;
}

static KlVariable *declare(KlParser *parser, KlType type, KlStorage storage) {
  KlUnit *owner = storage >= KL_STORAGE_INPUT ? parser->unit : NULL;
  KlVariable *variable =
      kl_tree_add_variable(parser->tree, kl_parser_take_name(parser), type, storage, owner);
  if (owner != NULL)
    g_hash_table_add(parser->locals, (gpointer)variable->name.key);
  if (owner != NULL && storage == KL_STORAGE_INPUT && owner->inputs->len > KL_MAX_ARGUMENTS) {
    kl_parser_error(parser, variable->name.origin, "limit",
                    _("this list is longer than the limit of %d items"), KL_MAX_ARGUMENTS);
    kl_parser_give_up(parser);
  }
  return variable;
}

/* "счет : Цел16", whose type is a comment; "счет Цел16"; or the "б" of "Цел16 а б". */
static bool at_name_with_no_type(const KlParser *parser) {
  KlToken second = kl_parser_peek(parser);
  return kl_parser_at(parser, KL_TOKEN_NAME) &&
         (second.kind != KL_TOKEN_NAME || second.starts_line);
}

static void parse_name_with_no_type(KlParser *parser, KlStorage storage) {
  kl_diagnostics_error(parser->diagnostics, parser->token.origin, "syntax",
                       _("“%s” needs a type before it, as in “Цел16 счетчик”"),
                       parser->token.word->text);
  KlVariable *variable = declare(parser, KL_TYPE_NONE, storage);
  variable->initial = kl_expr_new_error(parser->tree, variable->name.origin);
  if (kl_parser_at(parser, KL_TOKEN_TYPE) && !parser->token.starts_line) {
    KlToken second = kl_parser_peek(parser);
    if (second.kind != KL_TOKEN_NAME || second.starts_line)
      kl_parser_take(parser);
  }
  parser->is_confused = !parser->token.starts_line;
}

/* After an unknown type the names are still declared, with no type, so that their uses are not
 * reported too. */
void kl_parse_declaration(KlParser *parser, KlStorage storage) {
  const KlToken type = kl_parser_take(parser);
  if (type.kind == KL_TOKEN_NAME) {
    kl_diagnostics_error(parser->diagnostics, type.origin, "unknown-type", _("“%s” is not a type"),
                         type.word->text);
    kl_diagnostics_note(parser->diagnostics,
                        _("the types are Лог, Цел8, Цел16, Цел32, Вещ32, Вещ64 and Строка"));
    kl_parser_suggest_keyword(parser, type.word->text);
  }
  do {
    if (!expect_new_name(parser))
      return;
    KlVariable *variable = declare(parser, type.word->type, storage);
    if (kl_parser_at_equals(parser)) {
      kl_parser_take(parser);
      variable->initial = kl_parse_expression(parser);
    }
  } while (kl_parser_accept(parser, KL_TOKEN_COMMA));
}

bool kl_parser_at_section(const KlParser *parser) {
  return kl_parser_at(parser, KL_TOKEN_INPUTS) || kl_parser_at(parser, KL_TOKEN_OUTPUTS) ||
         kl_parser_at(parser, KL_TOKEN_LOCALS);
}

static KlStorage take_section_heading(KlParser *parser) {
  KlToken heading = kl_parser_take(parser);
  if (heading.kind == KL_TOKEN_GLOBALS || heading.kind == KL_TOKEN_CONSTANTS)
    return heading.kind == KL_TOKEN_GLOBALS ? KL_STORAGE_GLOBAL : KL_STORAGE_CONSTANT;
  if (parser->unit == NULL) {
    kl_diagnostics_error(parser->diagnostics, heading.origin, "syntax",
                         _("outside a unit, variables are declared in “Глобальные_Переменные”"));
    return KL_STORAGE_GLOBAL;
  }
  if (heading.kind == KL_TOKEN_LOCALS)
    return KL_STORAGE_LOCAL;
  if (parser->unit->kind != KL_UNIT_FUNCTION)
    kl_diagnostics_error(parser->diagnostics, heading.origin, "syntax",
                         _("only a “Функция” has inputs and outputs"));
  return heading.kind == KL_TOKEN_INPUTS ? KL_STORAGE_INPUT : KL_STORAGE_OUTPUT;
}

/* Whether a section that lacks its "Конец" has plainly ended. */
static bool is_past_section(const KlParser *parser) {
  if (kl_parser_at(parser, KL_TOKEN_NAME)) {
    KlTokenKind second = kl_parser_peek(parser).kind;
    return parser->unit != NULL && parser->token.starts_line &&
           (second == KL_TOKEN_OPERATOR || second == KL_TOKEN_OPEN_PAREN || second == KL_TOKEN_DOT);
  }
  return kl_parser_at_file_level(parser) || parser->token.kind > KL_TOKEN_TYPE;
}

void kl_parse_section(KlParser *parser) {
  KlStorage storage = take_section_heading(parser);
  parser->is_confused = false;
  kl_parser_expect(parser, KL_TOKEN_BEGIN, _("“Начало”"));
  while (!kl_parser_accept(parser, KL_TOKEN_END)) {
    if (is_past_section(parser)) {
      kl_parser_expected(parser, _("“Конец” after the declarations"));
      return;
    }
    if (kl_parser_at(parser, KL_TOKEN_TYPE) ||
        (kl_parser_at(parser, KL_TOKEN_NAME) && !parser->is_confused)) {
      parser->is_confused = false;
      if (!at_name_with_no_type(parser))
        kl_parse_declaration(parser, storage);
      else if (!kl_parser_mend_keyword(parser, KL_TOKEN_END, KL_TOKEN_END))
        parse_name_with_no_type(parser, storage);
    } else if (!kl_parser_accept(parser, KL_TOKEN_SEMICOLON)) {
      kl_parser_error(parser, parser->token.origin, "syntax",
                      _("expected a declaration, such as “Цел16 счетчик”"));
      kl_parser_take(parser);
    }
  }
  parser->is_confused = false;
}

static void parse_unit_heading(KlParser *parser) {
  while (!kl_parser_accept(parser, KL_TOKEN_BEGIN)) {
    if (kl_parser_at_section(parser)) {
      kl_parse_section(parser);
      continue;
    }
    if (kl_parser_mend_keyword(parser, KL_TOKEN_INPUTS, KL_TOKEN_BEGIN))
      continue;
    bool has_brackets = kl_parser_at(parser, KL_TOKEN_OPEN_PAREN) && !parser->token.starts_line;
    if (kl_parser_expected(parser, _("“Начало”")) && has_brackets)
      kl_diagnostics_note(parser->diagnostics,
                          _("inputs are declared in “Входные_Переменные Начало … Конец”"));
    if (parser->token.starts_line || kl_parser_at(parser, KL_TOKEN_END_OF_FILE))
      return;
    kl_parser_take(parser);
  }
  parser->is_confused = false;
}

static KlUnit *parse_unit(KlParser *parser) {
  KlToken heading = kl_parser_take(parser);
  KlUnitKind kind = heading.kind == KL_TOKEN_PROGRAM     ? KL_UNIT_PROGRAM
                    : heading.kind == KL_TOKEN_PROCEDURE ? KL_UNIT_PROCEDURE
                                                         : KL_UNIT_FUNCTION;
  KlName name = expect_new_name(parser) ? kl_parser_take_name(parser)
                                        : kl_tree_make_name(parser->tree, "", heading.origin);
  KlUnit *unit = kl_tree_add_unit(parser->tree, kind, name, &kl_language_krugol);
  parser->unit = unit;
  g_hash_table_remove_all(parser->locals);

  parse_unit_heading(parser);
  KlStatement *body = kl_parse_body(parser);
  /* Checking millions of statements would only delay the refusal. */
  unit->body = parser->operand_count <= KL_MAX_OPERANDS ? body : NULL;
  if (!kl_parser_accept(parser, KL_TOKEN_END) && kl_parser_expected(parser, _("“Конец”")))
    kl_diagnostics_note_at(parser->diagnostics, kl_origin_join(heading.origin, name.origin),
                           _("to close this unit"));
  unit->end = parser->previous;
  unit->origin = kl_origin_join(heading.origin, unit->end);
  parser->unit = NULL;
  return unit;
}

static void skip_stray_text(KlParser *parser) {
  kl_parser_error(parser, parser->token.origin, "syntax",
                  _("expected “Программа”, “Процедура”, “Функция” or global declarations"));
  while (!kl_parser_at_file_level(parser))
    kl_parser_take(parser);
}

/* The first program runs; in a file with none, the first procedure. */
static KlUnit *choose_entry(KlParser *parser, KlUnit *entry, KlUnit *unit) {
  if (entry == NULL)
    return unit->kind != KL_UNIT_FUNCTION ? unit : NULL;
  if (unit->kind != KL_UNIT_PROGRAM || unit->name.key[0] == '\0')
    return entry;
  if (entry->kind != KL_UNIT_PROGRAM)
    return unit;
  kl_diagnostics_warning(parser->diagnostics, unit->name.origin, "never-runs",
                         _("“%s” never runs: only the first program of a file does"),
                         unit->name.text);
  return entry;
}

void kl_parse_file(KlParser *parser) {
  KlUnit *entry = NULL;
  while (!kl_parser_at(parser, KL_TOKEN_END_OF_FILE)) {
    parser->is_confused = false;
    if (kl_parser_at(parser, KL_TOKEN_GLOBALS) || kl_parser_at(parser, KL_TOKEN_CONSTANTS) ||
        kl_parser_at_section(parser))
      kl_parse_section(parser);
    else if (kl_parser_at_file_level(parser))
      entry = choose_entry(parser, entry, parse_unit(parser));
    else if (!kl_parser_mend_keyword(parser, KL_TOKEN_PROGRAM, KL_TOKEN_LOCALS))
      skip_stray_text(parser);
  }
  if (entry != NULL)
    g_ptr_array_add(parser->tree->entries, entry);
}
