/* What the files declare, and which of their programs run. */
#include "engine/lang/iec/iec.h"
#include "engine/lang/iec/syntax.h"
#include "engine/lang/tree-build.h"
#include "engine/lang/walk.h"

#include <glib/gi18n-lib.h>

KlIecModule *kl_iec_get_module(KlTree *tree) {
  if (tree->iec != NULL)
    return tree->iec;
  tree->iec = g_new(KlIecModule, 1);
  *tree->iec = (KlIecModule){
    .pous = g_ptr_array_new(),
    .types = g_ptr_array_new(),
    .globals = g_ptr_array_new(),
    .instances = g_array_new(FALSE, FALSE, sizeof(KlProgramInstance)),
    .pous_by_key = g_hash_table_new(g_str_hash, g_str_equal),
    .types_by_key = g_hash_table_new(g_str_hash, g_str_equal),
    .constants = g_hash_table_new(g_str_hash, g_str_equal),
    .global_lists = g_hash_table_new(g_str_hash, g_str_equal),
    .values =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref),
    .locations = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    .standard_blocks = g_hash_table_new(NULL, NULL),
    .tables = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref),
    .compounds = g_ptr_array_new(),
    .enablings = g_ptr_array_new(),
  };
  return tree->iec;
}

void kl_iec_module_free(KlIecModule *module) {
  GPtrArray *lists[] = { module->pous,   module->types,     module->globals,
                         module->tables, module->compounds, module->enablings };
  for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
    g_ptr_array_unref(lists[i]);
  GHashTable *tables[] = { module->pous_by_key, module->types_by_key, module->constants,
                           module->values,      module->locations,    module->standard_blocks,
                           module->global_lists };
  for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
    g_hash_table_unref(tables[i]);
  g_array_unref(module->instances);
  g_free(module);
}

static bool is_free(const KlIecModule *module, const KlName *name, KlDiagnostics *diagnostics) {
  const KlPou *pou = g_hash_table_lookup(module->pous_by_key, name->key);
  const KlDeclaration *type = g_hash_table_lookup(module->types_by_key, name->key);
  if (pou == NULL && type == NULL && kl_iec_find_type(name->key) == KL_TYPE_NONE)
    return true;
  kl_diagnostics_error(diagnostics, name->origin, "duplicate-name", _("“%s” is already declared"),
                       name->text);
  if (pou != NULL || type != NULL)
    kl_diagnostics_note_at(diagnostics, pou != NULL ? pou->name.origin : type->name.origin,
                           _("the first declaration is here"));
  return false;
}

KlUnit *kl_iec_add_unit(KlTree *tree, KlPou *pou, KlName name) {
  KlUnit *unit = kl_tree_add_unit(tree, pou->kind, name,
                                  pou->language != NULL ? pou->language : &kl_language_iec);
  unit->origin = pou->origin;
  unit->end = pou->end;
  unit->pou = pou;
  unit->is_copy = pou->unit != NULL;
  return unit;
}

void kl_iec_add_pou(KlTree *tree, KlPou *pou, KlDiagnostics *diagnostics) {
  KlIecModule *module = kl_iec_get_module(tree);
  if (!is_free(module, &pou->name, diagnostics))
    return;
  pou->unit = kl_iec_add_unit(tree, pou, pou->name);
  g_ptr_array_add(module->pous, pou);
  g_hash_table_insert(module->pous_by_key, (char *)pou->name.key, pou);
  for (KlDeclaration *declaration = pou->declarations; declaration != NULL;
       declaration = declaration->next)
    if (declaration->section == KL_SECTION_GLOBAL)
      g_ptr_array_add(module->globals, declaration);
}

void kl_iec_add_type(KlTree *tree, KlDeclaration *type, KlDiagnostics *diagnostics) {
  KlIecModule *module = kl_iec_get_module(tree);
  if (!is_free(module, &type->name, diagnostics))
    return;
  g_ptr_array_add(module->types, type);
  g_hash_table_insert(module->types_by_key, (char *)type->name.key, type);
}

int64_t kl_iec_read_interval(const KlExpr *value, KlDiagnostics *diagnostics) {
  enum { LONGEST_MS = 24 * 60 * 60 * 1000 };
  if (value->kind == KL_EXPR_CONSTANT && value->type == KL_TYPE_TIME &&
      value->constant.integer >= 0 && value->constant.integer <= LONGEST_MS)
    return value->constant.integer * 1000;
  if (value->kind != KL_EXPR_ERROR)
    kl_diagnostics_error(diagnostics, value->origin, "out-of-range",
                         _("a task’s interval is a duration of up to a day, as in T#100ms"));
  return 0;
}

static void start(KlTree *tree, KlPou *pou, const KlProgramInstance *instance) {
  KlUnit *unit = pou->is_started ? kl_iec_add_unit(tree, pou, instance->name) : pou->unit;
  pou->is_started = true;
  unit->instance_name = instance->name;
  unit->home = instance->file;
  unit->interval_us = instance->interval_us;
  unit->is_retained = instance->is_retained;
  g_ptr_array_add(tree->entries, unit);
}

/* Resources share one set of names, so a namesake in a later one becomes "resource_name". */
static void tell_apart(KlTree *tree, KlProgramInstance *instance, const KlProgramInstance *first) {
  if (first == NULL || instance->resource == NULL ||
      g_strcmp0(first->resource, instance->resource) == 0)
    return;
  g_autofree char *text = g_strconcat(instance->resource, "_", instance->name.text, NULL);
  instance->name = kl_tree_make_name(tree, text, instance->name.origin);
}

static void start_instances(KlTree *tree, GHashTable *busy_files, KlDiagnostics *diagnostics) {
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < tree->iec->instances->len; i++) {
    KlProgramInstance *instance = &g_array_index(tree->iec->instances, KlProgramInstance, i);
    tell_apart(tree, instance, g_hash_table_lookup(names, instance->name.key));
    KlPou *pou = g_hash_table_lookup(tree->iec->pous_by_key, instance->type.key);
    g_hash_table_add(busy_files, instance->file);
    if (pou == NULL || pou->kind == KL_UNIT_FUNCTION)
      kl_diagnostics_error(diagnostics, instance->type.origin, "unknown-name",
                           _("there is no program “%s”"), instance->type.text);
    else if (!g_hash_table_insert(names, (char *)instance->name.key, instance))
      kl_diagnostics_error(diagnostics, instance->name.origin, "duplicate-name",
                           _("“%s” is already declared"), instance->name.text);
    else
      start(tree, pou, instance);
  }
}

typedef struct {
  const KlIecModule *module;
  GHashTable *globals, *locals; /* the keys that hide a program's */
} Caller;

static void note_call(const KlExpr *expr, bool is_target, void *data) {
  const Caller *caller = data;
  const char *key = expr->kind == KL_EXPR_CALL ? expr->call->name.key : NULL;
  KlPou *callee = key != NULL ? g_hash_table_lookup(caller->module->pous_by_key, key) : NULL;
  if (callee != NULL && expr->call->callee->kind == KL_EXPR_NAME &&
      !g_hash_table_contains(caller->locals, key) && !g_hash_table_contains(caller->globals, key) &&
      kl_catalogue_find_in(KL_DIALECT_IEC, key) == NULL)
    callee->is_called = true;
}

static void find_called(const KlIecModule *module) {
  g_autoptr(GHashTable) globals = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < module->globals->len; i++)
    g_hash_table_add(globals, (char *)((KlDeclaration *)module->globals->pdata[i])->name.key);
  for (guint i = 0; i < module->pous->len; i++) {
    const KlPou *pou = module->pous->pdata[i];
    g_autoptr(GHashTable) locals = g_hash_table_new(g_str_hash, g_str_equal);
    g_hash_table_add(locals, (char *)pou->name.key);
    for (const KlDeclaration *local = pou->declarations; local != NULL; local = local->next)
      g_hash_table_add(locals, (char *)local->name.key);
    kl_statements_walk(pou->body, note_call, &(Caller){ module, globals, locals });
  }
}

void kl_iec_choose_entries(KlTree *tree, KlDiagnostics *diagnostics) {
  if (tree->iec == NULL)
    return;
  const GPtrArray *pous = tree->iec->pous;
  g_autoptr(GHashTable) busy_files = g_hash_table_new(NULL, NULL);
  start_instances(tree, busy_files, diagnostics);
  find_called(tree->iec);
  for (guint i = 0; i < pous->len; i++)
    if (((KlPou *)pous->pdata[i])->is_started)
      g_hash_table_add(busy_files, ((KlPou *)pous->pdata[i])->origin.source);
  for (guint i = 0; i < pous->len; i++) {
    KlPou *pou = pous->pdata[i];
    if (pou->kind != KL_UNIT_PROGRAM || pou->is_started || pou->is_called)
      continue;
    if (g_hash_table_add(busy_files, pou->origin.source))
      start(tree, pou, &(KlProgramInstance){ .name = pou->name });
    else
      kl_diagnostics_warning(diagnostics, pou->name.origin, "never-runs",
                             _("“%s” never runs: no configuration names it"), pou->name.text);
  }
  for (guint i = 0; tree->entries->len == 0 && i < pous->len; i++) {
    KlPou *pou = pous->pdata[i];
    if (pou->kind == KL_UNIT_BLOCK)
      start(tree, pou, &(KlProgramInstance){ .name = pou->name });
  }
}
