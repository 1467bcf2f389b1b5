#include "engine/base/error.h"
#include "engine/debug/expression-private.h"

#include <glib/gi18n-lib.h>

static void clear_name(gpointer name) { g_free(((KlNamedPlace *)name)->name); }

KlExpression *kl_expression_new(const KlProgram *program, const char *text, const KlUnit *scope,
                                GError **error) {
  g_autoptr(KlExpression) expression = g_new(KlExpression, 1);
  *expression = (KlExpression){ .terms = g_array_new(FALSE, FALSE, sizeof(KlTerm)),
                                .names = g_array_new(FALSE, FALSE, sizeof(KlNamedPlace)),
                                .strings = g_string_chunk_new(64) };
  g_array_set_clear_func(expression->names, clear_name);
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  return kl_expression_parse(expression, program, valid, scope, error)
             ? g_steal_pointer(&expression)
             : NULL;
}

KlExpression *kl_expression_new_condition(const KlProgram *program, const char *text,
                                          const KlUnit *scope, GError **error) {
  g_autoptr(KlExpression) expression = kl_expression_new(program, text, scope, error);
  if (expression == NULL)
    return NULL;
  KlType type = kl_expression_get_type(expression);
  if (type == KL_TYPE_BOOL || kl_type_is_integer(type))
    return g_steal_pointer(&expression);
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                      _("this is a value, not a condition; compare it with something"));
  return NULL;
}

void kl_expression_free(KlExpression *expression) {
  g_array_unref(expression->terms);
  g_array_unref(expression->names);
  g_string_chunk_free(expression->strings);
  g_free(expression);
}

static const KlTerm *get_whole(const KlExpression *expression) {
  return &g_array_index(expression->terms, KlTerm, expression->terms->len - 1);
}

KlType kl_expression_get_type(const KlExpression *expression) {
  return get_whole(expression)->type;
}

bool kl_expression_get_place(const KlExpression *expression, KlPlace *place) {
  *place = get_whole(expression)->place;
  return place->type != KL_TYPE_NONE;
}

const GArray *kl_expression_list_names(const KlExpression *expression) { return expression->names; }

static KlValue evaluate(const KlTerm *terms, const KlTerm *term, const uint8_t *image) {
  if (term->is_duration)
    return kl_value_real(KL_TYPE_F64,
                         kl_value_to_double(kl_value_load(image, term->place)) / G_USEC_PER_SEC);
  if (term->op == KL_OPERATOR_NONE)
    return term->place.type != KL_TYPE_NONE ? kl_value_load(image, term->place) : term->constant;
  KlValue left = kl_value_convert(evaluate(terms, &terms[term->left], image), term->operand_type);
  KlValue right = term->right < 0 ? left
                                  : kl_value_convert(evaluate(terms, &terms[term->right], image),
                                                     term->operand_type);
  return kl_value_convert(kl_operator_apply(term->op, left, right), term->type);
}

KlValue kl_expression_evaluate(const KlExpression *expression, const uint8_t *image) {
  return evaluate(&g_array_index(expression->terms, KlTerm, 0), get_whole(expression), image);
}

bool kl_expression_holds(const KlExpression *expression, const uint8_t *image) {
  return kl_expression_evaluate(expression, image).integer != 0;
}
