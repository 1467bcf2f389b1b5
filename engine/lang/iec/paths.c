/* What a name, a member, an element or a bit stands for. */
#include "engine/base/name.h"
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

KlExpr *kl_iec_refer(KlChecker *checker, KlVariable *variable, KlOrigin origin) {
  if (variable == NULL || variable->type == KL_TYPE_NONE)
    return kl_expr_new_error(checker->tree, origin);
  KlExpr *expr = kl_expr_new(checker->tree, KL_EXPR_VARIABLE, variable->type, origin);
  expr->variable = variable;
  return expr;
}

KlExpr *kl_iec_share(KlChecker *checker, const KlExpr *expr) {
  KlExpr *copy = KL_ARENA_NEW(checker->tree->arena, KlExpr, 1);
  *copy = *expr;
  return copy;
}

KlExpr *kl_iec_get_initial(KlChecker *checker, const KlVariable *variable) {
  if (variable->type == KL_TYPE_NONE)
    return kl_expr_new_error(checker->tree, variable->name.origin);
  if (variable->initial == NULL)
    return kl_expr_new_constant(checker->tree, kl_value_zero(variable->type),
                                variable->name.origin);
  return kl_iec_share(checker, variable->initial);
}

KlExpr *kl_iec_select(KlChecker *checker, const KlExpr *whole, KlVariable *member,
                      KlOrigin origin) {
  KlExpr *expr = kl_iec_refer(checker, member, origin);
  /* A located variable is the same in every instance. */
  if (expr->type == KL_TYPE_NONE || whole->kind != KL_EXPR_ELEMENT || member->whole == NULL)
    return expr;
  expr->kind = KL_EXPR_ELEMENT;
  expr->subscripts = whole->subscripts;
  kl_expr_adopt(expr, whole);
  return expr;
}

const KlShape *kl_iec_get_shape(const KlExpr *expr) {
  if (expr->kind == KL_EXPR_SEQUENCE)
    return kl_iec_get_shape(expr->result);
  return kl_expr_is_place(expr) ? kl_variable_get_shape(expr->variable)
                                : kl_shape_of_type(expr->type);
}

/* Values of enumerations */

static const KlShapeMember *find_value(const KlShape *shape, const char *key) {
  guint number = shape->kind == KL_SHAPE_ENUMERATION
                     ? GPOINTER_TO_UINT(g_hash_table_lookup(shape->by_key, key))
                     : 0;
  return number > 0 ? &shape->members[number - 1] : NULL;
}

static KlExpr *make_value(KlChecker *checker, const KlShape *shape, const char *key,
                          KlOrigin origin) {
  return kl_expr_new_constant(checker->tree,
                              kl_value_integer(shape->type, find_value(shape, key)->value), origin);
}

static KlDeclaration *find_type(const KlChecker *checker, const char *key) {
  return g_hash_table_lookup(kl_iec_get_module(checker->tree)->types_by_key, key);
}

static KlExpr *check_qualified_value(KlChecker *checker, KlDeclaration *type, const char *key,
                                     KlOrigin origin) {
  const KlShape *shape = type != NULL ? kl_iec_get_declared_shape(checker, type) : NULL;
  if (shape != NULL && find_value(shape, key) != NULL)
    return make_value(checker, shape, key, origin);
  return KL_IEC_ERROR(checker, origin, "unknown-name", _("no enumeration has the value “%.*s”"),
                      (int)origin.length, kl_source_get_text(origin.source) + origin.offset);
}

static KlExpr *check_value(KlChecker *checker, const KlName *name, const GPtrArray *shapes) {
  if (checker->wanted != NULL && find_value(checker->wanted, name->key) != NULL)
    return make_value(checker, checker->wanted, name->key, name->origin);
  if (shapes->len > 1)
    return KL_IEC_ERROR(checker, name->origin, "ambiguous-name",
                        _("several enumerations have “%s”; put its type and “#” before it"),
                        name->text);
  return make_value(checker, shapes->pdata[0], name->key, name->origin);
}

/* Names and parts */

static KlExpr *resolve_name(KlChecker *checker, const KlName *name) {
  const char *mark = strchr(name->key, '#');
  if (mark != NULL) {
    g_autofree char *type_key = g_strndup(name->key, (gsize)(mark - name->key));
    return check_qualified_value(checker, find_type(checker, type_key), mark + 1, name->origin);
  }
  KlVariable *variable = name->key[0] == '%' ? kl_iec_find_located(checker, name)
                                             : kl_checker_find_declared(checker, name->key);
  const GPtrArray *shapes =
      g_hash_table_lookup(kl_iec_get_module(checker->tree)->values, name->key);
  if (variable == NULL && shapes != NULL)
    return check_value(checker, name, shapes);
  if (variable == NULL)
    variable = kl_check_variable_name(checker, name);
  if (variable != NULL && g_str_equal(name->key, "eno"))
    variable->is_wire = false;
  return kl_iec_refer(checker, variable, name->origin);
}

static KlExpr *report_unknown_member(KlChecker *checker, const KlVariable *whole,
                                     const KlName *field) {
  const KlShape *shape = kl_variable_get_shape(whole);
  KlExpr *error = KL_IEC_ERROR(checker, field->origin, "unknown-name", _("%s has no member “%s”"),
                               kl_shape_get_name(shape), field->text);
  if (whole->type != KL_TYPE_COMPOUND || shape->kind == KL_SHAPE_ARRAY ||
      kl_diagnostics_count(checker->diagnostics, KL_SEVERITY_ERROR) > KL_MAX_SUGGESTIONS)
    return error;
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, field->text);
  for (uint32_t i = 0; i < whole->compound->count; i++)
    kl_suggestion_offer(&suggestion, kl_variable_get_member_name(whole, i)->text);
  kl_diagnostics_suggest(checker->diagnostics, suggestion.best);
  return error;
}

static KlExpr *resolve_member(KlChecker *checker, const KlExpr *part, const KlExpr *whole) {
  if (whole->variable->storage == KL_STORAGE_POINT)
    return kl_iec_refer(checker, kl_check_attribute(checker, whole->variable, part->field),
                        part->origin);
  KlVariable *member = kl_variable_find_member(whole->variable, part->field->key);
  return member != NULL ? kl_iec_select(checker, whole, member, part->origin)
                        : report_unknown_member(checker, whole->variable, part->field);
}

static KlExpr *resolve_element(KlChecker *checker, const KlExpr *part, const KlExpr *whole) {
  KlVariable *array = whole->variable;
  KlExpr *index = kl_iec_check_expression(checker, part->index, NULL);
  if (kl_variable_get_shape(array)->kind != KL_SHAPE_ARRAY)
    return KL_IEC_ERROR(checker, whole->origin, "type-mismatch", _("this is %s, not an array"),
                        kl_shape_get_name(kl_variable_get_shape(array)));
  if (!kl_type_is_integer(index->type) || !kl_type_is_signed(index->type) || index->may_widen)
    index = kl_iec_convert(
        checker, index, kl_shape_of_type(index->type == KL_TYPE_U64 ? KL_TYPE_U64 : KL_TYPE_I64));
  if (index->type == KL_TYPE_NONE)
    return index;
  if (index->kind == KL_EXPR_CONSTANT) {
    KlVariable *element = kl_variable_find_element(array, index->constant.integer);
    if (element != NULL)
      return kl_iec_select(checker, whole, element, part->origin);
    g_autofree char *text =
        kl_array_describe_overrun(array->shape->low, array->shape->count, index->constant.integer);
    return KL_IEC_ERROR(checker, index->origin, "out-of-range", "%s", text);
  }
  KlSubscript *subscript = KL_ARENA_NEW(checker->tree->arena, KlSubscript, 1);
  *subscript =
      (KlSubscript){ array, index, whole->kind == KL_EXPR_ELEMENT ? whole->subscripts : NULL };
  KlExpr *element = kl_iec_refer(checker, array->compound->members[0], part->origin);
  if (element->type == KL_TYPE_NONE)
    return element;
  element->kind = KL_EXPR_ELEMENT;
  element->subscripts = subscript;
  element->has_subscript = true;
  kl_expr_adopt(element, whole);
  kl_expr_adopt(element, index);
  return element;
}

static bool is_bit(const KlExpr *expr) {
  return expr->kind == KL_EXPR_PART && expr->field != NULL &&
         g_str_has_prefix(expr->field->key, "%x");
}

static KlVariable *find_listed_global(const KlChecker *checker, const KlName *list,
                                      const KlName *name) {
  return name != NULL &&
                 g_hash_table_contains(kl_iec_get_module(checker->tree)->global_lists, list->key) &&
                 kl_checker_find_declared(checker, list->key) == NULL
             ? g_hash_table_lookup(checker->tree->globals, name->key)
             : NULL;
}

KlExpr *kl_iec_resolve(KlChecker *checker, KlExpr *expr) {
  if (expr->kind == KL_EXPR_NAME)
    return resolve_name(checker, expr->name);
  if (expr->kind != KL_EXPR_PART)
    return expr;
  const KlName *root = expr->whole->kind == KL_EXPR_NAME ? expr->whole->name : NULL;
  if (root != NULL && expr->field != NULL && find_type(checker, root->key) != NULL &&
      kl_checker_find_declared(checker, root->key) == NULL)
    return check_qualified_value(checker, find_type(checker, root->key), expr->field->key,
                                 expr->origin);
  const KlUnit *program = kl_iec_find_program(checker, expr->whole);
  if (program != NULL && expr->field != NULL)
    return kl_iec_refer(checker, kl_iec_find_in_program(checker, program, expr->field),
                        expr->origin);
  KlVariable *global = root != NULL ? find_listed_global(checker, root, expr->field) : NULL;
  if (global != NULL)
    return kl_iec_refer(checker, global, expr->origin);
  KlExpr *whole = kl_iec_resolve(checker, expr->whole);
  if (whole->type == KL_TYPE_NONE)
    return whole;
  if (!kl_expr_is_place(whole))
    return KL_IEC_ERROR(checker, whole->origin, "not-a-variable", _("only a variable has parts"));
  return (expr->field != NULL ? resolve_member : resolve_element)(checker, expr, whole);
}

void kl_iec_note_write(const KlExpr *target) {
  if (kl_expr_is_place(target))
    kl_expr_get_reach(target)->is_written = true;
}

/* A constant of the word's type, or an error. */
static KlExpr *make_mask(KlChecker *checker, const KlExpr *word, const KlExpr *bit) {
  guint64 number = g_ascii_strtoull(bit->field->key + strlen("%x"), NULL, 10);
  if (word->type == KL_TYPE_NONE)
    return kl_expr_new_error(checker->tree, bit->origin);
  if (!kl_type_is_integer(word->type) || number >= (guint64)8 * kl_type_size(word->type))
    return KL_IEC_ERROR(checker, bit->field->origin, "out-of-range", _("%s has no such bit"),
                        kl_shape_get_name(kl_iec_get_shape(word)));
  return kl_expr_new_constant(
      checker->tree, kl_value_integer(word->type, (int64_t)((uint64_t)1 << number)), bit->origin);
}

KlExpr *kl_iec_check_path(KlChecker *checker, KlExpr *expr) {
  if (is_bit(expr)) {
    KlExpr *word = kl_iec_check_path(checker, expr->whole);
    KlExpr *bits = kl_iec_operate(checker, KL_OPERATOR_AND, word, make_mask(checker, word, expr),
                                  expr->origin);
    return kl_checker_convert(checker, bits, KL_TYPE_BOOL);
  }
  expr = kl_iec_resolve(checker, expr);
  if (!kl_expr_is_place(expr))
    return expr;
  kl_expr_get_reach(expr)->is_read = true;
  if (expr->kind != KL_EXPR_VARIABLE || expr->type == KL_TYPE_COMPOUND ||
      expr->variable->storage != KL_STORAGE_CONSTANT)
    return expr;
  KlExpr *value = kl_iec_get_initial(checker, expr->variable);
  value->origin = expr->origin;
  value->is_literal = false;
  return value;
}

static bool is_output_of_another(const KlChecker *checker, const KlVariable *variable) {
  if (variable->storage == KL_STORAGE_OUTPUT && variable->unit->kind == KL_UNIT_BLOCK &&
      variable->unit != checker->unit && variable->unit != checker->unit->outer)
    return true;
  const KlVariable *whole = variable->whole;
  if (whole == NULL || whole->shape->kind != KL_SHAPE_STANDARD_BLOCK)
    return false;
  for (guint i = 0; i < kl_pin_count(whole->shape->function->inputs); i++)
    if (whole->compound->members[i] == variable)
      return false;
  return true;
}

KlExpr *kl_iec_check_target(KlChecker *checker, KlExpr *expr, KlExpr **mask) {
  if (mask != NULL && is_bit(expr)) {
    KlExpr *word = kl_iec_check_target(checker, expr->whole, NULL);
    *mask = make_mask(checker, word, expr);
    return word;
  }
  expr = kl_iec_resolve(checker, expr);
  if (!kl_checker_admit_target(checker, expr))
    return kl_expr_new_error(checker->tree, expr->origin);
  if (checker->unit != NULL && is_output_of_another(checker, expr->variable))
    return KL_IEC_ERROR(checker, expr->origin, "constant-changed",
                        _("only the block itself can change its output"));
  kl_iec_note_write(expr);
  return expr;
}
