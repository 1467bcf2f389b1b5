#include "ui/model/kl-subject.h"

#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/lang/parts.h"
#include "engine/vm/code.h"
#include "engine/vm/layout.h"
#include "ui/model/kl-display.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const double LONGEST_DURATION_S = 1e12;

/* Returns the name of the field of a block that lives there, or NULL. */
static char *name_field(const KlProgram *program, KlPlace place) {
  g_autoptr(GArray) instances = kl_program_list_instances(program);
  for (guint i = 0; i < instances->len; i++) {
    const KlInstance *instance = &g_array_index(instances, KlInstance, i);
    const KlInvocation *call = instance->call;
    uint32_t size = kl_layout_get_instance_size(call->function);
    uint32_t index = (place.offset - call->memory_offset) / size;
    if (place.offset < call->memory_offset || index >= MAX(instance->count, 1))
      continue;
    for (const KlField *field = call->function->fields; field->type != KL_TYPE_NONE; field++) {
      if (call->memory_offset + index * size + field->offset != place.offset)
        continue;
      return instance->count > 0
                 ? g_strdup_printf("%s[%u].%s", instance->name, index + 1, kl_field_get_name(field))
                 : g_strjoin(".", instance->name, kl_field_get_name(field), NULL);
    }
  }
  return NULL;
}

/* A passport's fields exist whether or not a program uses them. */
static char *name_attribute(const KlTree *tree, KlPlace place) {
  for (guint i = 0; i < tree->variables->len; i++) {
    const KlVariable *point = tree->variables->pdata[i];
    if (point->storage != KL_STORAGE_POINT || place.offset - point->offset >= sizeof(KlPassport))
      continue;
    const GPtrArray *attributes = kl_attribute_table_list(tree->attributes, point->point->id.kind);
    for (guint j = 0; j < attributes->len; j++) {
      const KlAttribute *attribute = attributes->pdata[j];
      if (attribute->field != (int)(place.offset - point->offset))
        continue;
      g_autofree char *owner = kl_variable_format_name(point);
      const char *name = kl_name_pick(attribute->name_ru, attribute->name_en);
      return name != NULL ? g_strjoin(".", owner, name, NULL)
                          : g_strdup_printf("%s.а%u", owner, attribute->number);
    }
  }
  return NULL;
}

static char *name_declared(const KlProgram *program, KlPlace place) {
  GHashTableIter iter;
  gpointer value = NULL;
  g_hash_table_iter_init(&iter, program->declared);
  while (g_hash_table_iter_next(&iter, NULL, &value)) {
    const KlDeclaredPlace *declared = value;
    if (declared->place.offset == place.offset)
      return g_strdup(declared->name);
  }
  return NULL;
}

static char *name_place(const KlSubject *subject) {
  if (subject->variable != NULL)
    return kl_variable_format_name(subject->variable);
  if (subject->port.port != NULL)
    return kl_model_port_format_name(subject->port);
  char *name = name_attribute(kl_program_get_tree(subject->program), subject->place);
  if (name == NULL)
    name = name_field(subject->program, subject->place);
  return name != NULL ? name : name_declared(subject->program, subject->place);
}

KlSubject *kl_subject_find_at(KlProgram *program, KlPlace place) {
  g_autoptr(KlSubject) subject = g_new0(KlSubject, 1);
  subject->program = kl_program_ref(program);
  subject->place = place;
  subject->variable = kl_display_find_variable(program, place);
  if (subject->variable == NULL && kl_plant_of(program) != NULL)
    subject->port = kl_model_port_find(kl_plant_of(program), place);
  subject->name = name_place(subject);
  if (subject->name == NULL)
    return NULL;
  KlBlock block;
  if (kl_program_find_block(program, subject->name, NULL, &block))
    subject->field = block.field;
  return g_steal_pointer(&subject);
}

KlSubject *kl_subject_find(KlProgram *program, const char *name, const KlUnit *scope,
                           GError **error) {
  KlPlace place;
  if (!kl_display_find_place(program, name, scope, &place, error))
    return NULL;
  KlSubject *subject = kl_subject_find_at(program, place);
  if (subject == NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("no program or table has “%s”"), name);
  return subject;
}

void kl_subject_free(KlSubject *subject) {
  kl_program_unref(subject->program);
  g_free(subject->name);
  g_free(subject);
}

static bool parse_seconds(const char *text, KlValue *value, GError **error) {
  KlValue seconds;
  if (!kl_value_parse(KL_TYPE_F64, text, &seconds, error))
    return false;
  if (isnan(seconds.f64) || seconds.f64 < 0 || seconds.f64 > LONGEST_DURATION_S) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not a time in seconds"), text);
    return false;
  }
  *value = kl_value_integer(KL_TYPE_I64, llround(seconds.f64 * G_USEC_PER_SEC));
  return true;
}

bool kl_subject_parse(const KlSubject *subject, const char *text, KlValue *value, GError **error) {
  KlPlace place;
  if (!kl_program_find_writable(subject->program, subject->name, NULL, &place, error))
    return false;
  if (subject->port.port != NULL)
    return kl_port_parse(subject->port.port, text, value, error);
  if (subject->field != NULL && subject->field->is_duration)
    return parse_seconds(text, value, error);
  return kl_tree_parse_value(kl_program_get_tree(subject->program), subject->place, text, value,
                             error);
}

char *kl_subject_format(const KlVariable *variable, const KlField *field, KlValue value) {
  char *declared = kl_display_declared(variable, value);
  return declared != NULL ? declared : kl_subject_format_value(field, value);
}

char *kl_subject_format_value(const KlField *field, KlValue value) {
  if (value.type == KL_TYPE_STRING)
    return g_strdup_printf("\"%s\"", value.text);
  if (field == NULL || !field->is_duration)
    return kl_display_exact(value);
  g_autofree char *seconds =
      kl_display_exact(kl_value_real(KL_TYPE_F64, kl_value_to_double(value) / G_USEC_PER_SEC));
  return g_strdup_printf(_("%s s"), seconds);
}
