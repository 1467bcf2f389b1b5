/* From types as they are written to shapes. */
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

static const KlShape *get_faulty(void) { return kl_shape_of_type(KL_TYPE_NONE); }

static KlShape *new_shape(KlChecker *checker, KlShape model) {
  KlShape *shape = KL_ARENA_NEW(checker->tree->arena, KlShape, 1);
  *shape = model;
  return shape;
}

KlExpr *kl_iec_check_constant(KlChecker *checker, KlExpr *written, const KlShape *shape) {
  KlDiagnostics *diagnostics = checker->diagnostics;
  checker->diagnostics = checker->shown;
  KlExpr *value = kl_iec_convert(checker, kl_iec_check_expression(checker, written, shape), shape);
  bool is_whole =
      value->kind == KL_EXPR_VARIABLE && value->variable->storage == KL_STORAGE_CONSTANT;
  if (value->kind != KL_EXPR_CONSTANT && !is_whole && value->type != KL_TYPE_NONE)
    value = KL_IEC_ERROR(checker, value->origin, "not-constant",
                         _("only literals and constants declared above may be used here"));
  checker->diagnostics = diagnostics;
  return value;
}

static const KlShape *make_array(KlChecker *checker, const KlTypeSpec *spec) {
  const KlShape *index = kl_shape_of_type(KL_TYPE_I64);
  const KlExpr *low = kl_iec_check_constant(checker, spec->low, index);
  const KlExpr *high = kl_iec_check_constant(checker, spec->high, index);
  const KlShape *element = kl_iec_find_shape(checker, spec->element);
  if (low->type == KL_TYPE_NONE || high->type == KL_TYPE_NONE || element->type == KL_TYPE_NONE)
    return get_faulty();
  int64_t first = low->constant.integer, last = high->constant.integer;
  if (last < first || (uint64_t)last - (uint64_t)first >= KL_MAX_PARTS) {
    if (last < first)
      kl_diagnostics_error(checker->shown, spec->name.origin, "bad-range",
                           _("a range must not end below its start"));
    else
      kl_diagnostics_error(checker->shown, spec->name.origin, "limit",
                           _("an array has at most %d elements"), KL_MAX_PARTS);
    return get_faulty();
  }
  g_autofree char *name =
      g_strdup_printf("ARRAY [%" G_GINT64_FORMAT "..%" G_GINT64_FORMAT "] OF %s", first, last,
                      kl_shape_get_name(element));
  return new_shape(checker,
                   (KlShape){ .kind = KL_SHAPE_ARRAY,
                              .type = KL_TYPE_COMPOUND,
                              .name = kl_arena_strndup(checker->tree->arena, name, strlen(name)),
                              .low = first,
                              .count = (uint32_t)(last - first + 1),
                              .element = element });
}

static KlShapeMember *make_room(KlChecker *checker, KlShape *shape, uint32_t count) {
  KlShapeMember *members = KL_ARENA_NEW(checker->tree->arena, KlShapeMember, count);
  shape->members = members;
  shape->by_key = g_hash_table_new(g_str_hash, g_str_equal);
  g_ptr_array_add(checker->tree->iec->tables, shape->by_key);
  return members;
}

static uint32_t count_declarations(const KlDeclaration *first) {
  uint32_t count = 0;
  for (; first != NULL; first = first->next)
    count++;
  return count;
}

/* Gives the next member's name its index. */
static void add_member(KlChecker *checker, KlShape *shape, const KlName *name) {
  guint first = GPOINTER_TO_UINT(g_hash_table_lookup(shape->by_key, name->key));
  if (first > 0) {
    kl_checker_report_duplicate(checker->shown, name, &shape->members[first - 1].name);
    return;
  }
  g_hash_table_insert(shape->by_key, (char *)name->key, GUINT_TO_POINTER(++shape->count));
}

static const KlShape *make_structure(KlChecker *checker, const KlTypeSpec *spec) {
  KlShape *shape = new_shape(
      checker, (KlShape){ .kind = KL_SHAPE_STRUCTURE, .type = KL_TYPE_COMPOUND, .name = "STRUCT" });
  KlShapeMember *members = make_room(checker, shape, count_declarations(spec->members));
  for (const KlDeclaration *member = spec->members; member != NULL; member = member->next) {
    members[shape->count] = (KlShapeMember){ .name = member->name,
                                             .shape = kl_iec_find_shape(checker, member->type),
                                             .initial = member->initial };
    add_member(checker, shape, &member->name);
  }
  return shape;
}

static int64_t get_value(const KlShape *shape, const char *key) {
  return shape->members[GPOINTER_TO_UINT(g_hash_table_lookup(shape->by_key, key)) - 1].value;
}

/* After the first enumeration that has the name, lists only those that mean another number by it.
 */
static void publish_value(KlChecker *checker, const char *key, const KlShape *shape) {
  GPtrArray *shapes = g_hash_table_lookup(checker->tree->iec->values, key);
  if (shapes == NULL)
    g_hash_table_insert(checker->tree->iec->values, (char *)key, shapes = g_ptr_array_new());
  if (shapes->len == 0 || get_value(shapes->pdata[0], key) != get_value(shape, key))
    g_ptr_array_add(shapes, (KlShape *)shape);
}

static const KlShape *make_enumeration(KlChecker *checker, const KlTypeSpec *spec) {
  const KlShape *base = spec->element != NULL ? kl_iec_find_shape(checker, spec->element)
                                              : kl_shape_of_type(KL_TYPE_I16);
  KlShape *shape = new_shape(
      checker, (KlShape){ .kind = KL_SHAPE_ENUMERATION,
                          .type = kl_type_is_integer(base->type) ? base->type : KL_TYPE_I16 });
  KlShapeMember *members = make_room(checker, shape, count_declarations(spec->members));
  uint64_t next = 0;
  for (const KlDeclaration *member = spec->members; member != NULL; member = member->next) {
    KlExpr *written = member->initial != NULL ? member->initial->value : NULL;
    const KlExpr *value = written != NULL ? kl_iec_check_constant(checker, written, shape) : NULL;
    if (value != NULL && value->type != KL_TYPE_NONE)
      next = (uint64_t)value->constant.integer;
    members[shape->count] =
        (KlShapeMember){ .name = member->name,
                         .value = kl_value_integer(shape->type, (int64_t)next++).integer };
    add_member(checker, shape, &member->name);
    publish_value(checker, member->name.key, shape);
  }
  return shape;
}

static void add_standard_member(KlChecker *checker, KlShape *shape, const char *name, KlType type) {
  KlShapeMember *member = (KlShapeMember *)&shape->members[shape->count];
  *member = (KlShapeMember){ .name = kl_tree_make_name(checker->tree, name, (KlOrigin){ 0 }),
                             .shape = kl_shape_of_type(type) };
  g_assert(!g_hash_table_contains(shape->by_key, member->name.key));
  add_member(checker, shape, &member->name);
}

const KlShape *kl_iec_get_standard_shape(KlChecker *checker, const KlFunction *function) {
  KlIecModule *module = kl_iec_get_module(checker->tree);
  KlShape *shape = g_hash_table_lookup(module->standard_blocks, function);
  if (shape != NULL)
    return shape;
  shape = new_shape(checker, (KlShape){ .kind = KL_SHAPE_STANDARD_BLOCK,
                                        .type = KL_TYPE_COMPOUND,
                                        .name = function->name_en,
                                        .function = function });
  uint32_t field_count = 0;
  while (function->fields != NULL && function->fields[field_count].type != KL_TYPE_NONE)
    field_count++;
  make_room(checker, shape, kl_shape_get_first_field(shape) + field_count);
  const KlPin *const sides[] = { function->inputs, function->outputs };
  for (size_t side = 0; side < G_N_ELEMENTS(sides); side++)
    for (guint i = 0; i < kl_pin_count(sides[side]); i++)
      add_standard_member(checker, shape, sides[side][i].name_en, sides[side][i].type);
  add_standard_member(checker, shape, "ENO", KL_TYPE_BOOL);
  for (uint32_t i = 0; i < field_count; i++)
    add_standard_member(checker, shape, function->fields[i].name_en, function->fields[i].type);
  g_hash_table_insert(module->standard_blocks, (KlFunction *)function, shape);
  return shape;
}

static const KlShape *derive(KlChecker *checker, const KlShape *base, const char *name,
                             KlInitial *initial) {
  if (base->type == KL_TYPE_NONE)
    return base;
  KlShape *shape = new_shape(checker, *base);
  shape->name = name;
  shape->base = base;
  shape->initial = initial;
  return shape;
}

static int count_bases(const KlShape *shape) {
  int count = 0;
  for (; shape->base != NULL; shape = shape->base)
    count++;
  return count;
}

const KlShape *kl_iec_get_declared_shape(KlChecker *checker, KlDeclaration *type) {
  if (type->shape == NULL) {
    /* A type sees no unit's constants. */
    KlUnit *unit = g_steal_pointer(&checker->unit);
    const KlShape *base = kl_iec_find_shape(checker, type->type);
    if (count_bases(base) > KL_MAX_NESTING) {
      kl_iec_report_nesting(checker, type->name.origin);
      base = get_faulty();
    }
    type->shape = derive(checker, base, type->name.text, type->initial);
    checker->unit = unit;
  }
  return type->shape;
}

static void report_unknown_type(KlChecker *checker, const KlName *name) {
  kl_diagnostics_error(checker->shown, name->origin, "unknown-type",
                       _("no type or function block is called “%s”"), name->text);
  if (kl_diagnostics_count(checker->shown, KL_SEVERITY_ERROR) > KL_MAX_SUGGESTIONS)
    return;
  const KlIecModule *module = checker->tree->iec;
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, name->text);
  for (guint i = 0; i < module->types->len; i++)
    kl_suggestion_offer(&suggestion, ((KlDeclaration *)module->types->pdata[i])->name.text);
  for (guint i = 0; i < module->pous->len; i++)
    if (((KlPou *)module->pous->pdata[i])->kind == KL_UNIT_BLOCK)
      kl_suggestion_offer(&suggestion, ((KlPou *)module->pous->pdata[i])->name.text);
  for (const char *const *word = checker->language->keywords; *word != NULL; word++)
    if (kl_iec_find_type(*word) != KL_TYPE_NONE)
      kl_suggestion_offer(&suggestion, *word);
  kl_diagnostics_suggest(checker->shown, suggestion.best);
}

/* A subrange starts at its lower end. A string's length is only checked. */
static const KlShape *find_elementary(KlChecker *checker, const KlTypeSpec *spec, KlType type) {
  const KlShape *plain = kl_shape_of_type(type);
  if (spec->high != NULL)
    kl_iec_check_constant(checker, spec->high,
                          type == KL_TYPE_STRING ? kl_shape_of_type(KL_TYPE_I64) : plain);
  KlInitial *low = NULL;
  if (spec->low != NULL) {
    low = KL_ARENA_NEW(checker->tree->arena, KlInitial, 1);
    *low = (KlInitial){ .origin = spec->low->origin, .value = spec->low };
  }
  return derive(checker, plain, spec->name.text, low);
}

static const KlShape *find_named(KlChecker *checker, const KlTypeSpec *spec) {
  const KlName *name = &spec->name;
  if (kl_iec_find_type(name->key) != KL_TYPE_NONE)
    return find_elementary(checker, spec, kl_iec_find_type(name->key));
  KlDeclaration *type = g_hash_table_lookup(checker->tree->iec->types_by_key, name->key);
  if (type != NULL)
    return kl_iec_get_declared_shape(checker, type);
  KlPou *pou = g_hash_table_lookup(checker->tree->iec->pous_by_key, name->key);
  if (pou != NULL && pou->kind == KL_UNIT_BLOCK)
    return new_shape(checker, (KlShape){ .kind = KL_SHAPE_USER_BLOCK,
                                         .type = KL_TYPE_COMPOUND,
                                         .name = pou->name.text,
                                         .pou = pou });
  const KlEntry *entry = kl_catalogue_find_in(KL_DIALECT_IEC, name->key);
  if (entry != NULL && entry->function->needs_instance)
    return kl_iec_get_standard_shape(checker, entry->function);
  report_unknown_type(checker, name);
  return get_faulty();
}

const KlShape *kl_iec_find_shape(KlChecker *checker, KlTypeSpec *spec) {
  if (spec == NULL || spec->shape != NULL)
    return spec != NULL ? spec->shape : get_faulty();
  KlIecModule *module = kl_iec_get_module(checker->tree);
  if (spec->is_being_checked) {
    kl_diagnostics_error(checker->shown, spec->name.origin, "recursion",
                         _("this type would be inside itself"));
    return get_faulty();
  }
  if (!kl_iec_nest(checker, spec->name.origin))
    return get_faulty();
  spec->is_being_checked = true;
  spec->shape = spec->kind == KL_SPEC_NAMED       ? find_named(checker, spec)
                : spec->kind == KL_SPEC_ARRAY     ? make_array(checker, spec)
                : spec->kind == KL_SPEC_STRUCTURE ? make_structure(checker, spec)
                                                  : make_enumeration(checker, spec);
  module->depth--;
  return spec->shape;
}
