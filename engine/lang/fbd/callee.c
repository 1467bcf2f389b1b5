/* What a block calls, and which of the callee's inputs and outputs its pins are. */
#include "engine/base/name.h"
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/fbd/pins.h"

#include <glib/gi18n-lib.h>

static const GPtrArray *get_side(const KlUnit *unit, const KlFbdPin *pin) {
  return pin->is_output ? unit->outputs : unit->inputs;
}

static int find_in_unit(const KlUnit *unit, const KlFbdPin *pin) {
  const GPtrArray *side = get_side(unit, pin);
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
  int slot = node->callee != NULL ? find_in_unit(node->callee, pin)
             : pin->is_output     ? kl_fbd_find_output(node->entry->function, pin->name)
                                  : kl_fbd_find_input(node->entry->function, pin->name);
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
    port->type = ((const KlVariable *)get_side(node->callee, pin)->pdata[port->slot])->type;
  } else {
    const KlFunction *function = node->entry->function;
    port->descriptor = pin->is_output ? &function->outputs[port->slot]
                                      : kl_function_get_input(function, (uint32_t)port->slot);
    KlType type = kl_entry_get_pin_type(node->entry, port->descriptor);
    port->type = type < KL_TYPE_GENERIC ? type : KL_TYPE_NONE;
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

static void note_standard_block(const KlLowering *lowering, const char *type) {
  static const struct {
    const char *pattern, *ours;
  } nearest[] = {
    { "SEL", "Выбор" },        { "TOF", "ТБ" },
    { "*_TO_BOOL", "ВЛог" },   { "*_TO_SINT", "ВЦел8" },
    { "*_TO_INT", "ВЦел16" },  { "*_TO_DINT", "ВЦел32" },
    { "*_TO_REAL", "ВВещ32" }, { "*_TO_LREAL", "ВВещ64" },
  };
  g_autofree char *upper = g_ascii_strup(type, -1);
  for (size_t i = 0; i < G_N_ELEMENTS(nearest); i++)
    if (g_pattern_match_simple(nearest[i].pattern, upper))
      kl_diagnostics_note(lowering->checker->diagnostics,
                          _("the nearest to this block of IEC 61131-3 is “%s”"), nearest[i].ours);
}

void kl_fbd_resolve_block(const KlLowering *lowering, const KlFbdElement *block) {
  KlFbdNode *node = kl_lowering_node(lowering, block);
  if (node->expr != NULL && !kl_check_callee_name(lowering->checker, &node->expr->call->name,
                                                  &node->callee, &node->entry)) {
    node->callee = NULL;
    node->entry = NULL;
    note_standard_block(lowering, block->text);
  }
  node->entry = kl_fbd_choose_namesake(block, node->entry);
  node->expr = NULL;
  resolve_pins(lowering, block->inputs, block->input_count);
  resolve_pins(lowering, block->outputs, block->output_count);
}
