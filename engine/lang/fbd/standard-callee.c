/* The instances that blocks stand for: declared ones, or else ones made for the blocks. */
#include "engine/base/name.h"
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/fbd/pins.h"
#include "engine/lang/iec/checker.h"

#include <glib/gi18n-lib.h>

static bool is_inside(const KlUnit *unit, const KlPou *pou) {
  while (unit != NULL && unit->pou != pou)
    unit = unit->instance != NULL ? unit->instance->unit : NULL;
  return unit != NULL;
}

/* NULL unless the block's type is a function block. */
static const KlShape *find_block_shape(KlChecker *checker, const KlFbdElement *block,
                                       const KlName *type) {
  const KlIecModule *module = checker->tree->iec;
  const KlPou *pou = module != NULL ? g_hash_table_lookup(module->pous_by_key, type->key) : NULL;
  if (pou != NULL && pou->kind == KL_UNIT_BLOCK)
    return kl_iec_find_shape(checker, &(KlTypeSpec){ .kind = KL_SPEC_NAMED, .name = *type });
  const KlEntry *entry = kl_fbd_find_entry(checker->unit->diagram->diagram->file, block);
  return entry != NULL && entry->function->needs_instance &&
                 !g_hash_table_contains(checker->units, type->key)
             ? kl_iec_get_standard_shape(checker, entry->function)
             : NULL;
}

static KlVariable *make_instance(KlChecker *checker, const KlFbdNode *node, const KlShape *shape) {
  KlUnit *unit = checker->unit;
  if (shape->pou != NULL && is_inside(unit, shape->pou)) {
    kl_diagnostics_error(shape->pou->is_recursive ? checker->unshown : checker->shown, node->origin,
                         "recursion", _("“%s” would be inside itself"), shape->name);
    shape->pou->is_recursive = true;
    return NULL;
  }
  KlVariable *instance =
      kl_iec_make_variable(checker, kl_tree_make_name(checker->tree, node->name, node->origin),
                           shape, &(KlVariable){ .storage = KL_STORAGE_LOCAL });
  g_hash_table_insert(unit->scope, (char *)instance->name.key, instance);
  return instance;
}

/* It may be a path, such as "pumps[2]". NULL if nothing declares it. */
static KlVariable *find_declared(KlChecker *checker, const KlFbdElement *block,
                                 const KlFbdNode *node) {
  if (block->instance_name[0] == '\0' || kl_fbd_is_name(block->instance_name) ||
      !kl_checker_is_iec(checker)) {
    g_autofree char *key = kl_name_key(node->name, -1);
    return kl_checker_is_iec(checker) ? kl_checker_find_declared(checker, key)
                                      : g_hash_table_lookup(checker->unit->scope, key);
  }
  KlOrigin path = kl_tree_add_part(checker->tree, block->origin, block->origin.offset,
                                   block->instance_name, kl_source_get_label(node->origin.source));
  const KlExpr *place =
      kl_iec_resolve(checker, kl_iec_parse_value(checker->tree, path.source, checker->diagnostics));
  if (place->kind != KL_EXPR_VARIABLE && place->kind != KL_EXPR_ERROR)
    kl_diagnostics_error(checker->diagnostics, path, "unsupported",
                         _("a block stands for one instance, so an index here must be constant"));
  return place->kind == KL_EXPR_VARIABLE ? place->variable : NULL;
}

static bool is_of_shape(const KlVariable *variable, const KlShape *shape) {
  return kl_variable_is_instance(variable) && variable->shape->pou == shape->pou &&
         variable->shape->function == shape->function;
}

static void take_instance(KlFbdInstance *diagram, const KlFbdElement *block, KlVariable *instance) {
  KlFbdNode *node = &diagram->nodes[block->index];
  node->instance = instance;
  node->callee = instance->compound->unit;
  if (node->callee == NULL) {
    node->entry = kl_fbd_find_standard(block->text);
  } else if (node->callee->diagram != NULL && instance->unit == diagram->unit) {
    node->callee->diagram->parent = diagram;
    node->callee->diagram->block = block;
  }
}

static void find_instance(KlChecker *checker, const KlFbdElement *block) {
  KlFbdNode *node = &checker->unit->diagram->nodes[block->index];
  const KlShape *shape = find_block_shape(checker, block, &node->expr->call->name);
  if (shape == NULL)
    return;
  node->expr = NULL;
  if (shape->type == KL_TYPE_NONE)
    return;
  KlVariable *instance = find_declared(checker, block, node);
  if (instance == NULL)
    instance = make_instance(checker, node, shape);
  if (instance == NULL || instance->type == KL_TYPE_NONE)
    return;
  if (is_of_shape(instance, shape)) {
    take_instance(checker->unit->diagram, block, instance);
    return;
  }
  kl_diagnostics_error(checker->diagnostics, node->origin, "type-mismatch",
                       _("%s is already declared as %s"), instance->name.text,
                       kl_shape_get_name(kl_variable_get_shape(instance)));
  kl_diagnostics_note_at(checker->diagnostics, instance->name.origin, _("it is declared here"));
}

void kl_fbd_find_instances(KlChecker *checker, KlUnit *unit) {
  for (uint32_t i = 0; unit->diagram != NULL && i < unit->diagram->diagram->element_count; i++) {
    const KlFbdElement *element = &unit->diagram->diagram->elements[i];
    if (element->kind == KL_FBD_BLOCK && unit->diagram->nodes[i].expr != NULL)
      find_instance(checker, element);
  }
}
