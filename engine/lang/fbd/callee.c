/* What a block calls, and which of the callee's inputs and outputs its pins are. */
#include "engine/base/name.h"
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/fbd/pins.h"
#include "engine/lang/iec/syntax.h"

#include <glib/gi18n-lib.h>

static const GPtrArray *get_side(const KlUnit *unit, const KlFbdPin *pin) {
  return pin->is_output ? unit->outputs : unit->inputs;
}

/* A VAR_IN_OUT is drawn on both sides. On the right, its slot comes after those of the outputs. */
static int find_in_pou(const KlUnit *unit, const KlFbdPin *pin) {
  g_autofree char *key = kl_name_key(pin->name, -1);
  const KlVariable *variable = g_hash_table_lookup(unit->scope, key);
  guint index = 0;
  if (g_ptr_array_find((GPtrArray *)get_side(unit, pin), variable, &index))
    return (int)index;
  if (variable != NULL && variable->is_in_out && g_ptr_array_find(unit->inputs, variable, &index))
    return (int)(unit->outputs->len + index);
  return pin->is_output && unit->pou->result != NULL && kl_fbd_names_result(pin) ? 0
                                                                                 : KL_SLOT_UNKNOWN;
}

static int find_in_unit(const KlUnit *unit, const KlFbdPin *pin) {
  const GPtrArray *side = get_side(unit, pin);
  if (unit->pou != NULL)
    return find_in_pou(unit, pin);
  g_autofree char *key = kl_name_key(pin->name, -1);
  for (guint i = 0; i < side->len; i++)
    if (g_str_equal(((const KlVariable *)side->pdata[i])->name.key, key))
      return (int)i;
  bool is_result = pin->is_output && unit->diagram != NULL && side->len > 0 &&
                   unit->diagram->diagram->kind == KL_POU_FUNCTION &&
                   (g_str_equal(key, "out") || key[0] == '\0');
  return is_result || (key[0] == '\0' && side->len == 1) ? 0 : KL_SLOT_UNKNOWN;
}

static int find_slot(const KlFbdNode *node, const KlFbdPin *pin) {
  int slot =
      node->callee != NULL ? find_in_unit(node->callee, pin) : kl_fbd_find_pin(node->entry, pin);
  return slot < 0 && kl_fbd_pin_is_enabling(pin) ? KL_SLOT_ENABLE : slot;
}

static char *list_pins(const KlFbdNode *node, const KlFbdPin *like) {
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  if (node->callee != NULL) {
    const GPtrArray *side = get_side(node->callee, like);
    for (guint i = 0; i < side->len; i++)
      g_ptr_array_add(names, (gpointer)((const KlVariable *)side->pdata[i])->name.text);
  } else {
    const KlFunction *function = node->entry->function;
    const KlPin *pins = like->is_output ? function->outputs : function->inputs;
    bool is_russian = !g_str_is_ascii(like->element->text);
    for (guint i = 0; i < kl_pin_count(pins); i++)
      g_ptr_array_add(names, (gpointer)(is_russian ? pins[i].name_ru : pins[i].name_en));
  }
  g_ptr_array_add(names, like->is_output ? KL_FBD_ENABLED : KL_FBD_ENABLE);
  g_ptr_array_add(names, NULL);
  return g_strjoinv(", ", (char **)names->pdata);
}

static void describe_slot(const KlFbdNode *node, const KlFbdPin *pin, KlFbdPort *port) {
  if (port->slot == KL_SLOT_ENABLE) {
    port->type = KL_TYPE_BOOL;
  } else if (node->callee != NULL) {
    const GPtrArray *side = get_side(node->callee, pin);
    port->own = (guint)port->slot < side->len
                    ? side->pdata[port->slot]
                    : node->callee->inputs->pdata[(guint)port->slot - side->len];
    port->type = port->own->type;
  } else {
    const KlFunction *function = node->entry->function;
    port->descriptor = pin->is_output ? &function->outputs[port->slot]
                                      : kl_function_get_input(function, (uint32_t)port->slot);
    KlType type = kl_entry_get_pin_type(node->entry, port->descriptor);
    port->type = type < KL_TYPE_GENERIC ? type : KL_TYPE_NONE;
    if (node->instance != NULL)
      port->own =
          node->instance->compound
              ->members[(pin->is_output ? kl_pin_count(function->inputs) : 0) + (guint)port->slot];
  }
}

static void resolve_pins(const KlLowering *lowering, const KlFbdPin *pins, uint32_t count) {
  KlDiagnostics *diagnostics = lowering->checker->diagnostics;
  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  for (const KlFbdPin *pin = pins; count > 0; pin++, count--) {
    const KlFbdNode *node = kl_lowering_node(lowering, pin->element);
    KlFbdPort *port = kl_lowering_port(lowering, pin);
    port->slot = KL_SLOT_UNKNOWN;
    if (node->callee == NULL && node->entry == NULL)
      continue;
    int slot = find_slot(node, pin);
    if (slot == KL_SLOT_UNKNOWN) {
      g_autofree char *known = list_pins(node, pin);
      kl_diagnostics_error(diagnostics, kl_fbd_pin_origin(lowering, pin), "unknown-pin",
                           pin->name[0] != '\0' ? _("there is no such pin")
                                                : _("a pin needs its name, as “formalParameter”"));
      kl_diagnostics_note(diagnostics, _("the pins on this side are %s"), known);
    } else if (!g_hash_table_add(taken, GINT_TO_POINTER(slot))) {
      kl_diagnostics_error(diagnostics, kl_fbd_pin_origin(lowering, pin), "duplicate-name",
                           _("the block has this pin twice"));
    } else {
      port->slot = slot;
      describe_slot(node, pin, port);
    }
  }
}

/* False after reporting. */
static bool find_callee(const KlLowering *lowering, const KlFbdElement *block) {
  KlChecker *checker = lowering->checker;
  KlFbdNode *node = kl_lowering_node(lowering, block);
  const KlName *name = &node->expr->call->name;
  const KlEntry *entry = kl_fbd_find_entry(lowering->diagram->file, block);
  /* A variable may have the name of a function of the standard. */
  if (entry != NULL && entry->dialect == KL_DIALECT_IEC &&
      !g_hash_table_contains(checker->units, name->key)) {
    node->entry = entry;
    return true;
  }
  if (!kl_check_callee_name(checker, name, &node->callee, &node->entry))
    return false;
  if (node->entry != NULL && !kl_lowering_is_standard(lowering))
    node->entry = kl_fbd_choose_namesake(block, node->entry);
  return !kl_fbd_node_is_standard(node) ||
         kl_checker_admit_callee(checker, name, node->callee, node->entry);
}

void kl_fbd_resolve_block(const KlLowering *lowering, const KlFbdElement *block) {
  KlFbdNode *node = kl_lowering_node(lowering, block);
  if (node->expr != NULL && !find_callee(lowering, block)) {
    node->callee = NULL;
    node->entry = NULL;
  }
  node->expr = NULL;
  resolve_pins(lowering, block->inputs, block->input_count);
  resolve_pins(lowering, block->outputs, block->output_count);
}
