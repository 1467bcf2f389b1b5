#include "engine/lang/parts.h"

#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/lang/language.h"
#include "engine/lang/shape.h"

#include <glib/gi18n-lib.h>

uint32_t kl_variable_get_extent(const KlVariable *variable) {
  return variable->compound != NULL ? variable->compound->size : kl_type_size(variable->type);
}

uint32_t kl_array_get_stride(const KlVariable *array) {
  return kl_variable_get_extent(array->compound->members[0]);
}

const KlVariable *kl_variable_find_leaf(const KlVariable *whole, uint32_t offset) {
  if (whole->compound == NULL)
    return whole->offset == offset ? whole : NULL;
  const KlVariable *leaf = NULL;
  for (uint32_t i = 0; leaf == NULL && i < whole->compound->count; i++) {
    const KlVariable *member = whole->compound->members[i];
    if (offset - member->offset < kl_variable_get_extent(member))
      leaf = kl_variable_find_leaf(member, offset);
  }
  return leaf;
}

const KlVariable *kl_tree_find_variable_at(const KlTree *tree, uint32_t offset) {
  for (guint i = 0; i < tree->variables->len; i++)
    if (((const KlVariable *)tree->variables->pdata[i])->offset == offset)
      return tree->variables->pdata[i];
  return NULL;
}

bool kl_variable_is_hidden(const KlVariable *variable) {
  return variable->is_wire && variable->shape != NULL &&
         (variable->name.key[0] == '#' || g_str_equal(variable->name.key, "eno"));
}

bool kl_unit_is_pattern(const KlUnit *unit) {
  while (unit != NULL && (unit->instance != NULL || unit->outer != NULL))
    unit = unit->outer != NULL ? unit->outer : unit->instance->unit;
  return unit != NULL && unit->kind == KL_UNIT_BLOCK && unit->instance_name.key == NULL;
}

KlOrigin kl_unit_get_text(const KlUnit *unit) {
  KlSource *source = unit->body != NULL ? unit->body->origin.source : unit->origin.source;
  return source == unit->origin.source ? unit->origin
                                       : (KlOrigin){ source, 0, kl_source_get_length(source) };
}

bool kl_expr_is_guarded(const KlUnit *unit, const KlExpr *expr) {
  return expr->type == KL_TYPE_BOOL &&
         (expr->op == KL_OPERATOR_AND || expr->op == KL_OPERATOR_OR) &&
         (expr->right->has_subscript ||
          (expr->right->has_effects && unit->language->dialect == KL_DIALECT_IEC));
}

static const KlSubscript *get_subscripts(const KlExpr *place) {
  return place->kind == KL_EXPR_ELEMENT ? place->subscripts : NULL;
}

/* Moves `offset` to the like place in the element that has the first indices. */
static bool move_to_first(const KlSubscript *subscript, uint32_t *offset) {
  if (subscript == NULL)
    return true;
  const KlVariable *array = subscript->array;
  if (!move_to_first(subscript->outer, offset) ||
      *offset - array->offset >= kl_variable_get_extent(array))
    return false;
  *offset = array->offset + (*offset - array->offset) % kl_array_get_stride(array);
  return true;
}

bool kl_expr_may_include(const KlExpr *place, uint32_t offset) {
  const KlVariable *variable = place->variable;
  return move_to_first(get_subscripts(place), &offset) &&
         offset - variable->offset < (variable->compound != NULL ? variable->compound->size : 1);
}

bool kl_expr_locate(const KlExpr *place, KlIndexFunc get_index, const void *data,
                    uint32_t *offset) {
  *offset = place->variable->offset;
  for (const KlSubscript *subscript = get_subscripts(place); subscript != NULL;
       subscript = subscript->outer) {
    KlValue index;
    const KlVariable *element = get_index(subscript->index, &index, data)
                                    ? kl_variable_find_element(subscript->array, index.integer)
                                    : NULL;
    if (element == NULL)
      return false;
    *offset += element->offset - subscript->array->offset;
  }
  return true;
}

static bool is_enumerated(const KlVariable *variable) {
  return variable != NULL && kl_variable_get_shape(variable)->kind == KL_SHAPE_ENUMERATION;
}

static bool is_named(const KlShape *shape, const char *key) {
  for (; shape != NULL; shape = shape->base) {
    if (kl_name_has_key(kl_shape_get_name(shape), key))
      return true;
  }
  return false;
}

bool kl_variable_read_value_name(const KlVariable *variable, const char *text, KlValue *value) {
  if (!is_enumerated(variable))
    return false;
  const KlShape *shape = variable->shape;
  g_autofree char *valid = g_strstrip(g_utf8_make_valid(text, -1));
  g_autofree char *key = kl_name_key(valid, -1);
  char *mark = strpbrk(key, "#.");
  if (mark != NULL)
    *mark = '\0';
  guint number =
      GPOINTER_TO_UINT(g_hash_table_lookup(shape->by_key, mark != NULL ? mark + 1 : key));
  if (number == 0 || (mark != NULL && !is_named(shape, key)))
    return false;
  *value = kl_value_integer(shape->type, shape->members[number - 1].value);
  return true;
}

bool kl_tree_parse_value(const KlTree *tree, KlPlace place, const char *text, KlValue *value,
                         GError **error) {
  enum { MOST_NAMES = 12 };
  if (kl_value_parse(place.type, text, value, NULL))
    return true;
  const KlVariable *variable = kl_tree_find_variable_at(tree, place.offset);
  if (!is_enumerated(variable))
    return kl_value_parse(place.type, text, value, error);
  if (kl_variable_read_value_name(variable, text, value))
    return true;
  const KlShape *shape = variable->shape;
  g_autoptr(GString) names = g_string_new(NULL);
  for (uint32_t i = 0; i < shape->count && i <= MOST_NAMES; i++)
    g_string_append_printf(names, "%s%s", i > 0 ? ", " : "",
                           i < MOST_NAMES ? shape->members[i].name.text : "…");
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is none of %s"), text, names->str);
  return false;
}
