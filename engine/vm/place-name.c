#include "engine/vm/place-name.h"

#include "engine/base/name.h"
#include "engine/vm/code.h"
#include "engine/vm/instances.h"
#include "engine/vm/layout.h"

/* Takes `name`, and returns it if it leads to the place. */
static char *confirm(const KlProgram *program, KlPlace place, char *name) {
  KlPlace found;
  if (kl_program_find(program, name, NULL, &found, NULL) && found.offset == place.offset &&
      found.type == place.type)
    return name;
  g_free(name);
  return NULL;
}

static char *name_attribute(const KlProgram *program, const KlVariable *point, KlPlace place) {
  const GPtrArray *attributes =
      kl_attribute_table_list(program->tree->attributes, point->point->id.kind);
  char *name = NULL;
  for (guint i = 0; i < attributes->len && name == NULL; i++) {
    const KlAttribute *attribute = attributes->pdata[i];
    const char *word = kl_name_pick(attribute->name_ru, attribute->name_en);
    word = word != NULL ? word : attribute->name_ru;
    if (word != NULL && attribute->field == (int)(place.offset - point->offset))
      name = confirm(program, place, g_strconcat(point->name.text, ".", word, NULL));
  }
  return name;
}

static char *name_variable(const KlProgram *program, KlPlace place) {
  const GPtrArray *variables = program->tree->variables;
  char *name = NULL;
  for (guint i = 0; i < variables->len && name == NULL; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (variable->offset == place.offset && variable->storage != KL_STORAGE_ATTRIBUTE)
      name = confirm(program, place, kl_variable_format_name(variable));
    else if (variable->storage == KL_STORAGE_POINT &&
             place.offset - variable->offset < sizeof(KlPassport))
      name = name_attribute(program, variable, place);
  }
  for (guint i = 0; i < variables->len && name == NULL; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (variable->offset == place.offset)
      name = confirm(program, place, kl_variable_format_name(variable));
  }
  return name;
}

/* A port has a name in each language; the Russian one sorts last. */
static char *name_declared(const KlProgram *program, KlPlace place) {
  bool in_russian = kl_name_pick("ru", NULL) != NULL;
  const char *best = NULL;
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, program->declared);
  for (gpointer value; g_hash_table_iter_next(&iter, NULL, &value);) {
    const KlDeclaredPlace *declared = value;
    if (declared->place.offset == place.offset &&
        (best == NULL || (strcmp(declared->name, best) > 0) == in_russian))
      best = declared->name;
  }
  return best != NULL ? confirm(program, place, g_strdup(best)) : NULL;
}

static char *name_field(const KlProgram *program, const KlInstance *instance, KlPlace place) {
  const KlFunction *function = instance->call->function;
  uint32_t size = kl_layout_get_instance_size(function);
  uint32_t inside = place.offset - instance->call->memory_offset;
  if (size == 0 || inside / size >= MAX(instance->count, 1))
    return NULL;
  g_autofree char *number =
      instance->count > 0 ? g_strdup_printf("[%u]", inside / size + 1) : g_strdup("");
  for (const KlField *field = function->fields; field->type != KL_TYPE_NONE; field++) {
    if (field->offset == inside % size)
      return confirm(program, place,
                     g_strconcat(instance->name, number, ".", kl_field_get_name(field), NULL));
  }
  return NULL;
}

char *kl_program_name_place(const KlProgram *program, KlPlace place) {
  char *name = name_variable(program, place);
  if (name == NULL)
    name = name_declared(program, place);
  if (name != NULL)
    return name;
  g_autoptr(GArray) instances = kl_program_list_instances(program);
  for (guint i = 0; i < instances->len && name == NULL; i++)
    name = name_field(program, &g_array_index(instances, KlInstance, i), place);
  return name;
}
