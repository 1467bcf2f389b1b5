/* What a .st file is made of: types, units and configurations. */
#include "engine/lang/iec/parser.h"

#include <glib/gi18n-lib.h>

static const struct {
  const char *key, *closer;
  KlUnitKind kind;
} headings[] = {
  { "program", "END_PROGRAM", KL_UNIT_PROGRAM },
  { "function_block", "END_FUNCTION_BLOCK", KL_UNIT_BLOCK },
  { "function", "END_FUNCTION", KL_UNIT_FUNCTION },
};

static bool at_section(const KlStParser *parser, KlSection *section) {
  static const char *const words[] = {
    [KL_SECTION_LOCAL] = "var",         [KL_SECTION_TEMPORARY] = "var_temp",
    [KL_SECTION_INPUT] = "var_input",   [KL_SECTION_OUTPUT] = "var_output",
    [KL_SECTION_IN_OUT] = "var_in_out", [KL_SECTION_EXTERNAL] = "var_external",
    [KL_SECTION_GLOBAL] = "var_global",
  };
  for (*section = 0; *section < G_N_ELEMENTS(words); ++*section)
    if (kl_st_at_word(parser, words[*section]))
      return true;
  *section = KL_SECTION_LOCAL;
  return kl_st_at_word(parser, "var_stat");
}

static KlDeclaration **parse_section(KlStParser *parser, KlSection section, KlDeclaration **end) {
  KlDeclaration model = { .section = section };
  if (kl_st_at_word(parser, "var_stat"))
    kl_diagnostics_error(parser->diagnostics, parser->token.origin, "unsupported",
                         _("there is no VAR_STAT here; VAR_GLOBAL may do instead"));
  kl_st_take(parser);
  for (;;) {
    if (kl_iec_accept_word(parser, "constant"))
      model.is_constant = true;
    else if (kl_iec_accept_word(parser, "retain") || kl_iec_accept_word(parser, "persistent"))
      model.is_retained = true;
    else if (!kl_iec_accept_word(parser, "non_retain"))
      break;
  }
  end = kl_iec_parse_declarations(parser, &model, "end_var", end);
  kl_st_accept(parser, KL_ST_SEMICOLON);
  return end;
}

void kl_iec_parse_globals(KlStParser *parser) {
  KlDeclaration *first = NULL;
  parse_section(parser, KL_SECTION_GLOBAL, &first);
  KlIecModule *module = kl_iec_get_module(parser->tree);
  for (; first != NULL; first = first->next) {
    g_ptr_array_add(module->globals, first);
    if (first->is_constant)
      g_hash_table_insert(module->constants, (char *)first->name.key, first->initial);
  }
}

static void parse_types(KlStParser *parser) {
  KlDeclaration *first = NULL;
  kl_iec_parse_declarations(parser, &(KlDeclaration){ 0 }, "end_type", &first);
  for (; first != NULL; first = first->next)
    kl_iec_add_type(parser->tree, first, parser->diagnostics);
}

/* The language of a body that starts as no statement does, or NULL. */
static const char *find_other_language(const KlStParser *parser) {
  if (!kl_st_at(parser, KL_ST_NAME))
    return NULL;
  KlStToken next = kl_st_peek(parser);
  if (next.kind != KL_ST_NAME && next.kind != KL_ST_LITERAL)
    return NULL;
  if (kl_st_at_word(parser, "initial_step") || kl_st_at_word(parser, "step"))
    return "SFC";
  return g_strv_contains((const char *const[]){ "ld", "ldn", "cal", NULL }, parser->token.key)
             ? "IL"
             : NULL;
}

static void parse_body(KlStParser *parser, KlPou *pou) {
  const char *language = find_other_language(parser);
  if (language == NULL) {
    pou->body = kl_st_parse_statements(parser, KL_ST_END);
    return;
  }
  pou->other_language = language;
  parser->lexer.diagnostics = NULL;
  while (!kl_st_at(parser, KL_ST_END) && !kl_st_at(parser, KL_ST_END_OF_FILE))
    kl_st_take(parser);
  parser->lexer.diagnostics = parser->diagnostics;
}

static void parse_pou(KlStParser *parser, size_t heading) {
  KlPou *pou = KL_ARENA_NEW(parser->tree->arena, KlPou, 1);
  *pou = (KlPou){ .kind = headings[heading].kind, .origin = kl_st_take(parser).origin };
  kl_iec_skip_modifiers(parser);
  bool is_named = kl_iec_parse_name(parser, &pou->name);
  kl_iec_skip_inheritance(parser);
  if (pou->kind == KL_UNIT_FUNCTION && kl_st_accept(parser, KL_ST_COLON))
    pou->result = kl_iec_parse_type(parser);
  kl_st_accept(parser, KL_ST_SEMICOLON);
  parser->is_confused = false;
  KlDeclaration **end = &pou->declarations;
  do {
    for (KlSection section; at_section(parser, &section);)
      end = parse_section(parser, section, end);
  } while (kl_iec_skip_missing(parser));
  parse_body(parser, pou);
  pou->end = parser->token.origin;
  const char *closer = headings[heading].closer;
  if (!kl_st_at(parser, KL_ST_END) || g_ascii_strcasecmp(parser->token.key, closer) != 0)
    kl_st_error(parser, pou->origin, "syntax", _("this is never closed with “%s”"), closer);
  kl_st_accept(parser, KL_ST_END);
  pou->origin = kl_origin_join(pou->origin, parser->previous);
  if (is_named)
    kl_iec_add_pou(parser->tree, pou, parser->diagnostics);
}

/* False if nothing of the kind starts here. */
static bool parse_part(KlStParser *parser) {
  for (size_t i = 0; i < G_N_ELEMENTS(headings); i++) {
    if (kl_st_at_word(parser, headings[i].key)) {
      parse_pou(parser, i);
      return true;
    }
  }
  if (kl_iec_accept_word(parser, "type"))
    parse_types(parser);
  else if (kl_st_at_word(parser, "var_global"))
    kl_iec_parse_globals(parser);
  else if (kl_iec_accept_word(parser, "configuration"))
    kl_iec_parse_configuration(parser);
  else
    return kl_iec_skip_missing(parser) || kl_st_accept(parser, KL_ST_SEMICOLON);
  return true;
}

void kl_iec_parse_file(KlStParser *parser) {
  bool is_lost = false;
  while (!kl_st_at(parser, KL_ST_END_OF_FILE)) {
    parser->is_confused = false;
    bool is_mark = kl_st_at(parser, KL_ST_SEMICOLON);
    if (parse_part(parser)) {
      is_lost &= is_mark;
      continue;
    }
    if (!is_lost)
      kl_st_error(parser, parser->token.origin, "syntax",
                  _("expected PROGRAM, FUNCTION_BLOCK, FUNCTION, TYPE or CONFIGURATION"));
    is_lost = true;
    kl_st_take(parser);
  }
}
