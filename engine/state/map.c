#include "engine/state/map.h"

#include "engine/base/forces.h"
#include "engine/lang/parts.h"
#include "engine/vm/code.h"

#include <glib/gi18n-lib.h>

KlMap *kl_map_new_empty(void) {
  KlMap *map = g_new(KlMap, 1);
  *map = (KlMap){ .parts = g_array_new(FALSE, FALSE, sizeof(KlMemory)),
                  .texts = g_string_chunk_new(4096),
                  .types = g_hash_table_new(NULL, NULL) };
  return map;
}

void kl_map_free(KlMap *map) {
  g_array_unref(map->parts);
  g_string_chunk_free(map->texts);
  g_hash_table_unref(map->types);
  g_free(map);
}

void kl_map_add(KlMap *map, KlMemory part) {
  part.key = g_string_chunk_insert(map->texts, part.key);
  part.label = part.label != NULL ? g_string_chunk_insert(map->texts, part.label) : NULL;
  part.form = g_string_chunk_insert_const(map->texts, part.form != NULL ? part.form : "");
  if (part.size > 0)
    g_array_append_val(map->parts, part);
}

void kl_map_add_place(KlMap *map, KlPlace place) {
  g_hash_table_insert(map->types, GUINT_TO_POINTER(place.offset), GUINT_TO_POINTER(place.type));
}

KlPlace kl_map_get_place(const KlMap *map, uint32_t offset) {
  return (KlPlace){ offset,
                    GPOINTER_TO_UINT(g_hash_table_lookup(map->types, GUINT_TO_POINTER(offset))) };
}

static int compare_forces(const void *a, const void *b) {
  uint32_t left = ((const KlForce *)a)->place.offset, right = ((const KlForce *)b)->place.offset;
  return (left > right) - (left < right);
}

static bool adopt_forces(void *memory, const void *context, const KlAdoption *adoption) {
  KlForces *forces = memory;
  if (forces->count > KL_MAX_FORCES)
    return false;
  size_t kept = 0;
  for (size_t i = 0; i < forces->count; i++) {
    KlForce force = forces->slots[i];
    if (force.place.type != KL_TYPE_STRING && adoption->move(adoption, &force.place, force.value))
      forces->slots[kept++] = force;
    else
      adoption->lose(adoption, _("the force on %s"), NULL, force.place);
  }
  forces->count = kept;
  memset(forces->slots + kept, 0, (KL_MAX_FORCES - kept) * sizeof(KlForce));
  qsort(forces->slots, kept, sizeof(KlForce), compare_forces);
  return true;
}

static void add_point(KlMap *map, const KlTree *tree, const KlVariable *variable) {
  KlPointKind kind = variable->point->id.kind;
  g_autofree char *name = kl_point_id_format(variable->point->id);
  g_autofree char *key = g_strconcat("passport ", name, NULL);
  KlMemory part =
      kl_passport_describe(kind, kind == KL_POINT_MANUAL_INPUT && !variable->is_written);
  part.key = key;
  part.label = name;
  part.offset = variable->offset;
  kl_map_add(map, part);
  const GPtrArray *attributes = kl_attribute_table_list(tree->attributes, kind);
  for (guint i = 0; i < attributes->len; i++) {
    const KlAttribute *attribute = attributes->pdata[i];
    if (attribute->field != KL_ATTRIBUTE_OWN_STORAGE)
      kl_map_add_place(map, (KlPlace){ part.offset + (uint32_t)attribute->field, attribute->type });
  }
}

/* The whole of a variable as one setting. */
static const KlSetting *get_whole(KlType type) {
  static const KlSetting wholes[][2] = {
    { { .size = 1 } },
    { { .size = 2 } },
    { { .size = 4 } },
    { { .size = 8 } },
    { { .size = KL_STRING_SIZE } },
  };
  size_t i = 0;
  while (wholes[i][0].size != kl_type_size(type))
    i++;
  return wholes[i];
}

/* Whether people are told that it is lost or new. A function of IEC 61131-3 keeps nothing. */
static bool is_news(const KlVariable *variable) {
  const KlUnit *unit = variable->unit;
  return !variable->is_wire && !kl_unit_is_pattern(unit) &&
         !(unit != NULL && unit->pou != NULL && unit->kind == KL_UNIT_FUNCTION);
}

/* A hidden variable that nothing writes holds initial values, and any edit may renumber it. */
static bool is_constant(const KlVariable *variable) {
  return variable->storage == KL_STORAGE_CONSTANT ||
         (kl_variable_is_hidden(variable) && !variable->is_written);
}

static void add_variable(KlMap *map, const KlVariable *variable) {
  static const KlBound flag[] = { { .size = 1, .width = 1, .most = 1 }, { 0 } };
  static const KlBound text[] = { { .size = KL_STRING_SIZE }, { 0 } };
  g_autofree char *name = kl_variable_format_name(variable);
  g_autofree char *key =
      g_strconcat("variable ", variable->unit != NULL ? variable->unit->name.key : "", ".",
                  variable->name.key, NULL);
  kl_map_add(map, (KlMemory){ .key = key,
                              .label = is_news(variable) ? name : NULL,
                              .form = kl_type_name(variable->type),
                              .size = kl_type_size(variable->type),
                              .bounds = variable->type == KL_TYPE_BOOL     ? flag
                                        : variable->type == KL_TYPE_STRING ? text
                                                                           : NULL,
                              /* A new initial value must not reset what a program has counted. */
                              .settings = variable->is_written ? NULL : get_whole(variable->type),
                              .offset = variable->offset });
  kl_map_add_place(map, kl_variable_get_place(variable));
}

static void add_variables(KlMap *map, const KlTree *tree) {
  for (guint i = 0; i < tree->variables->len; i++) {
    const KlVariable *variable = tree->variables->pdata[i];
    bool is_in_passport =
        variable->attribute != NULL && variable->attribute->field != KL_ATTRIBUTE_OWN_STORAGE;
    if (variable->storage == KL_STORAGE_POINT)
      add_point(map, tree, variable);
    else if (!is_constant(variable) && !is_in_passport)
      add_variable(map, variable);
  }
}

static void add_services(KlMap *map, const KlProgram *program) {
  for (guint i = 0; i < program->memories->len; i++)
    kl_map_add(map, g_array_index(program->memories, KlMemory, i));
  GHashTableIter iter;
  gpointer declared = NULL;
  g_hash_table_iter_init(&iter, program->declared);
  while (g_hash_table_iter_next(&iter, NULL, &declared))
    kl_map_add_place(map, ((const KlDeclaredPlace *)declared)->place);
}

static int compare_parts(gconstpointer a, gconstpointer b) {
  uint32_t left = ((const KlMemory *)a)->offset, right = ((const KlMemory *)b)->offset;
  return (left > right) - (left < right);
}

KlMap *kl_map_new(const KlProgram *program, const KlIoBackend *backend) {
  KlMap *map = kl_map_new_empty();
  kl_map_add(map, (KlMemory){ .key = "forces",
                              .label = _("the forces"),
                              .size = sizeof(KlForces),
                              .adopt = adopt_forces,
                              .offset = sizeof(KlImageHeader) });
  add_variables(map, program->tree);
  kl_map_add_calls(map, program);
  add_services(map, program);
  for (guint i = 0; i < program->temporaries->len; i++) {
    KlPlace place = g_array_index(program->temporaries, KlPlace, i);
    kl_map_add(map,
               (KlMemory){ .key = place.type == KL_TYPE_STRING ? "temporary text" : "temporary",
                           .size = kl_type_size(place.type),
                           .flags = KL_MEMORY_SCRATCH,
                           .offset = place.offset });
  }
  kl_map_add(map, (KlMemory){ .key = "io",
                              .label = _("the simulator"),
                              .form = backend->id,
                              .size = backend->state_size,
                              .adopt = backend->adopt_state,
                              .offset = program->image->len });
  g_array_sort(map->parts, compare_parts);
  return map;
}

static int compare_with_offset(const void *offset, const void *element) {
  const KlMemory *part = element;
  uint32_t wanted = *(const uint32_t *)offset;
  return wanted < part->offset ? -1 : wanted - part->offset >= part->size;
}

int kl_map_find(const KlMap *map, uint32_t offset) {
  const KlMemory *part = map->parts->len > 0 ? bsearch(&offset, map->parts->data, map->parts->len,
                                                       sizeof(KlMemory), compare_with_offset)
                                             : NULL;
  return part != NULL ? (int)(part - kl_map_get(map, 0)) : -1;
}

bool kl_bytes_are_zero(const uint8_t *bytes, size_t size) {
  return size == 0 || (bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0);
}
