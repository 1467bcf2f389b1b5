/* The words, the types and the precedence of IEC 61131-3. */
#include "engine/lang/iec/iec.h"

#include "engine/lang/iec/parser.h"

#include <glib/gi18n-lib.h>

/* clang-format off */
#define KEYWORDS(X) \
  X("IF", IF) X("THEN", THEN) X("ELSIF", ELSE_IF) X("ELSE", ELSE) X("END_IF", END_IF) \
  X("CASE", CASE) X("OF", OF) X("END_CASE", END_CASE) \
  X("FOR", FOR) X("TO", TO) X("BY", BY) X("DO", DO) X("END_FOR", END_FOR) \
  X("WHILE", WHILE) X("END_WHILE", END_WHILE) \
  X("REPEAT", REPEAT) X("UNTIL", UNTIL) X("END_REPEAT", END_REPEAT) \
  X("EXIT", EXIT) X("RETURN", RETURN) \
  X("END_PROGRAM", END) X("END_FUNCTION_BLOCK", END) X("END_FUNCTION", END)
#define TYPES(X) \
  X("BOOL", BOOL) X("SINT", I8) X("INT", I16) X("DINT", I32) X("LINT", I64) \
  X("USINT", U8) X("UINT", U16) X("UDINT", U32) X("ULINT", U64) \
  X("BYTE", U8) X("WORD", U16) X("DWORD", U32) X("LWORD", U64) X("REAL", F32) X("LREAL", F64) \
  X("TIME", TIME) X("LTIME", TIME) X("TIME_OF_DAY", TIME) X("TOD", TIME) \
  X("DATE", DATETIME) X("DATE_AND_TIME", DATETIME) X("DT", DATETIME) \
  X("STRING", STRING) X("WSTRING", STRING)

#define TYPE_ROW(spelling, id) { (spelling), KL_TYPE_##id },

static const KlStWord words[] = {
  KEYWORDS(KL_ST_KEYWORD_ROW)
  KL_ST_SHARED_WORDS,
  KL_ST_OPERATOR_ROW("AND_THEN", AND) KL_ST_OPERATOR_ROW("OR_ELSE", OR)
  { .text = "ELSEIF", .kind = KL_ST_ELSE_IF, .instead = "ELSIF" },
  { 0 },
};

static const KlStWord symbols[] = {
  { .text = "[", .kind = KL_ST_OPEN_BRACKET },
  { .text = "]", .kind = KL_ST_CLOSE_BRACKET },
  { .text = "=>", .kind = KL_ST_ARROW },
  { .text = "**", .kind = KL_ST_POWER },
  { .text = "^", .kind = KL_ST_CARET },
  { .text = "&&", .kind = KL_ST_OPERATOR, .op = KL_OPERATOR_AND, .instead = "AND" },
  { .text = "&", .kind = KL_ST_OPERATOR, .op = KL_OPERATOR_AND },
  { 0 },
};

static const struct {
  const char *name;
  KlType type;
} types[] = { TYPES(TYPE_ROW) };

static const KlStDialect dialect = {
  .language = &kl_language_iec,
  .words = words,
  .symbols = symbols,
  .precedence = {
    [KL_OPERATOR_OR] = 1, [KL_OPERATOR_XOR] = 2, [KL_OPERATOR_AND] = 3,
    [KL_OPERATOR_EQUAL] = 4, [KL_OPERATOR_NOT_EQUAL] = 4,
    [KL_OPERATOR_LESS] = 5, [KL_OPERATOR_LESS_EQUAL] = 5,
    [KL_OPERATOR_GREATER] = 5, [KL_OPERATOR_GREATER_EQUAL] = 5,
    [KL_OPERATOR_ADD] = 6, [KL_OPERATOR_SUBTRACT] = 6,
    [KL_OPERATOR_MULTIPLY] = 7, [KL_OPERATOR_DIVIDE] = 7, [KL_OPERATOR_MODULO] = 7,
  },
  .scan_literal = kl_iec_scan_literal,
  .parse_path = kl_iec_parse_path,
};
/* clang-format on */

KlType kl_iec_find_type(const char *key) {
  for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
    if (g_ascii_strcasecmp(key, types[i].name) == 0)
      return types[i].type;
  return KL_TYPE_NONE;
}

static void expect_end(KlStParser *parser) {
  if (!kl_st_at(parser, KL_ST_END_OF_FILE))
    kl_st_expected(parser, _("nothing more"));
}

KlStatement *kl_iec_parse_body(KlTree *tree, KlSource *source, KlDiagnostics *diagnostics) {
  g_auto(KlStParser) parser;
  kl_st_parser_init(&parser, &dialect, source, tree, diagnostics);
  return kl_st_parse_statements(&parser, KL_ST_END_OF_FILE);
}

KlExpr *kl_iec_parse_value(KlTree *tree, KlSource *source, KlDiagnostics *diagnostics) {
  g_auto(KlStParser) parser;
  kl_st_parser_init(&parser, &dialect, source, tree, diagnostics);
  KlExpr *value = kl_st_parse_expression(&parser);
  expect_end(&parser);
  return value;
}

KlInitial *kl_iec_parse_initial_text(KlTree *tree, KlSource *source, KlDiagnostics *diagnostics) {
  g_auto(KlStParser) parser;
  kl_st_parser_init(&parser, &dialect, source, tree, diagnostics);
  KlInitial *initial = kl_iec_parse_initial(&parser);
  expect_end(&parser);
  return initial;
}

static void parse(KlTree *tree, const GPtrArray *sources, KlDiagnostics *diagnostics) {
  for (guint i = 0; i < sources->len; i++) {
    g_auto(KlStParser) parser;
    kl_st_parser_init(&parser, &dialect, sources->pdata[i], tree, diagnostics);
    kl_iec_parse_file(&parser);
  }
}

/* clang-format off */
const KlLanguage kl_language_iec = {
  .id = "iec",
  .name = "IEC ST",
  .dialect = KL_DIALECT_IEC,
  .extension = ".st",
  .keywords = (const char *const[]){
    KEYWORDS(KL_ST_SPELLING) KL_ST_OPERATOR_WORDS(KL_ST_SPELLING) TYPES(KL_ST_SPELLING)
    "TRUE", "FALSE", "CONTINUE", "PROGRAM", "FUNCTION_BLOCK", "FUNCTION",
    "VAR", "VAR_INPUT", "VAR_OUTPUT", "VAR_IN_OUT", "VAR_TEMP", "VAR_EXTERNAL", "VAR_GLOBAL",
    "END_VAR", "CONSTANT", "RETAIN", "NON_RETAIN", "AT", "TYPE", "END_TYPE", "STRUCT", "END_STRUCT",
    "ARRAY", "CONFIGURATION", "END_CONFIGURATION", "RESOURCE", "END_RESOURCE", "ON", "TASK", "WITH",
    NULL },
  /* КРУГОЛ's, so that the two can share them. */
  .implicit = (const KlImplicitFamily[]){ KL_INTERMEDIATE_FAMILIES, { 0 } },
  .parse = parse,
};
/* clang-format on */
