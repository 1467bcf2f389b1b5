/* Reads a debugger's expression into terms. */
#include "engine/base/error.h"
#include "engine/base/image.h"
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/base/number.h"
#include "engine/debug/expression-private.h"
#include "engine/lang/characters.h"
#include "engine/vm/instances.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef struct {
  const char *spelling; /* a word is a key */
  KlOperator op;
  int precedence; /* 0 for a unary one */
} Spelling;

/* Of two that start alike, the longer comes first. */
static const Spelling spellings[] = {
  { "||", KL_OPERATOR_OR, 1 },
  { "|", KL_OPERATOR_OR, 1 },
  { "or", KL_OPERATOR_OR, 1 },
  { "или", KL_OPERATOR_OR, 1 },
  { "xor", KL_OPERATOR_XOR, 1 },
  { "&&", KL_OPERATOR_AND, 2 },
  { "&", KL_OPERATOR_AND, 2 },
  { "and", KL_OPERATOR_AND, 2 },
  { "и", KL_OPERATOR_AND, 2 },
  { "==", KL_OPERATOR_EQUAL, 3 },
  { "=", KL_OPERATOR_EQUAL, 3 },
  { "#", KL_OPERATOR_NOT_EQUAL, 3 },
  { "<>", KL_OPERATOR_NOT_EQUAL, 3 },
  { "!=", KL_OPERATOR_NOT_EQUAL, 3 },
  { "<=", KL_OPERATOR_LESS_EQUAL, 3 },
  { "<", KL_OPERATOR_LESS, 3 },
  { ">=", KL_OPERATOR_GREATER_EQUAL, 3 },
  { ">", KL_OPERATOR_GREATER, 3 },
  { "+", KL_OPERATOR_ADD, 4 },
  { "-", KL_OPERATOR_SUBTRACT, 4 },
  { "−", KL_OPERATOR_SUBTRACT, 4 },
  { "–", KL_OPERATOR_SUBTRACT, 4 },
  { "*", KL_OPERATOR_MULTIPLY, 5 },
  { "/", KL_OPERATOR_DIVIDE, 5 },
  { "mod", KL_OPERATOR_MODULO, 5 },
  { "-", KL_OPERATOR_NEGATE, 0 },
  { "−", KL_OPERATOR_NEGATE, 0 },
  { "–", KL_OPERATOR_NEGATE, 0 },
  { "!", KL_OPERATOR_NOT, 0 },
  { "not", KL_OPERATOR_NOT, 0 },
  { "не", KL_OPERATOR_NOT, 0 },
  { "abs", KL_OPERATOR_ABS, 0 },
};

int kl_term_fail(const KlTermParser *parser, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(parser->error,
                    g_error_new_valist(KL_ERROR, KL_ERROR_INVALID, format, arguments));
  va_end(arguments);
  return KL_TERM_FAILED;
}

int kl_term_expect(const KlTermParser *parser, const char *wanted) {
  enum { SHOWN = 20 };
  g_autofree char *rest =
      g_utf8_substring(parser->next, 0, MIN(g_utf8_strlen(parser->next, -1), SHOWN));
  return *rest == '\0' ? kl_term_fail(parser, _("expected %s at the end"), wanted)
                       : kl_term_fail(parser, _("expected %s, not “%s”"), wanted, rest);
}

void kl_term_move_to(KlTermParser *parser, const char *at) {
  while (kl_is_space(at))
    at = g_utf8_next_char(at);
  parser->next = at;
}

int kl_term_add(const KlTermParser *parser, KlTerm term) {
  if (parser->expression->terms->len >= KL_MAX_OPERATOR_CHAIN)
    return kl_term_fail(parser, _("an expression has at most %d parts"), KL_MAX_OPERATOR_CHAIN);
  g_array_append_val(parser->expression->terms, term);
  return (int)parser->expression->terms->len - 1;
}

int kl_term_add_constant(const KlTermParser *parser, KlValue value) {
  return kl_term_add(parser, (KlTerm){ .type = value.type, .is_literal = true, .constant = value });
}

/* A real literal takes the width of its partner, so that "ВА1 = 0.1" can hold. */
static KlType find_number_type(const KlTerm *left, const KlTerm *right) {
  bool is_narrow = left->type == KL_TYPE_F32 || right->type == KL_TYPE_F32;
  bool is_wide = (left->type == KL_TYPE_F64 && !left->is_literal) ||
                 (right->type == KL_TYPE_F64 && !right->is_literal);
  if (is_narrow && !is_wide)
    return KL_TYPE_F32;
  if (kl_type_is_real(left->type) || kl_type_is_real(right->type))
    return KL_TYPE_F64;
  return left->type == KL_TYPE_U64 || right->type == KL_TYPE_U64 ? KL_TYPE_U64 : KL_TYPE_I64;
}

/* KL_TYPE_NONE if the operator does not take them. */
static KlType find_operand_type(KlOperator op, const KlTerm *left, const KlTerm *right) {
  if (left->type == KL_TYPE_STRING || right->type == KL_TYPE_STRING)
    return left->type == right->type && (op == KL_OPERATOR_EQUAL || op == KL_OPERATOR_NOT_EQUAL)
               ? KL_TYPE_STRING
               : KL_TYPE_NONE;
  KlType type = find_number_type(left, right);
  /* A real holds seconds as a rule, and a duration milliseconds. */
  if (kl_type_is_temporal(left->type) || kl_type_is_temporal(right->type))
    return type == KL_TYPE_I64 && !kl_operator_is_bitwise(op) ? type : KL_TYPE_NONE;
  if (op == KL_OPERATOR_NOT)
    return kl_type_is_integer(type) ? KL_TYPE_BOOL : KL_TYPE_NONE;
  if (kl_operator_is_bitwise(op) && (left->type == KL_TYPE_BOOL || right->type == KL_TYPE_BOOL))
    return left->type == right->type ? KL_TYPE_BOOL : KL_TYPE_NONE;
  return (kl_operator_is_bitwise(op) || op == KL_OPERATOR_MODULO) && !kl_type_is_integer(type)
             ? KL_TYPE_NONE
             : type;
}

static int add_operation(const KlTermParser *parser, const Spelling *spelling, int left_index,
                         int right_index) {
  const KlTerm *left = kl_term_get(parser, left_index),
               *right = kl_term_get(parser, MAX(left_index, right_index));
  KlOperator op = spelling->op;
  if (kl_operator_is_comparison(op) && kl_operator_is_comparison(left->op) &&
      right->type != KL_TYPE_BOOL)
    return kl_term_fail(parser, _("comparisons do not chain: write “а < б & б < в”"));
  KlType type = find_operand_type(op, left, right);
  if (type == KL_TYPE_NONE && kl_operator_is_bitwise(op))
    return kl_term_fail(
        parser, _("“%s” joins two conditions or two integers; to test bits, write “(а & 4) # 0”"),
        spelling->spelling);
  if (type == KL_TYPE_NONE)
    return kl_term_fail(parser, _("“%s” does not take these types"), spelling->spelling);
  return kl_term_add(parser, (KlTerm){ .op = op,
                                       .type = kl_operator_is_comparison(op) ? KL_TYPE_BOOL : type,
                                       .operand_type = type,
                                       .is_literal = left->is_literal && right->is_literal,
                                       .left = left_index,
                                       .right = right_index });
}

/* Takes an operator of a precedence from `least` to `most`, if one is next. */
static const Spelling *take_operator(KlTermParser *parser, int least, int most) {
  const char *word_end = kl_skip_name(parser->next);
  g_autofree char *key =
      kl_starts_name(parser->next) ? kl_name_key(parser->next, word_end - parser->next) : NULL;
  for (const Spelling *spelling = spellings; spelling < spellings + G_N_ELEMENTS(spellings);
       spelling++) {
    if ((spelling->precedence == 0) != (most == 0) ||
        !(key != NULL ? g_str_equal(key, spelling->spelling)
                      : g_str_has_prefix(parser->next, spelling->spelling)))
      continue;
    if (spelling->precedence < least)
      return NULL;
    kl_term_move_to(parser, key != NULL ? word_end : parser->next + strlen(spelling->spelling));
    return spelling;
  }
  return NULL;
}

static int parse_value(KlTermParser *parser, KlType type, const char *start, const char *end) {
  KlValue value;
  const char *text = g_string_chunk_insert_len(parser->expression->strings, start, end - start);
  return kl_value_parse(type, text, &value, parser->error) ? kl_term_add_constant(parser, value)
                                                           : KL_TERM_FAILED;
}

static int parse_number(KlTermParser *parser) {
  const char *start = parser->next;
  const char *whole_end = kl_skip_digits(start), *real_end = kl_skip_real_part(whole_end),
             *end = kl_skip_name(real_end);
  kl_term_move_to(parser, end);
  bool is_whole = end == whole_end || g_ascii_strncasecmp(start, "0x", 2) == 0;
  return parse_value(parser,
                     is_whole          ? KL_TYPE_I64
                     : end == real_end ? KL_TYPE_F64
                                       : KL_TYPE_TIME,
                     start, end);
}

static int parse_quoted(KlTermParser *parser) {
  const char *start = parser->next, *end = strchr(start + 1, *start);
  if (end == NULL)
    return kl_term_fail(parser, _("the quotation mark is never closed"));
  kl_term_move_to(parser, end + 1);
  return parse_value(parser, *start == '"' ? KL_TYPE_STRING : KL_TYPE_DATETIME, start + 1, end);
}

/* "ВА1.а14", "ТЗ[5].Прошло", "Насосы.ТЗ@24.Прошло". */
static const char *skip_path(const char *at) {
  for (at = kl_skip_name(at);; at = kl_skip_name(at + 1)) {
    if (*at == '[' && *kl_skip_digits(at + 1) == ']')
      at = kl_skip_digits(at + 1);
    else if (*at != '.' && *at != '@')
      return at;
  }
}

void kl_term_note_name(const KlTermParser *parser, const char *name, KlPlace place) {
  GArray *names = parser->expression->names;
  guint i = 0;
  while (i < names->len && g_array_index(names, KlNamedPlace, i).place.offset != place.offset)
    i++;
  if (i == names->len)
    g_array_append_val(names, ((KlNamedPlace){ g_strdup(name), place }));
}

static int add_name(const KlTermParser *parser, const char *name, KlPlace place) {
  kl_term_note_name(parser, name, place);
  KlBlock block;
  bool is_duration = kl_program_find_block(parser->program, name, parser->scope, &block) &&
                     block.field != NULL && block.field->is_duration;
  return kl_term_add(parser, (KlTerm){ .type = is_duration ? KL_TYPE_F64 : place.type,
                                       .is_duration = is_duration,
                                       .place = place });
}

static bool has_iec(const KlTermParser *parser) {
  return kl_program_get_tree(parser->program)->iec != NULL;
}

static int parse_name(KlTermParser *parser) {
  g_autofree char *name = g_strndup(parser->next, (gsize)(skip_path(parser->next) - parser->next));
  g_autofree char *key = kl_name_key(name, -1);
  kl_term_move_to(parser, parser->next + strlen(name));
  KlPlace place;
  bool logical = false;
  if (kl_program_find(parser->program, name, parser->scope, &place, NULL))
    return add_name(parser, name, place);
  int value = has_iec(parser) ? kl_term_find_enumerated(parser, name) : KL_TERM_ABSENT;
  if (value != KL_TERM_ABSENT)
    return value;
  if (g_str_equal(key, "cycle") || g_str_equal(key, "цикл"))
    return add_name(parser, name, (KlPlace){ offsetof(KlImageHeader, cycle), KL_TYPE_I64 });
  if (kl_logical_parse(name, &logical, NULL))
    return kl_term_add_constant(parser, kl_value_integer(KL_TYPE_BOOL, logical));
  if (*parser->next == '(')
    return kl_term_fail(parser, _("“%s” cannot be called here; the only function is abs()"), name);
  kl_program_find(parser->program, name, parser->scope, &place, parser->error);
  return KL_TERM_FAILED;
}

static int parse_from(KlTermParser *parser, int least);

int kl_term_parse_inner(KlTermParser *parser) {
  parser->depth++;
  int inner = parse_from(parser, 1);
  parser->depth--;
  return inner;
}

static int parse_bracketed(KlTermParser *parser) {
  kl_term_move_to(parser, parser->next + 1);
  int inner = parse_from(parser, 1);
  if (inner != KL_TERM_FAILED && *parser->next != ')')
    return kl_term_expect(parser, _("“)”"));
  if (inner != KL_TERM_FAILED)
    kl_term_move_to(parser, parser->next + 1);
  return inner;
}

static int parse_operand(KlTermParser *parser) {
  if (parser->depth >= KL_MAX_NESTING)
    return kl_term_fail(parser, _("nesting is deeper than the limit of %d levels"), KL_MAX_NESTING);
  const Spelling *unary = take_operator(parser, 0, 0);
  const char *at = parser->next;
  if (unary != NULL || *at == '(') {
    parser->depth++;
    int inner = unary != NULL ? parse_operand(parser) : parse_bracketed(parser);
    parser->depth--;
    return unary != NULL && inner != KL_TERM_FAILED ? add_operation(parser, unary, inner, -1)
                                                    : inner;
  }
  int term = has_iec(parser) ? kl_term_parse_iec(parser) : KL_TERM_ABSENT;
  if (term != KL_TERM_ABSENT)
    return term;
  if (g_ascii_isdigit(at[0]) || (at[0] == '.' && g_ascii_isdigit(at[1])))
    return parse_number(parser);
  if (*at == '"' || *at == '\'')
    return parse_quoted(parser);
  return kl_starts_name(at) ? parse_name(parser) : kl_term_expect(parser, _("a value"));
}

static int parse_from(KlTermParser *parser, int least) {
  int left = parse_operand(parser);
  const Spelling *spelling = NULL;
  while (left != KL_TERM_FAILED && (spelling = take_operator(parser, least, G_MAXINT)) != NULL) {
    int right = parse_from(parser, spelling->precedence + 1);
    left = right != KL_TERM_FAILED ? add_operation(parser, spelling, left, right) : KL_TERM_FAILED;
  }
  return left;
}

bool kl_expression_parse(KlExpression *expression, const KlProgram *program, const char *text,
                         const KlUnit *scope, GError **error) {
  KlTermParser parser = {
    .expression = expression, .program = program, .scope = scope, .error = error
  };
  kl_term_move_to(&parser, text);
  int whole = parse_from(&parser, 1);
  if (whole != KL_TERM_FAILED && parser.next[0] == ',' && g_ascii_isdigit(parser.next[1]))
    whole = kl_term_fail(&parser, _("write a number with a point, not a comma"));
  else if (whole != KL_TERM_FAILED && *parser.next != '\0')
    whole = kl_term_expect(&parser, _("an operator"));
  return whole != KL_TERM_FAILED;
}
