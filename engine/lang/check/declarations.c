/* Fills the scopes with what is declared, and evaluates initial values. */
#include "engine/base/name.h"
#include "engine/lang/check/checker.h"

#include <glib/gi18n-lib.h>

/* Takes `key`. */
static void add_to_multimap(GHashTable *map, char *key, gpointer value) {
  GPtrArray *values = g_hash_table_lookup(map, key);
  if (values == NULL) {
    values = g_ptr_array_new();
    g_hash_table_insert(map, key, values);
  } else {
    g_free(key);
  }
  g_ptr_array_add(values, value);
}

void kl_checker_report_duplicate(KlDiagnostics *diagnostics, const KlName *one,
                                 const KlName *other) {
  if (one->origin.source == other->origin.source && one->origin.offset < other->origin.offset) {
    kl_checker_report_duplicate(diagnostics, other, one);
    return;
  }
  kl_diagnostics_error(diagnostics, one->origin, "duplicate-name", _("“%s” is already declared"),
                       one->text);
  kl_diagnostics_note_at(diagnostics, other->origin, _("the first declaration is here"));
}

void kl_checker_report_point_name(KlChecker *checker, const KlName *name) {
  kl_diagnostics_error(checker->diagnostics, name->origin, "duplicate-name",
                       _("“%s” is the name of a database variable, which needs no declaration"),
                       name->text);
}

static void report_duplicate_unit(KlChecker *checker, const KlUnit *one, const KlUnit *other) {
  const KlUnit *block = one->kind == KL_UNIT_PROGRAM ? other : one;
  if (one->language->dialect != KL_DIALECT_KASKAD || one->kind == other->kind)
    kl_checker_report_duplicate(checker->diagnostics, &one->name, &other->name);
  else
    kl_diagnostics_error(
        checker->diagnostics, block->name.origin, "duplicate-name",
        _("the program is called “%s” after its file; rename the block or the file"),
        block->name.text);
}

static void declare_unit(KlChecker *checker, KlUnit *unit) {
  if (unit->name.key[0] == '\0' || unit->is_copy || unit->outer != NULL)
    return;
  /* Units come file by file, so a namesake in the same file is the last one. */
  const GPtrArray *namesakes = g_hash_table_lookup(checker->units, unit->name.key);
  const KlUnit *last = namesakes != NULL ? namesakes->pdata[namesakes->len - 1] : NULL;
  if (last != NULL && last->origin.source == unit->origin.source) {
    report_duplicate_unit(checker, unit, last);
    return;
  }
  add_to_multimap(checker->units, g_strdup(unit->name.key), unit);
  if (last == NULL)
    add_to_multimap(checker->unit_skeletons, kl_name_skeleton(unit->name.key), unit);
}

/* The vendor's programs are compiled one by one, so each may declare the same global. */
static bool repeats_in_another_file(const KlVariable *variable, const KlVariable *first) {
  return variable->unit == NULL && variable->name.origin.source != first->name.origin.source &&
         variable->type == first->type && variable->storage == first->storage;
}

static GHashTable *scope_of(const KlChecker *checker, const KlVariable *variable) {
  return variable->unit != NULL ? variable->unit->scope : checker->tree->globals;
}

static void declare_variable(KlChecker *checker, KlVariable *variable) {
  const KlName *name = &variable->name;
  const KlVariable *first = g_hash_table_lookup(scope_of(checker, variable), name->key);
  const GPtrArray *units = g_hash_table_lookup(checker->units, name->key);
  const KlUnit *unit = units != NULL ? units->pdata[0] : NULL;
  KlPointId point;
  if (first != NULL) {
    if (!repeats_in_another_file(variable, first))
      kl_checker_report_duplicate(checker->diagnostics, name, &first->name);
    return;
  }
  if (variable->unit == NULL && kl_point_id_parse(name->key, false, &point)) {
    kl_checker_report_point_name(checker, name);
    return;
  }
  if (variable->unit == NULL && unit != NULL && unit->kind != KL_UNIT_PROGRAM)
    kl_checker_report_duplicate(checker->diagnostics, name, &unit->name);
  g_hash_table_insert(scope_of(checker, variable), (gpointer)name->key, variable);
  add_to_multimap(checker->skeletons, kl_checker_make_skeleton_key(variable->unit, name->key),
                  variable);
}

static KlExpr *evaluate_initial(KlChecker *checker, const KlVariable *variable, KlExpr *written) {
  if (written == NULL) {
    if (variable->storage != KL_STORAGE_CONSTANT)
      return NULL;
    kl_diagnostics_error(checker->diagnostics, variable->name.origin, "not-constant",
                         _("the constant “%s” needs a value"), variable->name.text);
    return kl_expr_new_error(checker->tree, variable->name.origin);
  }
  checker->language = variable->unit != NULL
                          ? variable->unit->language
                          : kl_language_for_path(kl_source_get_path(variable->name.origin.source));
  KlExpr *value = kl_check_value(checker, written, variable->type);
  if (value->kind == KL_EXPR_CONSTANT || value->type == KL_TYPE_NONE)
    return value;
  kl_diagnostics_error(
      checker->diagnostics, value->origin, "not-constant",
      _("an initial value may use only numbers, strings and constants declared above"));
  return kl_expr_new_error(checker->tree, value->origin);
}

static void merge_repeat(KlChecker *checker, const KlVariable *repeat, KlVariable *first) {
  if (first->initial == NULL)
    first->initial = repeat->initial;
  else if (repeat->initial != NULL && repeat->initial->kind == KL_EXPR_CONSTANT &&
           first->initial->kind == KL_EXPR_CONSTANT &&
           !kl_value_identical(repeat->initial->constant, first->initial->constant)) {
    kl_diagnostics_error(checker->diagnostics, repeat->name.origin, "duplicate-name",
                         _("another file gives “%s” a different value"), repeat->name.text);
    kl_diagnostics_note_at(checker->diagnostics, first->name.origin,
                           _("the first declaration is here"));
  }
}

void kl_check_declarations(KlChecker *checker) {
  KlTree *tree = checker->tree;
  for (guint i = 0; i < tree->units->len; i++)
    declare_unit(checker, tree->units->pdata[i]);

  /* A name declared twice keeps only its first variable in the tree's list. */
  g_autoptr(GPtrArray) declared = g_steal_pointer(&tree->variables);
  tree->variables = g_ptr_array_new();
  /* The initial values as written: until its own is evaluated, a constant has none to give. */
  g_autoptr(GPtrArray) written = g_ptr_array_new();
  for (guint i = 0; i < declared->len; i++) {
    KlVariable *variable = declared->pdata[i];
    kl_checker_mute_if_copy(checker, variable->unit);
    declare_variable(checker, variable);
    if (g_hash_table_lookup(scope_of(checker, variable), variable->name.key) == variable)
      g_ptr_array_add(tree->variables, variable);
    g_ptr_array_add(written, g_steal_pointer(&variable->initial));
  }
  kl_checker_mute_if_copy(checker, NULL);
  kl_checker_add_table_points(checker);

  /* Constants first: any variable may start from any of them. */
  for (int round = 0; round < 2; round++) {
    for (guint i = 0; i < declared->len; i++) {
      KlVariable *variable = declared->pdata[i];
      if ((variable->storage == KL_STORAGE_CONSTANT) != (round == 0))
        continue;
      kl_checker_mute_if_copy(checker, variable->unit);
      /* In "a, b : INTEGER := 1" they share the value, which can be checked only once. */
      bool shares =
          i > 0 && written->pdata[i] != NULL && written->pdata[i] == written->pdata[i - 1];
      variable->initial = shares ? ((const KlVariable *)declared->pdata[i - 1])->initial
                                 : evaluate_initial(checker, variable, written->pdata[i]);
      KlVariable *first = g_hash_table_lookup(scope_of(checker, variable), variable->name.key);
      if (first != NULL && repeats_in_another_file(variable, first))
        merge_repeat(checker, variable, first);
    }
  }
}
