/* Types, initial values and lists of declarations. */
#include "engine/base/limits.h"
#include "engine/lang/iec/parser.h"

#include <glib/gi18n-lib.h>

#define NEW(parser, Type) KL_ARENA_NEW((parser)->tree->arena, Type, 1)

bool kl_iec_accept_word(KlStParser *parser, const char *key) {
  bool is_there = kl_st_at_word(parser, key);
  if (is_there)
    kl_st_take(parser);
  return is_there;
}

bool kl_iec_expect_word(KlStParser *parser, const char *key) {
  if (kl_iec_accept_word(parser, key))
    return true;
  g_autofree char *word = g_ascii_strup(key, -1);
  g_autofree char *quoted = g_strdup_printf(_("“%s”"), word);
  kl_st_expected(parser, quoted);
  return false;
}

bool kl_iec_parse_name(KlStParser *parser, KlName *name) {
  if (kl_st_at(parser, KL_ST_NAME) && strpbrk(parser->token.text, "%#") == NULL) {
    *name = kl_st_take_name(parser);
    return true;
  }
  if (parser->token.text != NULL && !kl_st_at(parser, KL_ST_NAME))
    kl_st_error(parser, parser->token.origin, "syntax",
                _("“%s” is a word of the language, so it cannot name a variable"),
                parser->token.text);
  else
    kl_st_expected(parser, _("a name"));
  return false;
}

/* Initial values */

static KlInitial *new_initial(KlStParser *parser) {
  KlInitial *initial = NEW(parser, KlInitial);
  *initial = (KlInitial){ .origin = parser->token.origin, .repeats = 1 };
  return initial;
}

static KlInitial *parse_element(KlStParser *parser) {
  if (!kl_st_at(parser, KL_ST_LITERAL) || parser->token.value.type != KL_TYPE_I64 ||
      kl_st_peek(parser).kind != KL_ST_OPEN_PAREN)
    return kl_iec_parse_initial(parser);
  int64_t repeats = kl_st_take(parser).value.integer;
  if (repeats < 1)
    kl_st_error(parser, parser->previous, "out-of-range", _("a value is repeated at least once"));
  kl_st_take(parser);
  KlInitial *item =
      kl_st_at(parser, KL_ST_CLOSE_PAREN) ? new_initial(parser) : kl_iec_parse_initial(parser);
  item->repeats = (uint32_t)CLAMP(repeats, 1, KL_MAX_PARTS + 1);
  kl_st_expect(parser, KL_ST_CLOSE_PAREN);
  return item;
}

static KlInitial *parse_named_item(KlStParser *parser) {
  KlName member = { 0 };
  if (!kl_iec_parse_name(parser, &member) || !kl_st_expect(parser, KL_ST_ASSIGN))
    return NULL;
  KlInitial *item = kl_iec_parse_initial(parser);
  item->member = member;
  return item;
}

static void parse_items(KlStParser *parser, KlInitial *list, bool is_array) {
  KlInitial **end = &list->items;
  do {
    *end = is_array ? parse_element(parser) : parse_named_item(parser);
    end = *end != NULL ? &(*end)->next : end;
  } while (!parser->is_confused && kl_st_accept(parser, KL_ST_COMMA));
}

KlInitial *kl_iec_parse_initial(KlStParser *parser) {
  KlInitial *initial = new_initial(parser);
  KlStToken ahead[2];
  kl_st_peek_many(parser, ahead, G_N_ELEMENTS(ahead));
  bool is_array = kl_st_at(parser, KL_ST_OPEN_BRACKET);
  initial->is_list =
      is_array || (kl_st_at(parser, KL_ST_OPEN_PAREN) && ahead[1].kind == KL_ST_ASSIGN);
  if (!initial->is_list) {
    initial->value = kl_st_parse_expression(parser);
  } else if (kl_st_nest(parser)) {
    kl_st_take(parser);
    parse_items(parser, initial, is_array);
    parser->depth--;
    kl_st_expect(parser, is_array ? KL_ST_CLOSE_BRACKET : KL_ST_CLOSE_PAREN);
  }
  return initial;
}

/* CoDeSys 2 lists an array's values with no brackets. */
static KlInitial *parse_values(KlStParser *parser, const KlTypeSpec *type) {
  if (type == NULL || type->kind != KL_SPEC_ARRAY || kl_st_at(parser, KL_ST_OPEN_BRACKET) ||
      (kl_st_at(parser, KL_ST_NAME) && kl_st_peek(parser).kind == KL_ST_SEMICOLON))
    return kl_iec_parse_initial(parser);
  KlInitial *list = new_initial(parser);
  list->is_list = true;
  parse_items(parser, list, true);
  return list;
}

/* Types. Each gives NULL after a mistake. */

static KlTypeSpec *new_spec(KlStParser *parser, KlSpecKind kind) {
  KlTypeSpec *spec = NEW(parser, KlTypeSpec);
  *spec = (KlTypeSpec){ .kind = kind, .name.origin = parser->token.origin };
  return spec;
}

/* After "[" or ",". */
static KlTypeSpec *parse_dimension(KlStParser *parser) {
  KlTypeSpec *spec = new_spec(parser, KL_SPEC_ARRAY);
  if (kl_st_at_operator(parser, KL_OPERATOR_MULTIPLY)) {
    kl_st_error(parser, parser->token.origin, "unsupported",
                _("an array has fixed bounds here, as in “[1..10]”"));
    return NULL;
  }
  spec->low = kl_st_parse_expression(parser);
  if (!kl_st_expect(parser, KL_ST_RANGE) || !kl_st_nest(parser))
    return NULL;
  spec->high = kl_st_parse_expression(parser);
  spec->name.origin = kl_origin_join(spec->name.origin, parser->previous);
  if (kl_st_accept(parser, KL_ST_COMMA))
    spec->element = parse_dimension(parser);
  else if (kl_st_expect(parser, KL_ST_CLOSE_BRACKET) && kl_st_expect(parser, KL_ST_OF))
    spec->element = kl_iec_parse_type(parser);
  parser->depth--;
  return spec->element != NULL ? spec : NULL;
}

static KlTypeSpec *parse_structure(KlStParser *parser) {
  KlTypeSpec *spec = new_spec(parser, KL_SPEC_STRUCTURE);
  kl_st_take(parser);
  if (!kl_st_nest(parser))
    return NULL;
  kl_iec_parse_declarations(parser, &(KlDeclaration){ 0 }, "end_struct", &spec->members);
  parser->depth--;
  return spec;
}

static KlTypeSpec *parse_enumeration(KlStParser *parser, KlTypeSpec *base) {
  KlTypeSpec *spec = new_spec(parser, KL_SPEC_ENUMERATION);
  kl_st_take(parser);
  KlDeclaration **end = &spec->members;
  do {
    *end = NEW(parser, KlDeclaration);
    if (!kl_iec_parse_name(parser, &(*end)->name))
      return NULL;
    if (kl_st_accept(parser, KL_ST_ASSIGN))
      (*end)->initial = kl_iec_parse_initial(parser);
    end = &(*end)->next;
  } while (kl_st_accept(parser, KL_ST_COMMA));
  if (!kl_st_expect(parser, KL_ST_CLOSE_PAREN))
    return NULL;
  /* CODESYS puts the base type last. */
  if (base == NULL && kl_st_at(parser, KL_ST_NAME) &&
      kl_type_is_integer(kl_iec_find_type(parser->token.key))) {
    base = new_spec(parser, KL_SPEC_NAMED);
    base->name = kl_st_take_name(parser);
  }
  spec->element = base;
  return spec;
}

static bool at_values(const KlStParser *parser) {
  KlStToken ahead[2];
  kl_st_peek_many(parser, ahead, G_N_ELEMENTS(ahead));
  return kl_st_at(parser, KL_ST_OPEN_PAREN) && ahead[0].kind == KL_ST_NAME &&
         (ahead[1].kind == KL_ST_COMMA || ahead[1].kind == KL_ST_ASSIGN);
}

static KlTypeSpec *parse_named_type(KlStParser *parser) {
  KlTypeSpec *spec = new_spec(parser, KL_SPEC_NAMED);
  spec->name = kl_st_take_name(parser);
  KlType type = kl_iec_find_type(spec->name.key);
  bool is_square = kl_st_at(parser, KL_ST_OPEN_BRACKET);
  if (type == KL_TYPE_STRING && (is_square || kl_st_at(parser, KL_ST_OPEN_PAREN))) {
    kl_st_take(parser);
    spec->high = kl_st_parse_expression(parser);
    return kl_st_expect(parser, is_square ? KL_ST_CLOSE_BRACKET : KL_ST_CLOSE_PAREN) ? spec : NULL;
  }
  if (kl_type_is_integer(type) && at_values(parser))
    return parse_enumeration(parser, spec);
  if (!kl_type_is_integer(type) || !kl_st_accept(parser, KL_ST_OPEN_PAREN))
    return spec;
  spec->low = kl_st_parse_expression(parser);
  if (!kl_st_expect(parser, KL_ST_RANGE))
    return NULL;
  spec->high = kl_st_parse_expression(parser);
  return kl_st_expect(parser, KL_ST_CLOSE_PAREN) ? spec : NULL;
}

KlTypeSpec *kl_iec_parse_type(KlStParser *parser) {
  if (kl_iec_accept_word(parser, "array"))
    return kl_st_expect(parser, KL_ST_OPEN_BRACKET) ? parse_dimension(parser) : NULL;
  if (kl_st_at_word(parser, "struct"))
    return parse_structure(parser);
  if (kl_st_at(parser, KL_ST_OPEN_PAREN))
    return parse_enumeration(parser, NULL);
  if (kl_st_at_word(parser, "union") && kl_iec_skip_missing(parser))
    return NULL;
  if (kl_st_at_word(parser, "ref_to") ||
      (kl_st_at(parser, KL_ST_NAME) && kl_st_peek(parser).kind == KL_ST_TO))
    kl_st_error(parser, parser->token.origin, "unsupported",
                _("there are no pointers or references here; VAR_IN_OUT may do instead"));
  else if (kl_st_at(parser, KL_ST_NAME))
    return parse_named_type(parser);
  else
    kl_st_expected(parser, _("a type"));
  return NULL;
}

/* Declarations */

static bool at_location(const KlStParser *parser) {
  if (!kl_st_at_word(parser, "at"))
    return false;
  KlStToken next = kl_st_peek(parser);
  return next.kind == KL_ST_NAME && next.text[0] == '%';
}

/* "a", "a AT %IX0.0" or "AT %IX0.0". */
static KlDeclaration *parse_declared(KlStParser *parser, const KlDeclaration *model) {
  KlDeclaration *declaration = NEW(parser, KlDeclaration);
  *declaration = *model;
  if (!at_location(parser) && !kl_iec_parse_name(parser, &declaration->name))
    return NULL;
  if (!at_location(parser))
    return declaration;
  kl_st_take(parser);
  KlName location = kl_st_take_name(parser);
  declaration->location = location.text;
  if (declaration->name.text == NULL)
    declaration->name = location;
  return declaration;
}

static KlDeclaration **parse_declaration(KlStParser *parser, const KlDeclaration *model,
                                         KlDeclaration **end) {
  KlDeclaration **first = end;
  do {
    *end = parse_declared(parser, model);
    if (*end == NULL)
      return end;
    end = &(*end)->next;
  } while (kl_st_accept(parser, KL_ST_COMMA));
  kl_iec_skip_inheritance(parser);
  KlTypeSpec *type = kl_st_expect(parser, KL_ST_COLON) ? kl_iec_parse_type(parser) : NULL;
  if (kl_st_at_word(parser, "r_edge") || kl_st_at_word(parser, "f_edge"))
    kl_st_error(parser, parser->token.origin, "unsupported",
                _("an input cannot be declared “%s” here; give it to an R_TRIG or an F_TRIG"),
                parser->token.text);
  KlInitial *initial = kl_st_accept(parser, KL_ST_ASSIGN) ? parse_values(parser, type) : NULL;
  for (KlDeclaration *declaration = *first; declaration != NULL; declaration = declaration->next) {
    declaration->type = type;
    declaration->initial = initial;
  }
  /* CODESYS has no semicolon after a structure. */
  bool may_lack_mark = type == NULL || type->kind == KL_SPEC_STRUCTURE;
  if (!parser->is_confused && !kl_st_accept(parser, KL_ST_SEMICOLON) && !may_lack_mark)
    kl_st_expect(parser, KL_ST_SEMICOLON);
  return end;
}

/* Also where the closing word is forgotten. */
static bool at_end(const KlStParser *parser) {
  static const char *const words[] = { "end_var",    "end_struct",   "end_type",   "var",
                                       "var_input",  "var_output",   "var_in_out", "var_temp",
                                       "var_global", "var_external", NULL };
  return kl_st_at(parser, KL_ST_END_OF_FILE) || kl_st_at(parser, KL_ST_END) ||
         (kl_st_at(parser, KL_ST_NAME) && g_strv_contains(words, parser->token.key));
}

static bool at_statement(const KlStParser *parser) {
  KlStTokenKind next = kl_st_peek(parser).kind;
  return kl_st_at(parser, KL_ST_NAME) ? next == KL_ST_ASSIGN || next == KL_ST_OPEN_PAREN
                                      : kl_st_at_statement_word(parser) && next != KL_ST_COLON;
}

KlDeclaration **kl_iec_parse_declarations(KlStParser *parser, const KlDeclaration *model,
                                          const char *closer, KlDeclaration **end) {
  while (!at_end(parser) && !at_statement(parser)) {
    if (kl_st_accept(parser, KL_ST_SEMICOLON))
      continue;
    uint32_t start = parser->token.origin.offset;
    end = parse_declaration(parser, model, end);
    bool lacks_only_semicolon = parser->token.starts_line && kl_st_at(parser, KL_ST_NAME) &&
                                parser->token.origin.offset != start;
    while (parser->is_confused && !lacks_only_semicolon && !at_end(parser) &&
           kl_st_take(parser).kind != KL_ST_SEMICOLON)
      continue;
    parser->is_confused = false;
  }
  kl_iec_expect_word(parser, closer);
  parser->is_confused = false;
  return end;
}
