/* The literals and paths of IEC 61131-3 in a watch or a condition. */
#include "engine/base/iec-text.h"
#include "engine/base/name.h"
#include "engine/debug/expression-private.h"
#include "engine/lang/characters.h"
#include "engine/lang/iec/syntax.h"
#include "engine/lang/parts.h"

#include <glib/gi18n-lib.h>

static const KlIecModule *get_module(const KlTermParser *parser) {
  return kl_program_get_tree(parser->program)->iec;
}

static const char *keep(const KlTermParser *parser, const char *start, const char *end) {
  return g_strchomp(g_string_chunk_insert_len(parser->expression->strings, start, end - start));
}

/* Literals */

static const char *skip_number(const char *at) {
  at += *at == '-' || *at == '+';
  at = kl_skip_name(kl_skip_real_part(at + strspn(at, "0123456789_")));
  return *at == '#' ? kl_skip_name(at + 1) : at;
}

/* "5s", "0x1F" and "4#0" mean what they do in the other languages. */
static int parse_number(KlTermParser *parser) {
  const char *end = skip_number(parser->next);
  g_autofree char *text = g_strndup(parser->next, (gsize)(end - parser->next));
  bool is_based =
      g_str_has_prefix(text, "2#") || g_str_has_prefix(text, "8#") || g_str_has_prefix(text, "16#");
  KlValue value;
  if (!kl_iec_number_parse(text, KL_TYPE_NONE, &value, is_based ? parser->error : NULL))
    return is_based ? KL_TERM_FAILED : KL_TERM_ABSENT;
  kl_term_move_to(parser, end);
  return kl_term_add_constant(parser, value);
}

/* Apostrophes also enclose a date. */
static int parse_string(KlTermParser *parser) {
  const char *end = NULL;
  g_autofree char *text = kl_iec_string_read(parser->next, &end, parser->error);
  if (text == NULL)
    return KL_TERM_FAILED;
  KlValue value;
  if (!kl_value_parse(KL_TYPE_DATETIME, text, &value, NULL))
    value = (KlValue){ .type = KL_TYPE_STRING,
                       .text = g_string_chunk_insert(parser->expression->strings, text) };
  kl_term_move_to(parser, end);
  return kl_term_add_constant(parser, value);
}

static int add_enumerated(const KlTermParser *parser, const KlShape *shape, KlValue value) {
  return kl_term_add(
      parser,
      (KlTerm){ .type = value.type, .is_literal = true, .constant = value, .shape = shape });
}

static bool read_value_name(const KlShape *shape, const char *name, KlValue *value) {
  return kl_variable_read_value_name(&(KlVariable){ .shape = shape }, name, value);
}

/* In "mode = Off", the variable tells which enumeration's Off is meant. */
int kl_term_find_enumerated(const KlTermParser *parser, const char *name) {
  const GArray *terms = parser->expression->terms;
  const KlShape *near = terms->len > 0 ? kl_term_get(parser, (int)terms->len - 1)->shape : NULL;
  KlValue value = { 0 }, other;
  if (near != NULL && read_value_name(near, name, &value))
    return add_enumerated(parser, near, value);
  const char *mark = strpbrk(name, "#.");
  g_autofree char *key = kl_name_key(name, mark != NULL ? mark - name : -1);
  const KlDeclaration *type = g_hash_table_lookup(get_module(parser)->types_by_key, key);
  if (mark != NULL)
    return type != NULL && read_value_name(type->shape, name, &value)
               ? add_enumerated(parser, type->shape, value)
               : KL_TERM_ABSENT;
  const GPtrArray *shapes = g_hash_table_lookup(get_module(parser)->values, key);
  const KlShape *found = NULL;
  for (guint i = 0; shapes != NULL && i < shapes->len; i++) {
    if (!read_value_name(shapes->pdata[i], name, &other))
      continue;
    if (found != NULL && other.integer != value.integer)
      return kl_term_fail(
          parser, _("several enumerations have “%s”; put its type and “#” before it"), name);
    found = shapes->pdata[i];
    value = other;
  }
  return found != NULL ? add_enumerated(parser, found, value) : KL_TERM_ABSENT;
}

/* After any other name, "#" is КРУГОЛ's "not equal". */
static int parse_prefixed(KlTermParser *parser, const char *mark) {
  const char *start = parser->next;
  g_autofree char *prefix = kl_name_key(start, mark - start);
  KlType type = kl_iec_find_type(prefix);
  KlIecTimeForm form;
  KlValue value;
  bool is_read = false;
  if (kl_iec_find_time_form(prefix, &form)) {
    kl_term_move_to(parser, kl_iec_time_skip(mark + 1, form));
    is_read = kl_iec_time_parse(keep(parser, mark + 1, parser->next), form, &value, parser->error);
  } else if (type != KL_TYPE_NONE && type != KL_TYPE_STRING) {
    kl_term_move_to(parser, skip_number(mark + 1));
    is_read =
        kl_iec_number_parse(keep(parser, mark + 1, parser->next), type, &value, parser->error);
  } else if (g_hash_table_contains(get_module(parser)->types_by_key, prefix)) {
    const char *name = keep(parser, start, kl_skip_name(mark + 1));
    kl_term_move_to(parser, start + strlen(name));
    int term = kl_term_find_enumerated(parser, name);
    return term != KL_TERM_ABSENT ? term
                                  : kl_term_fail(parser, _("no enumeration has the value “%.*s”"),
                                                 (int)strlen(name), name);
  } else {
    return KL_TERM_ABSENT;
  }
  return is_read ? kl_term_add_constant(parser, value) : KL_TERM_FAILED;
}

/* Paths */

typedef struct {
  const char *start;
  const KlVariable *variable; /* where the indices are computed, that with the first ones */
  int subscript;              /* the last of those, or -1 */
} Path;

static bool is_constant(const KlTerm *term) {
  return term->op == KL_OPERATOR_NONE && term->place.type == KL_TYPE_NONE;
}

static bool follow_index(KlTermParser *parser, Path *path) {
  const KlVariable *array = path->variable;
  const KlShape *shape = array->shape;
  if (shape->kind != KL_SHAPE_ARRAY)
    return kl_term_fail(parser, _("this is %s, not an array"), kl_shape_get_name(shape)) >= 0;
  kl_term_move_to(parser, parser->next + 1);
  int index = kl_term_parse_inner(parser);
  if (index < 0)
    return false;
  const KlTerm *term = kl_term_get(parser, index);
  if (!kl_type_is_integer(term->type))
    return kl_term_fail(parser, _("an index is a whole number")) >= 0;
  int64_t sign = 1;
  if (term->op == KL_OPERATOR_NEGATE) {
    term = kl_term_get(parser, term->left);
    sign = -1;
  }
  if (is_constant(term) && term->constant.integer >= 0) {
    path->variable = kl_variable_find_element(array, sign * term->constant.integer);
    g_autofree char *overrun =
        kl_array_describe_overrun(shape->low, shape->count, sign * term->constant.integer);
    return path->variable != NULL || kl_term_fail(parser, "%s", overrun) >= 0;
  }
  path->variable = array->compound->members[0];
  path->subscript = kl_term_add(parser, (KlTerm){ .type = KL_TYPE_I64,
                                                  .left = index,
                                                  .right = path->subscript,
                                                  .low = shape->low,
                                                  .count = shape->count,
                                                  .stride = kl_array_get_stride(array) });
  return path->subscript >= 0;
}

static bool follow_indices(KlTermParser *parser, Path *path) {
  do {
    if (!follow_index(parser, path))
      return false;
  } while (*parser->next == ',');
  if (*parser->next != ']')
    return kl_term_expect(parser, _("“]”")) >= 0;
  parser->next++;
  return true;
}

static bool follow_member(KlTermParser *parser, Path *path) {
  const char *start = parser->next + 1;
  parser->next = kl_skip_name(start);
  g_autofree char *key = kl_name_key(start, parser->next - start);
  const KlVariable *whole = path->variable;
  path->variable = kl_variable_find_member(whole, key);
  return path->variable != NULL ||
         kl_term_fail(parser, _("%s has no member “%s”"), kl_shape_get_name(whole->shape),
                      keep(parser, start, parser->next)) >= 0;
}

static bool starts_member(const char *at) { return at[0] == '.' && kl_starts_name(at + 1); }

static int add_path(const KlTermParser *parser, const Path *path) {
  const KlVariable *variable = path->variable;
  const char *name = keep(parser, path->start, parser->next);
  if (variable->type == KL_TYPE_COMPOUND)
    return kl_term_fail(parser, _("“%s” is %s; name a part of it"), name,
                        kl_shape_get_name(variable->shape));
  if (path->subscript < 0)
    kl_term_note_name(parser, name, kl_variable_get_place(variable));
  return kl_term_add(parser, (KlTerm){ .type = variable->type,
                                       .place = kl_variable_get_place(variable),
                                       .element = path->subscript >= 0 ? name : NULL,
                                       .left = path->subscript,
                                       .shape = variable->shape });
}

/* "word.3" or "word.%X3". */
static int take_bit(KlTermParser *parser, int word) {
  const char *digits = parser->next;
  if (word < 0 || *digits++ != '.')
    return word;
  digits += g_ascii_strncasecmp(digits, "%x", 2) == 0 ? 2 : 0;
  const KlTerm term = *kl_term_get(parser, word);
  guint64 number = g_ascii_strtoull(digits, NULL, 10);
  if (!g_ascii_isdigit(*digits) || !kl_type_is_integer(term.type) ||
      number >= (guint64)8 * kl_type_size(term.type))
    return kl_term_fail(parser, _("%s has no such bit"), kl_shape_get_name(term.shape));
  parser->next = kl_skip_digits(digits);
  int mask =
      kl_term_add_constant(parser, kl_value_integer(KL_TYPE_U64, (int64_t)((uint64_t)1 << number)));
  return mask < 0 ? mask
                  : kl_term_add(parser, (KlTerm){ .op = KL_OPERATOR_AND,
                                                  .type = KL_TYPE_BOOL,
                                                  .operand_type = KL_TYPE_U64,
                                                  .left = word,
                                                  .right = mask });
}

/* Up to the first index, it is a name like any other. */
static int parse_path(KlTermParser *parser) {
  const char *end = kl_skip_name(parser->next);
  g_autofree char *location = kl_iec_read_location(parser->next, &end);
  while (starts_member(end))
    end = kl_skip_name(end + 1);
  g_autofree char *root = g_strndup(parser->next, (gsize)(end - parser->next));
  Path path = { parser->next, kl_program_find_path(parser->program, root, parser->scope), -1 };
  if (path.variable == NULL && location != NULL)
    return kl_term_fail(parser, _("no program or table has “%s”"), location);
  if (path.variable == NULL ||
      (kl_unit_is_pattern(path.variable->unit) && !kl_unit_is_pattern(parser->scope)))
    return KL_TERM_ABSENT;
  for (parser->next = end; *parser->next == '[' || starts_member(parser->next);)
    if (!(*parser->next == '[' ? follow_indices : follow_member)(parser, &path))
      return KL_TERM_FAILED;
  int term = take_bit(parser, add_path(parser, &path));
  kl_term_move_to(parser, parser->next);
  return term;
}

int kl_term_parse_iec(KlTermParser *parser) {
  const char *at = parser->next;
  if (g_ascii_isdigit(*at))
    return parse_number(parser);
  if (*at == '\'')
    return parse_string(parser);
  if (*at != '%' && !kl_starts_name(at))
    return KL_TERM_ABSENT;
  const char *end = kl_skip_name(at);
  int term = *end == '#' ? parse_prefixed(parser, end) : KL_TERM_ABSENT;
  return term != KL_TERM_ABSENT ? term : parse_path(parser);
}
