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
  return place->type != KL_TYPE_NONE && get_whole(expression)->element == NULL;
}

const GArray *kl_expression_list_names(const KlExpression *expression) { return expression->names; }

typedef struct {
  const KlTerm *terms;
  const uint8_t *image;
  const KlTerm *overrun; /* the first subscript that was out of range, or NULL */
  int64_t index;         /* its value */
} Evaluation;

static Evaluation start_evaluation(const KlExpression *expression, const uint8_t *image) {
  return (Evaluation){ .terms = &g_array_index(expression->terms, KlTerm, 0), .image = image };
}

static KlValue evaluate(Evaluation *evaluation, const KlTerm *term);

static KlPlace locate(Evaluation *evaluation, const KlTerm *term) {
  KlPlace place = term->place;
  for (int i = term->element != NULL ? term->left : -1; i >= 0; i = evaluation->terms[i].right) {
    const KlTerm *subscript = &evaluation->terms[i];
    int64_t index = evaluate(evaluation, &evaluation->terms[subscript->left]).integer;
    uint64_t position = (uint64_t)index - (uint64_t)subscript->low;
    if (position < subscript->count) {
      place.offset += (uint32_t)position * subscript->stride;
    } else if (evaluation->overrun == NULL) {
      evaluation->overrun = subscript;
      evaluation->index = index;
    }
  }
  return place;
}

static KlValue evaluate(Evaluation *evaluation, const KlTerm *term) {
  const uint8_t *image = evaluation->image;
  if (term->is_duration)
    return kl_value_real(KL_TYPE_F64,
                         kl_value_to_double(kl_value_load(image, term->place)) / G_USEC_PER_SEC);
  if (term->op == KL_OPERATOR_NONE)
    return term->place.type != KL_TYPE_NONE ? kl_value_load(image, locate(evaluation, term))
                                            : term->constant;
  KlValue left =
      kl_value_convert(evaluate(evaluation, &evaluation->terms[term->left]), term->operand_type);
  /* In "i > 9 or a[i] > 0", the left side guards the index. */
  if (left.type == KL_TYPE_BOOL &&
      term->op == (left.integer != 0 ? KL_OPERATOR_OR : KL_OPERATOR_AND))
    return left;
  KlValue right = term->right < 0
                      ? left
                      : kl_value_convert(evaluate(evaluation, &evaluation->terms[term->right]),
                                         term->operand_type);
  return kl_value_convert(kl_operator_apply(term->op, left, right), term->type);
}

KlValue kl_expression_evaluate(const KlExpression *expression, const uint8_t *image) {
  Evaluation evaluation = start_evaluation(expression, image);
  KlValue value = evaluate(&evaluation, get_whole(expression));
  return evaluation.overrun == NULL ? value : kl_value_zero(value.type);
}

bool kl_expression_holds(const KlExpression *expression, const uint8_t *image) {
  return kl_expression_evaluate(expression, image).integer != 0;
}

char *kl_expression_describe_overrun(const KlExpression *expression, const uint8_t *image) {
  Evaluation evaluation = start_evaluation(expression, image);
  evaluate(&evaluation, get_whole(expression));
  const KlTerm *subscript = evaluation.overrun;
  return subscript != NULL
             ? kl_array_describe_overrun(subscript->low, subscript->count, evaluation.index)
             : NULL;
}

GArray *kl_expression_list_elements(const KlExpression *expression, const uint8_t *image) {
  GArray *elements = g_array_new(FALSE, FALSE, sizeof(KlNamedPlace));
  g_array_set_clear_func(elements, clear_name);
  for (guint i = 0; i < expression->terms->len; i++) {
    Evaluation evaluation = start_evaluation(expression, image);
    const KlTerm *term = &evaluation.terms[i];
    KlPlace place = locate(&evaluation, term);
    if (term->element != NULL && evaluation.overrun == NULL)
      g_array_append_val(elements, ((KlNamedPlace){ g_strdup(term->element), place }));
  }
  return elements;
}

const char *kl_expression_name_value(const KlExpression *expression, KlValue value) {
  return kl_shape_name_value(get_whole(expression)->shape, value.integer);
}
