#include "engine/lang/fbd/expand.h"

#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/lang/characters.h"
#include "engine/lang/fbd/fbd.h"
#include "engine/lang/fbd/literals.h"
#include "engine/lang/iec/checker.h"
#include "engine/lang/iec/iec.h"
#include "engine/lang/krugol/krugol.h"
#include "engine/lang/st/kaskad.h"
#include "engine/lang/tree-build.h"

#include <glib/gi18n-lib.h>

static KlDiagnostics *get_diagnostics(const KlExpansion *expansion, const KlUnit *unit) {
  return unit != NULL && unit->is_copy ? expansion->unshown : expansion->diagnostics;
}

static KlExpr *parse_value(KlExpansion *expansion, KlOrigin origin, KlDiagnostics *diagnostics) {
  if (origin.length == 0) {
    kl_diagnostics_error(diagnostics, origin, "syntax", _("write a variable or a value in it"));
    return kl_expr_new_error(expansion->tree, origin);
  }
  KlExpr *literal =
      kl_fbd_parse_literal(expansion->tree, expansion->fragments, origin, diagnostics);
  if (literal != NULL)
    return literal;
  /* A lone name needs no parser, and so may be one of КРУГОЛ's keywords, such as “Выход”. */
  const char *text = kl_source_get_text(origin.source);
  if (kl_is_name(text)) {
    KlExpr *expr = kl_expr_new(expansion->tree, KL_EXPR_NAME, KL_TYPE_NONE, origin);
    expr->name = KL_ARENA_NEW(expansion->tree->arena, KlName, 1);
    *expr->name = kl_tree_make_name(expansion->tree, text, origin);
    return expr;
  }
  return kl_parse_expression_fragment(expansion->fragments, origin.source, diagnostics);
}

static KlStorage choose_storage(const KlFbdVariable *variable, const KlUnit *unit) {
  if (unit == NULL || variable->section == KL_FBD_GLOBAL)
    return variable->is_constant ? KL_STORAGE_CONSTANT : KL_STORAGE_GLOBAL;
  if (unit->kind == KL_UNIT_PROGRAM || variable->section == KL_FBD_LOCAL)
    return KL_STORAGE_LOCAL;
  return variable->section == KL_FBD_OUTPUT ? KL_STORAGE_OUTPUT : KL_STORAGE_INPUT;
}

static void declare(KlExpansion *expansion, const KlFbdVariable *written, KlUnit *unit) {
  KlTree *tree = expansion->tree;
  KlDiagnostics *diagnostics = get_diagnostics(expansion, unit);
  KlStorage storage = choose_storage(written, unit);
  bool is_own = storage >= KL_STORAGE_INPUT;
  /* A block's instance needs no declaration: the block itself makes it. */
  if (written->section == KL_FBD_EXTERNAL || (written->is_derived && storage == KL_STORAGE_LOCAL) ||
      (!is_own && unit != NULL && unit->is_copy) ||
      !kl_fbd_check_name(written->name, written->origin, diagnostics))
    return;
  if (written->section == KL_FBD_IN_OUT)
    kl_diagnostics_error(diagnostics, written->origin, "unsupported",
                         _("“%s” cannot be both an input and an output"), written->name);
  if (written->type == KL_TYPE_NONE) {
    kl_diagnostics_error(diagnostics, written->origin, "unknown-type",
                         _("“%s” has the type “%s”, which diagrams here lack"), written->name,
                         written->type_name);
    kl_diagnostics_note(diagnostics,
                        _("the types are BOOL, SINT, INT, DINT, REAL, LREAL, string, TIME and DT"));
  }
  KlVariable *variable =
      kl_tree_add_variable(tree, kl_tree_make_name(tree, written->name, written->origin),
                           written->type, storage, is_own ? unit : NULL);
  if (written->initial == NULL || written->initial[0] == '\0' || written->type == KL_TYPE_NONE)
    return;
  g_autofree char *label = g_strdup_printf(_("the initial value of “%s”"), written->name);
  variable->initial = parse_value(
      expansion,
      kl_tree_add_part(tree, written->origin, written->origin.offset, written->initial, label),
      diagnostics);
}

void kl_fbd_declare(KlExpansion *expansion, KlFbdVariables variables, KlUnit *unit) {
  for (uint32_t i = 0; i < variables.count; i++)
    declare(expansion, &variables.items[i], unit);
}

static KlName name_inside(KlTree *tree, const KlFbdInstance *instance, const KlFbdNode *node) {
  g_autofree char *text = g_strconcat(instance->unit->name.text, ".", node->name, NULL);
  return kl_tree_make_name(tree, text, node->origin);
}

static const KlLanguage *find_text_language(const char *id) {
  for (const KlLanguage *const *language = kl_languages; *language != NULL; language++)
    if ((*language)->check == NULL && g_str_equal((*language)->id, id))
      return *language;
  return NULL;
}

static KlUnit *parse_text(KlExpansion *expansion, const KlFbdInstance *instance,
                          const KlFbdElement *element) {
  KlTree *tree = expansion->tree;
  const KlFbdNode *node = &instance->nodes[element->index];
  KlDiagnostics *diagnostics = get_diagnostics(expansion, instance->unit);
  const KlLanguage *language = find_text_language(element->language);
  if (instance->diagram->file->is_standard && language != &kl_language_iec) {
    kl_diagnostics_error(diagnostics, node->origin, "unsupported",
                         _("in a file of IEC 61131-3, a computed text is written in its ST"));
    return NULL;
  }
  if (language == NULL) {
    kl_diagnostics_error(diagnostics, node->origin, "unsupported",
                         _("its “language” must be “krugol”, “kaskad” or “iec”"));
    return NULL;
  }
  KlUnit *unit =
      kl_tree_add_unit(tree, KL_UNIT_FUNCTION, name_inside(tree, instance, node), language);
  unit->outer = instance->unit;
  unit->is_copy = instance->unit->is_copy;
  unit->origin = kl_tree_add_part(tree, element->origin, element->text_offset, element->text,
                                  kl_source_get_label(node->origin.source));
  if (language == &kl_language_krugol)
    kl_parse_body_fragment(expansion->fragments, unit, unit->origin.source, diagnostics);
  else if (language == &kl_language_iec)
    unit->body = kl_iec_parse_body(tree, unit->origin.source, diagnostics);
  else
    kl_kaskad_parse_body(tree, unit, unit->origin.source, diagnostics);
  return unit;
}

/* A file's own unit hides those of other files. NULL leaves the name to the checker. */
static const KlDiagram *find_nested(const KlExpansion *expansion, const KlDiagram *user,
                                    const char *name) {
  g_autofree char *key = kl_name_key(name, -1);
  const GPtrArray *namesakes = g_hash_table_lookup(expansion->callable, key);
  for (guint i = 0; namesakes != NULL && i < namesakes->len; i++) {
    const KlDiagram *diagram = namesakes->pdata[i];
    if (namesakes->len == 1 || (diagram != NULL && diagram->file == user->file))
      return diagram;
  }
  return NULL;
}

static bool may_nest(KlExpansion *expansion, const KlFbdInstance *instance,
                     const KlFbdElement *block, const KlDiagram *nested) {
  int depth = 0;
  const KlFbdInstance *outer = instance;
  for (; outer != NULL && outer->diagram != nested; outer = outer->parent)
    depth++;
  if (outer == NULL && depth < KL_MAX_NESTING && kl_diagram_is_drawn(nested))
    return true;
  KlOrigin origin = instance->nodes[block->index].origin;
  if (!g_hash_table_add(expansion->refused, (gpointer)block))
    return false;
  if (outer != NULL)
    kl_diagnostics_error(expansion->diagnostics, origin, "recursion",
                         _("the diagram “%s” would be inside itself"), nested->name);
  else if (!kl_diagram_is_drawn(nested))
    kl_diagnostics_error(expansion->diagnostics, origin, "unsupported",
                         _("“%s” is written in %s, which cannot run here"), nested->name,
                         nested->language);
  else
    kl_diagnostics_error(expansion->diagnostics, origin, "limit",
                         _("nesting is deeper than the limit of %d levels"), KL_MAX_NESTING);
  return false;
}

static KlUnit *expand(KlExpansion *expansion, const KlDiagram *diagram, KlName name,
                      const KlFbdInstance *parent, const KlFbdElement *block);

/* A block whose `expr` is left NULL, and which has no callee, is one that has been refused. */
static void expand_block(KlExpansion *expansion, KlFbdInstance *instance,
                         const KlFbdElement *block) {
  KlTree *tree = expansion->tree;
  KlFbdNode *node = &instance->nodes[block->index];
  const KlDiagram *nested = instance->diagram->file->is_standard
                                ? NULL
                                : find_nested(expansion, instance->diagram, block->text);
  if (nested == NULL)
    node->expr = kl_expr_new_call(tree, kl_tree_make_name(tree, block->text, node->origin),
                                  (KlExprList){ 0 }, node->origin);
  else if (may_nest(expansion, instance, block, nested))
    node->callee = expand(expansion, nested, name_inside(tree, instance, node), instance, block);
}

static void name_element(KlExpansion *expansion, KlFbdInstance *instance,
                         const KlFbdElement *element, GHashTable *taken) {
  KlFbdNode *node = &instance->nodes[element->index];
  g_autofree char *label = kl_fbd_element_describe(element);
  g_autofree char *name = kl_fbd_element_make_name(element);
  node->name = kl_arena_strndup(expansion->tree->arena, name, strlen(name));
  node->origin = kl_tree_add_part(expansion->tree, element->origin, element->origin.offset,
                                  element->kind == KL_FBD_TEXT ? "" : element->text, label);
  if (!g_hash_table_add(taken, kl_name_key(name, -1)) && element->instance_name[0] != '\0' &&
      !instance->diagram->file->is_standard)
    kl_diagnostics_error(get_diagnostics(expansion, instance->unit), node->origin, "duplicate-name",
                         _("another block is called “%s” too"), name);
}

static void expand_elements(KlExpansion *expansion, KlFbdInstance *instance) {
  g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (uint32_t i = 0; i < instance->diagram->element_count; i++) {
    const KlFbdElement *element = &instance->diagram->elements[i];
    KlFbdNode *node = &instance->nodes[i];
    if (element->kind > KL_FBD_READ_WRITE)
      continue;
    name_element(expansion, instance, element, taken);
    if (element->kind == KL_FBD_BLOCK)
      expand_block(expansion, instance, element);
    else if (element->kind == KL_FBD_TEXT)
      node->callee = parse_text(expansion, instance, element);
    else if (!instance->diagram->file->is_standard)
      node->expr = parse_value(expansion, node->origin, get_diagnostics(expansion, instance->unit));
  }
}

/* Each instance has its own copy of all the text, so that counts too. */
static uint32_t weigh(const KlDiagram *diagram, KlName name) {
  enum { BYTES_PER_ELEMENT = 32 };
  size_t bytes = strlen(name.text);
  for (uint32_t i = 0; i < diagram->element_count; i++)
    if (diagram->elements[i].kind != KL_FBD_COMMENT)
      bytes += strlen(diagram->elements[i].text);
  return 1 + diagram->element_count + diagram->pin_count / 4 + diagram->variables.count +
         (uint32_t)(bytes / BYTES_PER_ELEMENT);
}

static bool has_room(KlExpansion *expansion, const KlDiagram *diagram, KlName name) {
  if (expansion->size > KL_MAX_DIAGRAM_ELEMENTS)
    return false;
  expansion->size += weigh(diagram, name);
  if (expansion->size <= KL_MAX_DIAGRAM_ELEMENTS)
    return true;
  kl_diagnostics_error(
      expansion->diagnostics, name.origin, "limit",
      _("with each nested instance counted, the diagrams pass the limit of %d elements"),
      KL_MAX_DIAGRAM_ELEMENTS);
  return false;
}

static void add_instance(KlTree *tree, KlUnit *unit, const KlDiagram *diagram) {
  unit->diagram = KL_ARENA_NEW(tree->arena, KlFbdInstance, 1);
  *unit->diagram =
      (KlFbdInstance){ .diagram = diagram,
                       .unit = unit,
                       .nodes = KL_ARENA_NEW(tree->arena, KlFbdNode, diagram->element_count),
                       .ports = KL_ARENA_NEW(tree->arena, KlFbdPort, diagram->pin_count) };
}

void kl_fbd_attach(KlChecker *checker, KlUnit *unit) {
  enum { PARTS_PER_ELEMENT = KL_MAX_PARTS / KL_MAX_DIAGRAM_ELEMENTS };
  const KlDiagram *diagram = unit->pou->data;
  if (!kl_iec_count_parts(checker, (size_t)weigh(diagram, unit->name) * PARTS_PER_ELEMENT,
                          unit->name.origin))
    return;
  KlExpansion expansion = { .tree = checker->tree,
                            .diagnostics = checker->shown,
                            .unshown = checker->unshown };
  add_instance(checker->tree, unit, diagram);
  expand_elements(&expansion, unit->diagram);
}

static KlUnit *expand(KlExpansion *expansion, const KlDiagram *diagram, KlName name,
                      const KlFbdInstance *parent, const KlFbdElement *block) {
  KlTree *tree = expansion->tree;
  if (!has_room(expansion, diagram, name))
    return NULL;
  KlUnit *unit =
      kl_tree_add_unit(tree, diagram->kind == KL_POU_PROGRAM ? KL_UNIT_PROGRAM : KL_UNIT_FUNCTION,
                       name, &kl_language_fbd);
  unit->origin = diagram->origin;
  unit->end = diagram->end;
  unit->is_copy = parent != NULL;
  add_instance(tree, unit, diagram);
  unit->diagram->parent = parent;
  unit->diagram->block = block;
  kl_fbd_declare(expansion, diagram->variables, unit);
  expand_elements(expansion, unit->diagram);
  return unit;
}

KlUnit *kl_fbd_expand(KlExpansion *expansion, const KlDiagram *diagram) {
  kl_fbd_check_name(diagram->name, diagram->origin, expansion->diagnostics);
  return expand(expansion, diagram,
                kl_tree_make_name(expansion->tree, diagram->name, diagram->origin), NULL, NULL);
}
