/* Turns the text of a binding into places, and keeps the plant's model out of the operator's sight.
 */
#include "engine/base/error.h"
#include "engine/base/image.h"
#include "engine/mimic/panel-private.h"
#include "engine/mimic/sight.h"
#include "engine/vm/instances.h"

#include <glib/gi18n-lib.h>

static int compare_offsets(gconstpointer a, gconstpointer b) {
  uint32_t first = (*(KlVariable *const *)a)->offset, second = (*(KlVariable *const *)b)->offset;
  return (first > second) - (first < second);
}

static bool lies_in_passport(const KlVariable *variable) {
  return variable->attribute != NULL && variable->attribute->field != KL_ATTRIBUTE_OWN_STORAGE &&
         variable->storage == KL_STORAGE_ATTRIBUTE;
}

void kl_binder_init(KlBinder *binder, const KlProgram *program) {
  const GPtrArray *variables = kl_program_get_tree(program)->variables;
  *binder = (KlBinder){ .program = program, .by_offset = g_ptr_array_new() };
  for (guint i = 0; i < variables->len; i++)
    if (!lies_in_passport(variables->pdata[i]))
      g_ptr_array_add(binder->by_offset, variables->pdata[i]);
  g_ptr_array_sort(binder->by_offset, compare_offsets);
}

void kl_binder_clear(KlBinder *binder) {
  g_ptr_array_unref(binder->by_offset);
  g_clear_pointer(&binder->words, kl_words_free);
}

/* The variable at that place, or the point whose passport has it; NULL if there is none. */
static const KlVariable *find_holder(const KlBinder *binder, KlPlace place) {
  guint low = 0, high = binder->by_offset->len;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (((const KlVariable *)binder->by_offset->pdata[middle])->offset <= place.offset)
      low = middle + 1;
    else
      high = middle;
  }
  const KlVariable *variable = low > 0 ? binder->by_offset->pdata[low - 1] : NULL;
  if (variable == NULL)
    return NULL;
  size_t size = variable->storage == KL_STORAGE_POINT ? sizeof(KlPassport) : 1;
  return place.offset - variable->offset < size ? variable : NULL;
}

static bool is_plant_file(const KlProgram *program, const KlSource *source) {
  if (program == NULL || source == NULL)
    return false;
  const GPtrArray *units = kl_program_get_tree(program)->plant_entries;
  for (guint i = 0; i < units->len; i++) {
    const KlUnit *unit = units->pdata[i];
    if (g_str_equal(kl_source_get_path(unit->origin.source), kl_source_get_path(source)))
      return true;
  }
  return false;
}

static bool is_controllers(const KlBinder *binder, const KlNamedPlace *name) {
  const KlVariable *holder = find_holder(binder, name->place);
  KlBlock block;
  if (holder != NULL)
    return (holder->unit == NULL && holder->storage != KL_STORAGE_GLOBAL) ||
           !is_plant_file(binder->program, holder->name.origin.source);
  if (kl_program_find_block(binder->program, name->name, NULL, &block))
    return !is_plant_file(binder->program, block.call->name.origin.source);
  return name->place.offset < sizeof(KlImageHeader);
}

bool kl_operator_sees_event(const KlProgram *program, const KlEvent *event) {
  return !event->is_backstage && event->counter == 0 &&
         !is_plant_file(program, event->origin.source);
}

bool kl_operator_sees_variable(const KlProgram *program, const char *name) {
  KlNamedPlace named = { .name = (char *)name };
  if (!kl_program_find(program, name, NULL, &named.place, NULL))
    return false;
  KlBinder binder;
  kl_binder_init(&binder, program);
  bool is_seen = is_controllers(&binder, &named);
  kl_binder_clear(&binder);
  return is_seen;
}

static bool add_name(const KlBinder *binder, KlBinding *binding, const KlNamedPlace *name,
                     GError **error) {
  if (!is_controllers(binder, name)) {
    g_set_error(
        error, KL_ERROR, KL_ERROR_INVALID,
        _("“%s” belongs to the plant’s model; a panel shows only what the controller knows"),
        name->name);
    return false;
  }
  const KlVariable *holder = find_holder(binder, name->place);
  if (holder == NULL || holder->storage != KL_STORAGE_POINT || holder->offset != name->place.offset)
    return true;
  const KlPlacedPoint *point = kl_database_find(
      kl_program_get_setup(binder->program, &kl_database_service), holder->point->id);
  g_ptr_array_add(binding->points, (gpointer)point);
  if (binding->place.type != KL_TYPE_NONE)
    binding->point = point;
  return true;
}

static bool check_binding(const KlBinder *binder, KlBinding *binding, KlMimicPropertyType type,
                          GError **error) {
  KlType result = kl_expression_get_type(binding->expression);
  if (!kl_expression_get_place(binding->expression, &binding->place))
    binding->place = (KlPlace){ 0 };
  if (result != KL_TYPE_BOOL && !kl_type_is_number(result)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” is neither a number nor a logical value"), binding->text);
    return false;
  }
  if (type >= KL_PROPERTY_VARIABLE && binding->place.type == KL_TYPE_NONE) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” must be a variable, not an expression"),
                binding->text);
    return false;
  }
  const GArray *names = kl_expression_list_names(binding->expression);
  for (guint i = 0; i < names->len; i++)
    if (!add_name(binder, binding, &g_array_index(names, KlNamedPlace, i), error))
      return false;
  return type != KL_PROPERTY_WRITABLE ||
         kl_program_find_writable(binder->program, binding->text, NULL, &binding->place, error);
}

KlBinding *kl_binder_bind(KlBinder *binder, KlMimicPropertyType type, const char *text,
                          GError **error) {
  KlExpression *expression = type == KL_PROPERTY_CONDITION
                                 ? kl_expression_new_condition(binder->program, text, NULL, error)
                                 : kl_expression_new(binder->program, text, NULL, error);
  if (expression == NULL)
    return NULL;
  KlBinding *binding = g_new(KlBinding, 1);
  *binding = (KlBinding){ .text = g_strstrip(g_strdup(text)),
                          .expression = expression,
                          .points = g_ptr_array_new() };
  if (!check_binding(binder, binding, type, error))
    g_clear_pointer(&binding, kl_binding_free);
  return binding;
}

static const KlBit *find_bits(KlBinder *binder, const KlBinding *binding) {
  const KlVariable *holder = find_holder(binder, binding->place);
  KlBlock block;
  if (holder == NULL)
    return kl_program_find_block(binder->program, binding->text, NULL, &block) &&
                   block.field != NULL
               ? block.field->bits
               : NULL;
  if (binder->words == NULL)
    binder->words = kl_words_new(kl_program_get_tree(binder->program));
  return kl_words_find_variable(binder->words, holder);
}

bool kl_binder_decode(KlBinder *binder, KlBinding *binding, GError **error) {
  const KlBit *bits = find_bits(binder, binding);
  if (bits == NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” is not the status word or code of a block"), binding->text);
    return false;
  }
  binding->meanings = kl_meanings_find(bits);
  return true;
}

void kl_binding_free(KlBinding *binding) {
  g_free(binding->text);
  kl_expression_free(binding->expression);
  g_ptr_array_unref(binding->points);
  g_clear_pointer(&binding->meanings, g_array_unref);
  g_free(binding);
}
