#include "engine/lang/shape.h"

#include <glib/gi18n-lib.h>

#define PLAIN(id) [KL_TYPE_##id] = { .kind = KL_SHAPE_PLAIN, .type = KL_TYPE_##id }

const KlShape *kl_shape_of_type(KlType type) {
  static const KlShape shapes[KL_TYPE_COUNT] = {
    PLAIN(BOOL), PLAIN(I8),  PLAIN(U8),  PLAIN(I16), PLAIN(U16),    PLAIN(I32),  PLAIN(U32),
    PLAIN(I64),  PLAIN(U64), PLAIN(F32), PLAIN(F64), PLAIN(STRING), PLAIN(TIME), PLAIN(DATETIME),
  };
  return &shapes[type];
}

const KlShape *kl_variable_get_shape(const KlVariable *variable) {
  return variable->shape != NULL ? variable->shape : kl_shape_of_type(variable->type);
}

const char *kl_shape_get_name(const KlShape *shape) {
  return shape->name != NULL ? shape->name : kl_type_name_in(KL_DIALECT_IEC, shape->type);
}

char *kl_array_describe_overrun(int64_t low, uint32_t count, int64_t index) {
  return g_strdup_printf(_("the index %lld is outside the array’s %lld to %lld"), (long long)index,
                         (long long)low, (long long)low + (count - 1));
}

bool kl_variable_is_instance(const KlVariable *variable) {
  return variable->type == KL_TYPE_COMPOUND && variable->shape->kind >= KL_SHAPE_USER_BLOCK;
}

const KlName *kl_variable_get_member_name(const KlVariable *whole, uint32_t index) {
  return whole->compound->unit != NULL ? &whole->compound->members[index]->name
                                       : &whole->shape->members[index].name;
}

bool kl_shapes_are_same(const KlShape *a, const KlShape *b) {
  for (; a->kind == KL_SHAPE_ARRAY && b->kind == KL_SHAPE_ARRAY; a = a->element, b = b->element)
    if (a->count != b->count || a->low != b->low)
      return false;
  if (a->type != KL_TYPE_COMPOUND || b->type != KL_TYPE_COMPOUND)
    return a->type == b->type;
  return a->kind == b->kind && a->pou == b->pou && a->function == b->function &&
         (a->kind != KL_SHAPE_STRUCTURE || a->members == b->members);
}

const char *kl_shape_name_value(const KlShape *shape, int64_t value) {
  for (uint32_t i = 0; shape != NULL && shape->kind == KL_SHAPE_ENUMERATION && i < shape->count;
       i++)
    if (shape->members[i].value == value)
      return shape->members[i].name.text;
  return NULL;
}

uint32_t kl_shape_get_first_field(const KlShape *shape) {
  return kl_pin_count(shape->function->inputs) + kl_pin_count(shape->function->outputs) + 1;
}

KlVariable *kl_variable_find_member(const KlVariable *whole, const char *key) {
  if (whole->type != KL_TYPE_COMPOUND || whole->shape->kind == KL_SHAPE_ARRAY)
    return NULL;
  if (whole->compound->unit != NULL)
    return g_hash_table_lookup(whole->compound->unit->scope, key);
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(whole->shape->by_key, key));
  return number > 0 ? whole->compound->members[number - 1] : NULL;
}

KlVariable *kl_variable_find_element(const KlVariable *whole, int64_t index) {
  if (whole->type != KL_TYPE_COMPOUND || whole->shape->kind != KL_SHAPE_ARRAY)
    return NULL;
  uint64_t position = (uint64_t)index - (uint64_t)whole->shape->low;
  return position < whole->compound->count ? whole->compound->members[position] : NULL;
}

KlVariable *kl_variable_follow(const KlVariable *whole, const char *path) {
  KlVariable *variable = (KlVariable *)whole;
  bool is_in_brackets = false;
  while (variable != NULL && *path != '\0') {
    if (*path == '.' && !is_in_brackets) {
      size_t length = strcspn(++path, ".[");
      g_autofree char *key = g_strndup(path, length);
      variable = kl_variable_find_member(variable, key);
      path += length;
    } else if (*path == (is_in_brackets ? ',' : '[')) {
      char *end = NULL;
      int64_t index = g_ascii_strtoll(++path, &end, 10);
      variable = end != path ? kl_variable_find_element(variable, index) : NULL;
      path = end + strspn(end, " ");
      is_in_brackets = *path != ']';
      path += !is_in_brackets;
    } else {
      return NULL;
    }
  }
  return is_in_brackets ? NULL : variable;
}
