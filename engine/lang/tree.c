#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/lang/iec/syntax.h"
#include "engine/lang/tree-build.h"

#include <glib/gi18n-lib.h>

static void clear_unit(gpointer data) {
  KlUnit *unit = data;
  g_ptr_array_unref(unit->inputs);
  g_ptr_array_unref(unit->outputs);
  g_ptr_array_unref(unit->variables);
  g_hash_table_unref(unit->scope);
}

KlTree *kl_tree_new(KlPointTable *points, KlAttributeTable *attributes) {
  KlTree *tree = g_atomic_rc_box_new(KlTree);
  *tree = (KlTree){
    .sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref),
    .parts = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref),
    .diagram_files = g_ptr_array_new(),
    .units = g_ptr_array_new_with_free_func(clear_unit),
    .entries = g_ptr_array_new(),
    .plant_entries = g_ptr_array_new(),
    .listed = g_ptr_array_new(),
    .variables = g_ptr_array_new(),
    .calls = g_ptr_array_new(),
    .globals = g_hash_table_new(g_str_hash, g_str_equal),
    .points = points != NULL ? kl_point_table_ref(points) : NULL,
    .attributes =
        attributes != NULL ? kl_attribute_table_ref(attributes) : kl_attribute_table_new(),
    .arena = kl_arena_new(),
  };
  return tree;
}

KlTree *kl_tree_ref(KlTree *tree) { return g_atomic_rc_box_acquire(tree); }

static void clear_tree(gpointer data) {
  KlTree *tree = data;
  g_ptr_array_unref(tree->sources);
  g_ptr_array_unref(tree->parts);
  g_ptr_array_unref(tree->diagram_files);
  g_ptr_array_unref(tree->units);
  g_ptr_array_unref(tree->entries);
  g_ptr_array_unref(tree->plant_entries);
  g_ptr_array_unref(tree->listed);
  g_ptr_array_unref(tree->variables);
  g_ptr_array_unref(tree->calls);
  g_hash_table_unref(tree->globals);
  g_clear_pointer(&tree->points, kl_point_table_unref);
  kl_attribute_table_unref(tree->attributes);
  g_clear_pointer(&tree->iec, kl_iec_module_free);
  kl_arena_free(tree->arena);
}

void kl_tree_unref(KlTree *tree) { g_atomic_rc_box_release_full(tree, clear_tree); }

char *kl_variable_format_name(const KlVariable *variable) {
  if (variable->unit != NULL)
    return g_strconcat(variable->unit->name.text, ".", variable->name.text, NULL);
  return g_strdup(variable->name.text);
}

KlUnit *kl_tree_add_unit(KlTree *tree, KlUnitKind kind, KlName name, const KlLanguage *language) {
  KlUnit *unit = KL_ARENA_NEW(tree->arena, KlUnit, 1);
  *unit = (KlUnit){
    .kind = kind,
    .name = name,
    .language = language,
    .origin = name.origin,
    .end = name.origin,
    .inputs = g_ptr_array_new(),
    .outputs = g_ptr_array_new(),
    .variables = g_ptr_array_new(),
    .scope = g_hash_table_new(g_str_hash, g_str_equal),
    .index = tree->units->len,
  };
  g_ptr_array_add(tree->units, unit);
  return unit;
}

KlVariable *kl_tree_add_variable(KlTree *tree, KlName name, KlType type, KlStorage storage,
                                 KlUnit *unit) {
  KlVariable *variable = KL_ARENA_NEW(tree->arena, KlVariable, 1);
  *variable = (KlVariable){ .name = name, .type = type, .storage = storage, .unit = unit };
  g_ptr_array_add(tree->variables, variable);
  if (unit != NULL) {
    g_ptr_array_add(unit->variables, variable);
    if (storage != KL_STORAGE_LOCAL)
      g_ptr_array_add(storage == KL_STORAGE_INPUT ? unit->inputs : unit->outputs, variable);
  }
  return variable;
}

KlName kl_tree_make_name(KlTree *tree, const char *text, KlOrigin origin) {
  g_autofree char *key = kl_name_key(text, -1);
  return (KlName){ .text = kl_arena_strndup(tree->arena, text, strlen(text)),
                   .key = kl_arena_strndup(tree->arena, key, strlen(key)),
                   .origin = origin };
}

KlOrigin kl_tree_add_part(KlTree *tree, KlOrigin element, uint32_t start, const char *text,
                          const char *label) {
  KlSource *part = kl_source_new_part(element, start, text, label);
  g_ptr_array_add(tree->parts, part);
  return (KlOrigin){ part, 0, kl_source_get_length(part) };
}

KlStatement *kl_statement_new(KlTree *tree, KlStatementKind kind, KlOrigin origin) {
  KlStatement *statement = KL_ARENA_NEW(tree->arena, KlStatement, 1);
  statement->kind = kind;
  statement->origin = origin;
  return statement;
}

KlExpr *kl_expr_new(KlTree *tree, KlExprKind kind, KlType type, KlOrigin origin) {
  KlExpr *expr = KL_ARENA_NEW(tree->arena, KlExpr, 1);
  expr->kind = kind;
  expr->type = type;
  expr->origin = origin;
  return expr;
}

KlExpr *kl_expr_new_error(KlTree *tree, KlOrigin origin) {
  return kl_expr_new(tree, KL_EXPR_ERROR, KL_TYPE_NONE, origin);
}

KlExpr *kl_expr_new_constant(KlTree *tree, KlValue value, KlOrigin origin) {
  KlExpr *expr = kl_expr_new(tree, KL_EXPR_CONSTANT, value.type, origin);
  expr->constant = value;
  return expr;
}

KlExpr *kl_expr_new_operation(KlTree *tree, KlOperator op, KlExpr *left, KlExpr *right,
                              KlOrigin origin) {
  KlExpr *expr = kl_expr_new(tree, KL_EXPR_OPERATION, KL_TYPE_NONE, origin);
  expr->op = op;
  expr->left = left;
  expr->right = right;
  kl_expr_adopt(expr, left);
  kl_expr_adopt(expr, right);
  return expr;
}

KlExpr *kl_expr_new_call(KlTree *tree, KlName name, KlExprList arguments, KlOrigin origin) {
  KlExpr *expr = kl_expr_new(tree, KL_EXPR_CALL, KL_TYPE_NONE, origin);
  expr->call = KL_ARENA_NEW(tree->arena, KlInvocation, 1);
  *expr->call = (KlInvocation){ .name = name, .arguments = arguments };
  for (uint32_t i = 0; i < arguments.count; i++)
    kl_expr_adopt(expr, arguments.items[i]);
  return expr;
}

void kl_expr_adopt(KlExpr *parent, const KlExpr *child) {
  if (child == NULL)
    return;
  parent->height = MAX(parent->height, child->height + 1);
  parent->has_effects |= child->has_effects;
  parent->calls_unit |= child->calls_unit;
  parent->has_subscript |= child->has_subscript;
}

KlVariable *kl_expr_get_reach(const KlExpr *place) {
  const KlSubscript *subscript = place->kind == KL_EXPR_ELEMENT ? place->subscripts : NULL;
  while (subscript != NULL && subscript->outer != NULL)
    subscript = subscript->outer;
  return subscript != NULL ? subscript->array : place->variable;
}

KlExprList kl_expr_list_new(KlTree *tree, uint32_t count) {
  return (KlExprList){ .items = KL_ARENA_NEW(tree->arena, KlExpr *, count), .count = count };
}

bool kl_expr_check_height(const KlExpr *expr, KlDiagnostics *diagnostics) {
  if (expr->height <= KL_MAX_OPERATOR_CHAIN)
    return true;
  kl_diagnostics_error(diagnostics, expr->origin, "limit",
                       _("this expression's nesting passes the limit of %d operators in a chain"),
                       KL_MAX_OPERATOR_CHAIN);
  kl_diagnostics_note(diagnostics, _("split it into several assignments"));
  return false;
}

uint32_t kl_invocation_count_outputs(const KlInvocation *call) {
  return call->unit != NULL ? call->unit->outputs->len : kl_pin_count(call->function->outputs);
}

KlType kl_invocation_get_output_type(const KlInvocation *call, uint32_t output) {
  if (call->unit != NULL)
    return ((const KlVariable *)call->unit->outputs->pdata[output])->type;
  return kl_type_in_variant(call->function->outputs[output].type,
                            kl_invocation_get_variant_type(call));
}

KlType kl_invocation_get_variant_type(const KlInvocation *call) {
  return call->variant != NULL ? call->variant->type : KL_TYPE_NONE;
}

const void *kl_invocation_get_kind(const KlInvocation *call) {
  return call->variant != NULL ? (const void *)call->variant : call->function;
}
