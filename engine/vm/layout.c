#include "engine/vm/layout.h"
#include "engine/lang/iec/syntax.h"

#include "engine/base/forces.h"
#include "engine/base/image.h"
#include "engine/base/limits.h"

#include <string.h>

enum { ALIGNMENT = 8 };

/* The numbered instances of one function. Those that a computed number can reach lie in a table;
 * each of the others gets its memory when a call names it. */
typedef struct {
  uint32_t table, table_length;
  GHashTable *scattered; /* number to offset */
} Instances;

struct KlLayout {
  GByteArray *image;
  GHashTable *constants[ALIGNMENT + 1]; /* for each size: bits to offset */
  GHashTable *instances;                /* kl_invocation_get_kind() to Instances */
  bool is_too_large;
};

uint32_t kl_layout_allocate(KlLayout *layout, uint64_t size) {
  uint32_t alignment = size >= ALIGNMENT ? ALIGNMENT : size > 2 ? 4 : size == 2 ? 2 : 1;
  uint32_t used = layout->image->len;
  uint32_t offset = (used + alignment - 1) / alignment * alignment;
  if (layout->is_too_large || offset + size > KL_MAX_IMAGE_BYTES) {
    layout->is_too_large = true;
    return 0;
  }
  g_byte_array_set_size(layout->image, (guint)(offset + size));
  memset(layout->image->data + used, 0, layout->image->len - used);
  return offset;
}

uint32_t kl_layout_add_copy(KlLayout *layout, const void *data, size_t size) {
  uint32_t offset = kl_layout_allocate(layout, size);
  if (!layout->is_too_large)
    memcpy(layout->image->data + offset, data, size);
  return offset;
}

uint32_t kl_layout_get_constant(KlLayout *layout, KlValue value) {
  if (value.type == KL_TYPE_STRING)
    return kl_layout_add_copy(layout, value.text, strlen(value.text) + 1);
  gint64 bits = 0;
  kl_value_store((uint8_t *)&bits, (KlPlace){ 0, value.type }, value);
  uint32_t size = kl_type_size(value.type);
  gpointer known = g_hash_table_lookup(layout->constants[size], &bits);
  if (known != NULL)
    return GPOINTER_TO_UINT(known);
  uint32_t offset = kl_layout_add_copy(layout, &bits, size);
  g_hash_table_insert(layout->constants[size], g_memdup2(&bits, sizeof bits),
                      GUINT_TO_POINTER(offset));
  return offset;
}

static void give_offset(KlLayout *layout, KlVariable *variable, uint32_t offset) {
  variable->offset = offset;
  if (variable->initial != NULL && !layout->is_too_large)
    kl_value_store(layout->image->data, (KlPlace){ offset, variable->type },
                   variable->initial->constant);
}

static uint32_t align(KlLayout *layout) {
  for (uint32_t used = layout->image->len; used % ALIGNMENT != 0; used++)
    kl_layout_allocate(layout, 1);
  return layout->image->len;
}

/* Aligned at both ends, so that it is laid out alike wherever it lies. */
static void place_compound(KlLayout *layout, KlVariable *whole) {
  KlCompound *compound = whole->compound;
  const KlFunction *function = whole->shape->function;
  uint32_t first_field =
      function != NULL ? kl_shape_get_first_field(whole->shape) : compound->count;
  whole->offset = align(layout);
  for (uint32_t i = 0; i < first_field; i++) {
    KlVariable *member = compound->members[i];
    if (member->compound != NULL)
      place_compound(layout, member);
    else
      give_offset(layout, member, kl_layout_allocate(layout, kl_type_size(member->type)));
  }
  if (function != NULL) {
    compound->memory = align(layout);
    kl_layout_allocate(layout, function->state_size);
  }
  for (uint32_t i = first_field; i < compound->count; i++)
    give_offset(layout, compound->members[i],
                compound->memory + function->fields[i - first_field].offset);
  compound->size = align(layout) - whole->offset;
}

static void place_variable(KlLayout *layout, KlVariable *variable) {
  if (variable->storage == KL_STORAGE_POINT) {
    const KlPointRow *row = variable->point->row;
    KlPassport passport = row != NULL ? row->passport : kl_passport_default();
    variable->offset = kl_layout_allocate(layout, sizeof passport);
    /* Padding is left out, so that equal states are equal bytes. */
    if (!layout->is_too_large)
      memcpy(layout->image->data + variable->offset, &passport, KL_PASSPORT_USED_SIZE);
  } else if (variable->attribute != NULL &&
             variable->attribute->field != KL_ATTRIBUTE_OWN_STORAGE) {
    variable->offset = variable->point->value->offset + (uint32_t)variable->attribute->field;
  } else {
    give_offset(layout, variable, kl_layout_allocate(layout, kl_type_size(variable->type)));
  }
}

static void free_instances(gpointer data) {
  g_hash_table_unref(((Instances *)data)->scattered);
  g_free(data);
}

static Instances *get_instances(KlLayout *layout, const KlInvocation *call) {
  Instances *instances = g_hash_table_lookup(layout->instances, kl_invocation_get_kind(call));
  if (instances == NULL) {
    instances = g_new0(Instances, 1);
    instances->scattered = g_hash_table_new(NULL, NULL);
    g_hash_table_insert(layout->instances, (gpointer)kl_invocation_get_kind(call), instances);
  }
  return instances;
}

uint32_t kl_layout_get_instance_size(const KlFunction *function) {
  return (function->state_size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

uint32_t kl_layout_get_instance(KlLayout *layout, const KlInvocation *call) {
  if (call->instance != NULL)
    return call->instance->compound->memory;
  uint32_t size = kl_layout_get_instance_size(call->function);
  const KlExpr *number = kl_function_is_numbered(call->function) ? call->arguments.items[0] : NULL;
  if (number == NULL)
    return kl_layout_allocate(layout, size);

  Instances *instances = get_instances(layout, call);
  uint32_t index = number->kind == KL_EXPR_CONSTANT ? (uint32_t)number->constant.integer - 1 : 0;
  if (index < instances->table_length) {
    if (instances->table == 0)
      instances->table = kl_layout_allocate(layout, (uint64_t)size * instances->table_length);
    return instances->table + size * index;
  }
  gpointer offset = g_hash_table_lookup(instances->scattered, GUINT_TO_POINTER(index));
  if (offset == NULL) {
    offset = GUINT_TO_POINTER(kl_layout_allocate(layout, size));
    g_hash_table_insert(instances->scattered, GUINT_TO_POINTER(index), offset);
  }
  return GPOINTER_TO_UINT(offset);
}

/* GLib's own hash of 64 bits keeps only the low half, which is zero in most doubles. */
static guint hash_bits(gconstpointer key) {
  guint64 bits = *(const guint64 *)key;
  return (guint)(bits ^ bits >> 32);
}

KlLayout *kl_layout_new(KlTree *tree) {
  KlLayout *layout = g_new0(KlLayout, 1);
  layout->image = g_byte_array_new();
  layout->instances = g_hash_table_new_full(NULL, NULL, NULL, free_instances);
  for (size_t size = 1; size <= ALIGNMENT; size *= 2)
    layout->constants[size] = g_hash_table_new_full(hash_bits, g_int64_equal, g_free, NULL);

  kl_layout_allocate(layout, sizeof(KlImageHeader) + sizeof(KlForces));
  for (guint i = 0; i < tree->variables->len; i++)
    if (((KlVariable *)tree->variables->pdata[i])->whole == NULL)
      place_variable(layout, tree->variables->pdata[i]);
  for (guint i = 0; tree->iec != NULL && i < tree->iec->compounds->len; i++)
    if (((KlVariable *)tree->iec->compounds->pdata[i])->whole == NULL)
      place_compound(layout, tree->iec->compounds->pdata[i]);
  for (guint i = 0; i < tree->calls->len; i++) {
    const KlInvocation *call = tree->calls->pdata[i];
    if (call->instance_reach > 0) {
      Instances *instances = get_instances(layout, call);
      instances->table_length = MAX(instances->table_length, call->instance_reach);
    }
  }
  return layout;
}

GByteArray *kl_layout_finish(KlLayout *layout) {
  /* What the runtime adds after this starts aligned. */
  kl_layout_allocate(layout, ALIGNMENT);
  GByteArray *image = layout->image;
  if (layout->is_too_large)
    g_clear_pointer(&image, g_byte_array_unref);
  for (size_t size = 1; size <= ALIGNMENT; size *= 2)
    g_hash_table_unref(layout->constants[size]);
  g_hash_table_unref(layout->instances);
  g_free(layout);
  return image;
}
