/* The variables of the units, and the global ones. */
#include "engine/base/name.h"
#include "engine/lang/iec/checker.h"
#include "engine/lang/iec/iec.h"

#include <glib/gi18n-lib.h>

/* A statement's parts are smaller than a variable. */
enum { NODES_PER_PART = 2 };

static GHashTable *get_scope(const KlChecker *checker) {
  return checker->unit != NULL ? checker->unit->scope : checker->tree->globals;
}

/* "%I*" leaves the place open. */
static bool is_located(const KlDeclaration *declaration) {
  return declaration->location != NULL && strchr(declaration->location, '*') == NULL;
}

static KlStorage choose_storage(const KlUnit *unit, const KlDeclaration *declaration) {
  KlSection section = declaration->section;
  if (declaration->is_constant && (section == KL_SECTION_LOCAL || section == KL_SECTION_GLOBAL))
    return KL_STORAGE_CONSTANT;
  if (unit == NULL)
    return KL_STORAGE_GLOBAL;
  /* One that is located is shared by all instances, so it is no pin of any. */
  if (unit->kind == KL_UNIT_PROGRAM || section <= KL_SECTION_TEMPORARY || is_located(declaration))
    return KL_STORAGE_LOCAL;
  return section == KL_SECTION_OUTPUT ? KL_STORAGE_OUTPUT : KL_STORAGE_INPUT;
}

static bool is_name_free(KlChecker *checker, const KlName *name) {
  const KlVariable *first = g_hash_table_lookup(get_scope(checker), name->key);
  KlPointId point;
  if (first != NULL)
    kl_checker_report_duplicate(checker->diagnostics, name, &first->name);
  else if (checker->unit == NULL && kl_point_id_parse(name->key, false, &point))
    kl_checker_report_point_name(checker, name);
  else
    return true;
  return false;
}

static KlVariable *make(KlChecker *checker, const KlDeclaration *declaration, bool is_hidden) {
  const KlUnit *unit = checker->unit;
  const KlVariable *instance = unit != NULL ? unit->instance : NULL;
  const KlShape *shape = kl_iec_find_shape(checker, declaration->type);
  const KlVariable model = {
    .storage = choose_storage(unit, declaration),
    .is_wire = instance != NULL && instance->is_wire,
    .is_retained = declaration->is_retained || (instance != NULL && instance->is_retained) ||
                   (unit != NULL && unit->is_retained),
  };
  KlVariable *variable = is_hidden
                             ? kl_iec_make_hidden(checker, shape, declaration->name.origin)
                             : kl_iec_make_variable(checker, declaration->name, shape, &model);
  kl_iec_initialise(checker, variable, declaration->initial);
  variable->is_in_out = declaration->section == KL_SECTION_IN_OUT;
  return variable;
}

static void locate(KlChecker *checker, KlVariable *variable, const char *location) {
  variable->location = location;
  g_hash_table_insert(checker->tree->iec->locations, kl_name_key(location, -1), variable);
}

KlVariable *kl_iec_find_located(KlChecker *checker, const KlName *location) {
  static const KlType types[] = { KL_TYPE_BOOL, KL_TYPE_U8, KL_TYPE_U16, KL_TYPE_U32, KL_TYPE_U64 };
  static const char sizes[] = "XBWDL";
  KlVariable *variable =
      g_hash_table_lookup(kl_iec_get_module(checker->tree)->locations, location->key);
  if (variable != NULL || location->text[1] == 'X' || location->text[1] == 'x')
    return variable;
  KlUnit *unit = g_steal_pointer(&checker->unit);
  variable = kl_iec_make_variable(checker, *location,
                                  kl_shape_of_type(types[strchr(sizes, location->text[2]) - sizes]),
                                  &(KlVariable){ .storage = KL_STORAGE_GLOBAL });
  checker->unit = unit;
  locate(checker, variable, location->text);
  return variable;
}

/* All that are declared at one location are one variable. */
static KlVariable *make_located(KlChecker *checker, const KlDeclaration *declaration) {
  g_autofree char *key = kl_name_key(declaration->location, -1);
  KlVariable *variable = g_hash_table_lookup(checker->tree->iec->locations, key);
  if (variable == NULL) {
    variable = make(checker, declaration, false);
    locate(checker, variable, declaration->location);
    return variable;
  }
  const KlShape *shape = kl_iec_find_shape(checker, declaration->type);
  if (kl_shapes_are_same(shape, variable->shape)) {
    kl_iec_initialise(checker, variable, declaration->initial);
  } else if (shape->type != KL_TYPE_NONE && variable->type != KL_TYPE_NONE) {
    kl_diagnostics_error(checker->diagnostics, declaration->name.origin, "type-mismatch",
                         _("%s is already declared as %s"), declaration->location,
                         kl_shape_get_name(variable->shape));
    kl_diagnostics_note_at(checker->diagnostics, variable->name.origin, _("it is declared here"));
  }
  return variable;
}

static void add_reset(KlChecker *checker, KlSteps *resets, KlVariable *variable,
                      const KlDeclaration *declaration) {
  KlOrigin origin = declaration->name.origin;
  if (variable->type == KL_TYPE_COMPOUND)
    variable->initial = kl_iec_refer(checker, make(checker, declaration, true), origin);
  if (!variable->is_in_out && variable->storage != KL_STORAGE_INPUT)
    kl_steps_add(resets, kl_iec_assign(checker, kl_iec_refer(checker, variable, origin),
                                       kl_iec_get_initial(checker, variable)));
}

typedef struct {
  GPtrArray *members;
  KlSteps resets;
} Filling;

/* `filling` is NULL for a global. */
static KlVariable *declare(KlChecker *checker, const KlDeclaration *declaration, Filling *filling) {
  if (!is_name_free(checker, &declaration->name))
    return NULL;
  KlVariable *variable = is_located(declaration) ? make_located(checker, declaration)
                                                 : make(checker, declaration, false);
  g_hash_table_insert(get_scope(checker), (char *)declaration->name.key, variable);
  if (filling == NULL || is_located(declaration))
    return variable;
  KlUnit *unit = checker->unit;
  g_ptr_array_add(filling->members, variable);
  if (variable->storage == KL_STORAGE_INPUT || variable->storage == KL_STORAGE_OUTPUT)
    g_ptr_array_add(variable->storage == KL_STORAGE_INPUT ? unit->inputs : unit->outputs, variable);
  if (variable->storage != KL_STORAGE_CONSTANT &&
      (declaration->section == KL_SECTION_TEMPORARY || unit->kind == KL_UNIT_FUNCTION))
    add_reset(checker, &filling->resets, variable, declaration);
  return variable;
}

static bool is_constant(const KlUnit *unit, const KlDeclaration *declaration) {
  return choose_storage(unit, declaration) == KL_STORAGE_CONSTANT;
}

/* Every unit has an ENO, which is shown only if its text uses it. */
static void declare_enabled(KlChecker *checker, Filling *filling) {
  KlOrigin origin = checker->unit->pou->name.origin;
  KlTypeSpec type = { .shape = kl_shape_of_type(KL_TYPE_BOOL) };
  KlInitial truth = {
    .value = kl_iec_make_truth(checker, true, origin),
    .is_checked = true,
  };
  const KlDeclaration enabled = { .name = { "ENO", "eno", origin },
                                  .type = &type,
                                  .initial = &truth };
  if (!g_hash_table_contains(checker->unit->scope, enabled.name.key))
    declare(checker, &enabled, filling)->is_wire = true;
}

static void declare_all(KlChecker *checker, const KlPou *pou, Filling *filling) {
  /* Constants first: any array may be as long as any of them. */
  for (int round = 0; round < 2; round++) {
    if (round == 1 && pou->result != NULL)
      declare(
          checker,
          &(KlDeclaration){ .name = pou->name, .type = pou->result, .section = KL_SECTION_OUTPUT },
          filling);
    for (const KlDeclaration *declaration = pou->declarations; declaration != NULL;
         declaration = declaration->next)
      if (declaration->section < KL_SECTION_EXTERNAL &&
          is_constant(checker->unit, declaration) == (round == 0))
        declare(checker, declaration, filling);
  }
  if (pou->kind != KL_UNIT_PROGRAM)
    declare_enabled(checker, filling);
}

GPtrArray *kl_iec_fill_unit(KlChecker *checker, KlUnit *unit) {
  KlUnit *outer = checker->unit;
  KlDiagnostics *diagnostics = checker->diagnostics;
  KlPou *pou = unit->pou;
  checker->unit = unit;
  kl_checker_mute_if_copy(checker, unit);
  pou->is_expanding = true;
  Filling filling = { .members = g_ptr_array_new() };
  declare_all(checker, pou, &filling);
  if (filling.resets.first != NULL) {
    unit->prelude =
        kl_statement_new(checker->tree, KL_STATEMENT_GROUP, filling.resets.first->origin);
    unit->prelude->group = filling.resets.first;
  }
  size_t nodes = 0;
  if (kl_iec_count_parts(checker, 1, unit->name.origin)) {
    unit->body = kl_iec_copy_statements(checker->tree, pou->body, &nodes);
    if (pou->attach != NULL)
      pou->attach(checker, unit);
  }
  if (unit->is_copy)
    kl_iec_count_parts(checker, nodes / NODES_PER_PART, unit->name.origin);
  pou->is_expanding = false;
  checker->unit = outer;
  checker->diagnostics = diagnostics;
  return filling.members;
}

static void check_external(KlChecker *checker, const KlDeclaration *external) {
  const KlName *name = &external->name;
  const KlVariable *global = g_hash_table_lookup(checker->tree->globals, name->key);
  const KlShape *shape = kl_iec_find_shape(checker, external->type);
  if (global == NULL) {
    kl_diagnostics_error(checker->diagnostics, name->origin, "unknown-name",
                         _("no VAR_GLOBAL declares “%s”"), name->text);
    declare(checker, external, NULL);
  } else if (shape->type != KL_TYPE_NONE && global->type != KL_TYPE_NONE &&
             !kl_shapes_are_same(shape, kl_variable_get_shape(global))) {
    kl_diagnostics_error(checker->diagnostics, name->origin, "type-mismatch",
                         _("%s is already declared as %s"), name->text,
                         kl_shape_get_name(kl_variable_get_shape(global)));
    kl_diagnostics_note_at(checker->diagnostics, global->name.origin, _("it is declared here"));
  }
}

static void check_pou(KlChecker *checker, const KlPou *pou) {
  checker->unit = pou->unit;
  for (const KlDeclaration *declaration = pou->declarations; declaration != NULL;
       declaration = declaration->next)
    if (declaration->section == KL_SECTION_EXTERNAL)
      check_external(checker, declaration);
  if (pou->other_language != NULL)
    (pou->is_started ? kl_diagnostics_error : kl_diagnostics_warning)(
        checker->diagnostics, pou->name.origin, "unsupported",
        _("“%s” is written in %s, which cannot run here"), pou->name.text, pou->other_language);
}

static void declare_globals(KlChecker *checker, bool are_constants) {
  const GPtrArray *globals = checker->tree->iec->globals;
  for (guint i = 0; i < globals->len; i++)
    if (is_constant(NULL, globals->pdata[i]) == are_constants)
      declare(checker, globals->pdata[i], NULL);
}

/* Its values need no constant, so a constant may be one of them. */
static bool is_plain_enumeration(const KlTypeSpec *spec) {
  for (const KlDeclaration *member = spec->members; member != NULL; member = member->next)
    if (member->initial != NULL &&
        (member->initial->value == NULL || member->initial->value->kind != KL_EXPR_CONSTANT))
      return false;
  return spec->kind == KL_SPEC_ENUMERATION;
}

static void check_types(KlChecker *checker, bool only_enumerations) {
  const GPtrArray *types = checker->tree->iec->types;
  for (guint i = 0; i < types->len; i++) {
    KlDeclaration *type = types->pdata[i];
    if (!only_enumerations || (type->type != NULL && is_plain_enumeration(type->type)))
      kl_iec_get_declared_shape(checker, type);
  }
}

void kl_iec_check_declarations(KlChecker *checker) {
  KlIecModule *module = checker->tree->iec;
  if (module == NULL)
    return;
  guint unit_count = checker->tree->units->len;
  checker->language = &kl_language_iec;
  checker->unit = NULL;
  kl_checker_mute_if_copy(checker, NULL);
  check_types(checker, true);
  declare_globals(checker, true);
  check_types(checker, false);
  declare_globals(checker, false);
  for (guint i = 0; i < unit_count; i++)
    if (((KlUnit *)checker->tree->units->pdata[i])->pou != NULL)
      g_ptr_array_unref(kl_iec_fill_unit(checker, checker->tree->units->pdata[i]));
  for (guint i = 0; i < module->pous->len; i++)
    check_pou(checker, module->pous->pdata[i]);
  checker->unit = NULL;
}
