/* Making a variable of any shape, with all its members and their initial values. */
#include "engine/base/limits.h"
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

enum { NAME_BYTES_PER_PART = 128 };

/* Nothing more is made after either limit is reported. */
static bool is_spent(const KlChecker *checker) { return checker->tree->iec->parts > KL_MAX_PARTS; }

bool kl_iec_count_parts(KlChecker *checker, size_t count, KlOrigin origin) {
  KlIecModule *module = kl_iec_get_module(checker->tree);
  if (is_spent(checker))
    return false;
  module->parts += count;
  if (is_spent(checker))
    kl_diagnostics_error(checker->shown, origin, "limit",
                         _("with each member, element and instance counted, the programs pass the "
                           "limit of %d parts"),
                         KL_MAX_PARTS);
  return !is_spent(checker);
}

void kl_iec_report_nesting(KlChecker *checker, KlOrigin origin) {
  if (!is_spent(checker))
    kl_diagnostics_error(checker->shown, origin, "limit",
                         _("nesting is deeper than the limit of %d levels"), KL_MAX_NESTING);
  checker->tree->iec->parts = KL_MAX_PARTS + 1;
}

bool kl_iec_nest(KlChecker *checker, KlOrigin origin) {
  KlIecModule *module = kl_iec_get_module(checker->tree);
  if (module->depth < KL_MAX_NESTING) {
    module->depth++;
    return true;
  }
  kl_iec_report_nesting(checker, origin);
  return false;
}

/* Initial values */

static void refuse_initial(KlChecker *checker, KlInitial *initial, const char *text) {
  if (!initial->is_checked)
    kl_diagnostics_error(checker->shown, initial->origin, "type-mismatch", "%s", text);
  initial->is_checked = true;
}

/* The standard lists the elements of all dimensions in one list. */
static void initialise_elements(KlChecker *checker, KlVariable *array, KlInitial **item,
                                uint32_t *used) {
  for (uint32_t i = 0; i < array->compound->count && *item != NULL; i++) {
    while (*item != NULL && *used >= (*item)->repeats) {
      *item = (*item)->next;
      *used = 0;
    }
    KlVariable *element = array->compound->members[i];
    if (*item == NULL || element->type == KL_TYPE_NONE)
      return;
    bool is_row = (*item)->is_list && (*item)->items != NULL && (*item)->items->member.text == NULL;
    if (element->shape->kind == KL_SHAPE_ARRAY && !is_row) {
      initialise_elements(checker, element, item, used);
    } else {
      kl_iec_initialise(checker, element, *item);
      ++*used;
    }
  }
}

static void initialise_array(KlChecker *checker, KlVariable *array, KlInitial *list) {
  KlInitial *item = list->items;
  uint32_t used = 0;
  initialise_elements(checker, array, &item, &used);
  if (item != NULL && (used < item->repeats || item->next != NULL))
    refuse_initial(checker, list, _("there are more values here than the array has elements"));
}

static void initialise_members(KlChecker *checker, KlVariable *whole, KlInitial *list) {
  uint32_t count = 0;
  for (KlInitial *item = list->items; item != NULL; item = item->next) {
    if (count++ > whole->compound->count) {
      refuse_initial(checker, list, _("there are more values here than members"));
      return;
    }
    KlVariable *member = kl_variable_find_member(whole, item->member.key);
    if (member != NULL) {
      kl_iec_initialise(checker, member, item);
      continue;
    }
    g_autofree char *text = g_strdup_printf(_("%s has no member “%s”"),
                                            kl_shape_get_name(whole->shape), item->member.text);
    refuse_initial(checker, item, text);
  }
}

static void copy_initials(KlVariable *to, const KlVariable *from) {
  if (to->type != KL_TYPE_COMPOUND || from->type != KL_TYPE_COMPOUND)
    to->initial = to->type == from->type ? from->initial : NULL;
  else
    for (uint32_t i = 0; i < to->compound->count; i++)
      copy_initials(to->compound->members[i], from->compound->members[i]);
}

static void initialise_from_constant(KlChecker *checker, KlVariable *whole, KlInitial *initial) {
  if (!initial->is_checked)
    initial->value = kl_iec_check_constant(checker, initial->value, whole->shape);
  initial->is_checked = true;
  if (initial->value->kind == KL_EXPR_VARIABLE)
    copy_initials(whole, initial->value->variable);
}

/* A value is checked once: wherever it goes, it goes to a variable of the same type. */
void kl_iec_initialise(KlChecker *checker, KlVariable *variable, KlInitial *initial) {
  if (initial == NULL || variable->type == KL_TYPE_NONE ||
      (initial->items == NULL && initial->value == NULL) ||
      (variable->type == KL_TYPE_COMPOUND && is_spent(checker)))
    return;
  bool is_array = variable->shape->kind == KL_SHAPE_ARRAY;
  if (variable->type != KL_TYPE_COMPOUND && initial->is_list) {
    refuse_initial(checker, initial, _("one value is needed here, not a list"));
  } else if (variable->type != KL_TYPE_COMPOUND) {
    if (!initial->is_checked)
      initial->value = kl_iec_check_constant(checker, initial->value, variable->shape);
    initial->is_checked = true;
    variable->initial = initial->value;
  } else if (!initial->is_list && initial->value->kind != KL_EXPR_CONSTANT) {
    initialise_from_constant(checker, variable, initial);
  } else if (!initial->is_list || is_array != (initial->items->member.text == NULL)) {
    refuse_initial(checker, initial,
                   is_array ? _("an array’s values are listed as in “[1, 2, 3(0)]”")
                            : _("members are given their values as in “(low := 1, high := 2)”"));
  } else {
    (is_array ? initialise_array : initialise_members)(checker, variable, initial);
  }
}

/* Members */

static KlVariable *make(KlChecker *checker, KlName name, const KlShape *shape,
                        const KlVariable *model, KlVariable *whole);

static const char *join(KlArena *arena, const char *first, const char *mark, const char *last) {
  char *text = kl_arena_alloc(arena, strlen(first) + strlen(mark) + strlen(last) + 1);
  g_stpcpy(g_stpcpy(g_stpcpy(text, first), mark), last);
  return text;
}

static KlName extend(KlChecker *checker, KlName name, const char *mark, KlName part) {
  return (KlName){ join(checker->tree->arena, name.text, mark, part.text),
                   join(checker->tree->arena, name.key, mark, part.key), name.origin };
}

static void make_members(KlChecker *checker, KlVariable *whole) {
  const KlShape *shape = whole->shape;
  KlCompound *compound = whole->compound;
  compound->members = KL_ARENA_NEW(checker->tree->arena, KlVariable *, shape->count);
  for (uint32_t i = 0; i < shape->count && !is_spent(checker); i++) {
    KlVariable **member = &compound->members[compound->count++];
    if (shape->kind == KL_SHAPE_ARRAY) {
      char index[32];
      g_snprintf(index, sizeof index, "%" G_GINT64_FORMAT "]", shape->low + i);
      *member =
          make(checker, extend(checker, whole->name, "[", (KlName){ .text = index, .key = index }),
               shape->element, whole, whole);
    } else {
      *member = make(checker, extend(checker, whole->name, ".", shape->members[i].name),
                     shape->members[i].shape, whole, whole);
      kl_iec_initialise(checker, *member, shape->members[i].initial);
    }
  }
}

static KlExpr *make_initial(KlChecker *checker, const KlVariable *variable, double number) {
  return kl_expr_new_constant(checker->tree, kl_value_real(variable->type, number),
                              variable->name.origin);
}

static void prepare_standard_block(KlChecker *checker, const KlVariable *instance) {
  const KlPin *inputs = instance->shape->function->inputs;
  for (uint32_t i = 0; i < instance->compound->count; i++) {
    KlVariable *member = instance->compound->members[i];
    if (i >= kl_pin_count(inputs))
      member->is_written = member->is_computed = true;
    else if (inputs[i].initial != 0 && (inputs[i].flags & KL_PIN_OPTIONAL) != 0)
      member->initial = make_initial(checker, member, inputs[i].initial);
    if (i + 1 == kl_shape_get_first_field(instance->shape))
      member->initial = make_initial(checker, member, 1);
  }
}

static void make_instance(KlChecker *checker, KlVariable *instance) {
  KlPou *pou = instance->shape->pou;
  if (pou->is_expanding) {
    if (!pou->is_recursive)
      kl_diagnostics_error(checker->shown, instance->name.origin, "recursion",
                           _("“%s” would be inside itself"), pou->name.text);
    pou->is_recursive = true;
    instance->type = KL_TYPE_NONE;
    return;
  }
  KlName name = instance->name;
  if (instance->unit != NULL)
    name = extend(checker, instance->unit->name, ".", name);
  name.origin = instance->name.origin;
  KlCompound *compound = instance->compound;
  compound->unit = kl_iec_add_unit(checker->tree, pou, name);
  compound->unit->instance = instance;
  g_autoptr(GPtrArray) members = kl_iec_fill_unit(checker, compound->unit);
  compound->members = KL_ARENA_NEW(checker->tree->arena, KlVariable *, members->len);
  for (; compound->count < members->len; compound->count++) {
    compound->members[compound->count] = members->pdata[compound->count];
    compound->members[compound->count]->whole = instance;
  }
}

static void make_compound(KlChecker *checker, KlVariable *whole) {
  whole->compound = KL_ARENA_NEW(checker->tree->arena, KlCompound, 1);
  g_ptr_array_add(checker->tree->iec->compounds, whole);
  if (kl_iec_nest(checker, whole->name.origin)) {
    (whole->shape->kind == KL_SHAPE_USER_BLOCK ? make_instance : make_members)(checker, whole);
    checker->tree->iec->depth--;
  }
  if (is_spent(checker))
    whole->type = KL_TYPE_NONE;
  else if (whole->shape->kind == KL_SHAPE_STANDARD_BLOCK)
    prepare_standard_block(checker, whole);
}

/* From the type that the others are made of, outwards. */
static void initialise_by_type(KlChecker *checker, KlVariable *variable) {
  g_autoptr(GPtrArray) layers = NULL;
  for (const KlShape *shape = variable->shape; shape != NULL; shape = shape->base) {
    if (shape->initial != NULL && layers == NULL)
      layers = g_ptr_array_new();
    if (shape->initial != NULL)
      g_ptr_array_add(layers, shape->initial);
  }
  for (guint i = layers != NULL ? layers->len : 0; i-- > 0;)
    kl_iec_initialise(checker, variable, layers->pdata[i]);
}

static KlVariable *make(KlChecker *checker, KlName name, const KlShape *shape,
                        const KlVariable *model, KlVariable *whole) {
  KlVariable *variable = KL_ARENA_NEW(checker->tree->arena, KlVariable, 1);
  *variable = (KlVariable){ .name = name,
                            .type = shape->type,
                            .storage = model->storage,
                            .unit = checker->unit,
                            .shape = shape,
                            .whole = whole,
                            .is_wire = model->is_wire,
                            .is_retained = model->is_retained };
  if (!kl_iec_count_parts(checker, 1 + strlen(name.text) / NAME_BYTES_PER_PART, name.origin))
    variable->type = KL_TYPE_NONE;
  if (variable->type == KL_TYPE_COMPOUND) {
    make_compound(checker, variable);
  } else {
    g_ptr_array_add(checker->tree->variables, variable);
    if (checker->unit != NULL)
      g_ptr_array_add(checker->unit->variables, variable);
  }
  if (shape->kind == KL_SHAPE_ENUMERATION && shape->count > 0)
    variable->initial = kl_expr_new_constant(
        checker->tree, kl_value_integer(shape->type, shape->members[0].value), name.origin);
  initialise_by_type(checker, variable);
  return variable;
}

KlVariable *kl_iec_make_variable(KlChecker *checker, KlName name, const KlShape *shape,
                                 const KlVariable *model) {
  return make(checker, name, shape, model, NULL);
}

KlVariable *kl_iec_make_hidden(KlChecker *checker, const KlShape *shape, KlOrigin origin) {
  g_autofree char *text = g_strdup_printf(
      "#%u", checker->unit != NULL ? ++checker->unit->hidden_count : checker->tree->variables->len);
  return make(checker, kl_tree_make_name(checker->tree, text, origin), shape,
              &(KlVariable){ .storage = KL_STORAGE_LOCAL, .is_wire = true }, NULL);
}

/* A compound is listed before its members. */
void kl_iec_finish(KlChecker *checker) {
  const KlIecModule *module = checker->tree->iec;
  if (module == NULL)
    return;
  for (guint i = 0; i < module->compounds->len; i++) {
    const KlVariable *whole = module->compounds->pdata[i];
    for (uint32_t k = 0; k < whole->compound->count; k++) {
      KlVariable *member = whole->compound->members[k];
      member->is_read |= whole->is_read;
      member->is_written |= whole->is_written;
      member->is_computed |= whole->is_written;
    }
  }
  kl_iec_drop_needless_enablings(module);
}
