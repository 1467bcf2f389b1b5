/* Каскад's words and precedence, and what a .kst file is made of. */
#include "engine/lang/st/kaskad.h"

#include "engine/base/path.h"
#include "engine/lang/st/parser.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* clang-format off */
#define KEYWORDS(X) \
  X("BEGIN", BEGIN) X("END", END) X("EXIT", EXIT) \
  X("IF", IF) X("THEN", THEN) X("ELSEIF", ELSE_IF) X("ELSE", ELSE) X("END_IF", END_IF) \
  X("FOR", FOR) X("TO", TO) X("BY", BY) X("DO", DO) X("END_FOR", END_FOR) \
  X("WHILE", WHILE) X("END_WHILE", END_WHILE) \
  X("REPEAT", REPEAT) X("UNTIL", UNTIL) X("END_REPEAT", END_REPEAT) \
  X("CASE", CASE) X("OF", OF) X("END_CASE", END_CASE)
#define TYPES(X) X("BOOLEAN", BOOL) X("INTEGER", I32) X("FLOAT", F64) X("TIME", TIME) X("DATETIME", DATETIME)
#define SECTIONS(X) X("VAR", LOCAL) X("VAR_INPUT", INPUT) X("VAR_OUTPUT", OUTPUT) X("VAR_GLOBAL", GLOBAL)

#define RETURN_TYPE(spelling, id) if (g_ascii_strcasecmp(key, spelling) == 0) return KL_TYPE_##id;
#define SECTION_ROW(spelling, id) { (spelling), KL_STORAGE_##id },

static const KlStWord words[] = {
  KEYWORDS(KL_ST_KEYWORD_ROW)
  KL_ST_SHARED_WORDS,
  { .text = "ELSIF", .kind = KL_ST_ELSE_IF, .instead = "ELSEIF" },
  { 0 },
};

static KlType find_type(const char *key) {
  TYPES(RETURN_TYPE)
  return KL_TYPE_NONE;
}

static const KlStDialect dialect = {
  .language = &kl_language_kaskad,
  .words = words,
  .precedence = {
    [KL_OPERATOR_EQUAL] = 1, [KL_OPERATOR_NOT_EQUAL] = 1,
    [KL_OPERATOR_LESS] = 1, [KL_OPERATOR_LESS_EQUAL] = 1,
    [KL_OPERATOR_GREATER] = 1, [KL_OPERATOR_GREATER_EQUAL] = 1,
    [KL_OPERATOR_ADD] = 2, [KL_OPERATOR_SUBTRACT] = 2,
    [KL_OPERATOR_MULTIPLY] = 3, [KL_OPERATOR_DIVIDE] = 3, [KL_OPERATOR_MODULO] = 3,
    [KL_OPERATOR_OR] = 4,
    [KL_OPERATOR_AND] = 5, [KL_OPERATOR_XOR] = 5,
  },
  .scan_literal = kl_kaskad_scan_literal,
  .find_type = find_type,
};
/* clang-format on */

static bool at_section(const KlStParser *parser, KlStorage *storage) {
  static const struct {
    const char *word;
    KlStorage storage;
  } sections[] = { SECTIONS(SECTION_ROW) };
  for (size_t i = 0; kl_st_at(parser, KL_ST_NAME) && i < G_N_ELEMENTS(sections); i++) {
    *storage = sections[i].storage;
    if (g_ascii_strcasecmp(parser->token.key, sections[i].word) == 0)
      return true;
  }
  return false;
}

static void parse_sections(KlStParser *parser, KlUnit *unit) {
  KlStorage storage = KL_STORAGE_LOCAL;
  while (at_section(parser, &storage)) {
    KlOrigin word = kl_st_take(parser).origin;
    if (unit->kind == KL_UNIT_PROGRAM &&
        (storage == KL_STORAGE_INPUT || storage == KL_STORAGE_OUTPUT))
      kl_diagnostics_error(
          parser->diagnostics, word, "syntax",
          _("only a block has inputs and outputs; start one with “FUNCTION_BLOCK name”"));
    kl_st_parse_variables(parser, storage, storage != KL_STORAGE_GLOBAL ? unit : NULL);
  }
}

static void parse_unit(KlStParser *parser, KlUnit *unit) {
  parser->unit = unit;
  parse_sections(parser, unit);
  KlOrigin begin = parser->token.origin;
  if (!kl_st_accept(parser, KL_ST_BEGIN))
    kl_st_error(parser, begin, "syntax", _("the statements must stand between “BEGIN” and “END;”"));
  bool has_begun = !parser->is_confused;
  parser->is_confused = false;
  unit->body = kl_st_parse_statements(parser, KL_ST_END);
  unit->end = parser->token.origin;
  if (kl_st_accept(parser, KL_ST_END))
    kl_st_expect(parser, KL_ST_SEMICOLON);
  else if (has_begun)
    kl_st_error(parser, begin, "syntax", _("this is never closed with “%s”"), "END;");
  unit->origin = kl_origin_join(unit->origin, parser->previous);
}

static void parse_block(KlStParser *parser) {
  KlOrigin word = kl_st_take(parser).origin;
  KlStorage unused = KL_STORAGE_LOCAL;
  bool is_named = kl_st_at(parser, KL_ST_NAME) && !at_section(parser, &unused);
  if (!is_named)
    kl_st_expected(parser, _("the name of the block"));
  KlName name = is_named ? kl_st_take_name(parser) : kl_tree_make_name(parser->tree, "", word);
  KlUnit *unit = kl_tree_add_unit(parser->tree, KL_UNIT_FUNCTION, name, &kl_language_kaskad);
  unit->origin = word;
  parse_unit(parser, unit);
}

/* It has the name of its file. */
static void parse_program(KlStParser *parser) {
  g_autofree char *stem = kl_path_get_stem(kl_source_get_path(parser->lexer.source));
  KlName name = kl_tree_make_name(parser->tree, g_strdelimit(stem, ".", '_'), parser->token.origin);
  KlUnit *unit = kl_tree_add_unit(parser->tree, KL_UNIT_PROGRAM, name, &kl_language_kaskad);
  g_ptr_array_add(parser->tree->entries, unit);
  parse_unit(parser, unit);
}

/* The words that IEC 61131-3 puts around a unit. */
static bool skip_iec_bracket(KlStParser *parser) {
  bool is_heading = kl_st_at_word(parser, "program");
  if (!is_heading && !kl_st_at_word(parser, "end_program") &&
      !kl_st_at_word(parser, "end_function_block"))
    return false;
  KlStToken word = kl_st_take(parser);
  kl_diagnostics_error(parser->diagnostics, word.origin, "foreign-syntax",
                       _("this language has no “%s”; “BEGIN … END;” is enough"), word.text);
  if (!parser->token.starts_line)
    kl_st_accept(parser, is_heading ? KL_ST_NAME : KL_ST_SEMICOLON);
  return true;
}

static void parse_file(KlStParser *parser) {
  bool has_program = false;
  while (!kl_st_at(parser, KL_ST_END_OF_FILE)) {
    if (kl_st_at_word(parser, "function_block")) {
      parser->is_confused = false;
      parse_block(parser);
    } else if (kl_st_at_word(parser, "var_global")) {
      kl_st_take(parser);
      kl_st_parse_variables(parser, KL_STORAGE_GLOBAL, NULL);
    } else if (skip_iec_bracket(parser)) {
      continue;
    } else if (!has_program) {
      has_program = true;
      parse_program(parser);
    } else {
      kl_st_error(parser, parser->token.origin, "syntax",
                  _("the program has ended; only blocks may follow its “END;”"));
      kl_st_take(parser);
    }
  }
}

static void parse(KlTree *tree, const GPtrArray *sources, KlDiagnostics *diagnostics) {
  for (guint i = 0; i < sources->len; i++) {
    g_auto(KlStParser) parser;
    kl_st_parser_init(&parser, &dialect, sources->pdata[i], tree, diagnostics);
    parse_file(&parser);
  }
}

void kl_kaskad_parse_body(KlTree *tree, KlUnit *unit, KlSource *source,
                          KlDiagnostics *diagnostics) {
  g_auto(KlStParser) parser;
  kl_st_parser_init(&parser, &dialect, source, tree, diagnostics);
  parse_unit(&parser, unit);
  if (!kl_st_at(&parser, KL_ST_END_OF_FILE))
    kl_st_error(&parser, parser.token.origin, "syntax", _("nothing may follow “END;”"));
}

const KlLanguage kl_language_kaskad = {
  .id = "kaskad",
  .name = "Каскад",
  .dialect = KL_DIALECT_KASKAD,
  .extension = ".kst",
  .keywords = (const char *const[]){ KEYWORDS(KL_ST_SPELLING) KL_ST_OPERATOR_WORDS(KL_ST_SPELLING)
                                         TYPES(KL_ST_SPELLING) SECTIONS(KL_ST_SPELLING) "END_VAR",
                                     "FUNCTION_BLOCK", "TRUE", "FALSE", NULL },
  /* КРУГОЛ's, so that the two can share them. */
  .implicit = (const KlImplicitFamily[]){ KL_INTERMEDIATE_FAMILIES, { 0 } },
  .parse = parse,
};
