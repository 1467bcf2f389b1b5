/* Drawing and removing wires. */
#include "engine/diagram/edit-private.h"
#include "engine/lang/fbd/pins.h"

#include <glib/gi18n-lib.h>

xmlNode *kl_edit_get_wire_start(GHashTable *elements, const xmlNode *wire) {
  uint64_t id = 0;
  return kl_edit_get_id(wire, "refLocalId", &id) ? g_hash_table_lookup(elements, &id) : NULL;
}

/* The one that a wire comes from when it names none. */
static const xmlNode *find_default_output(xmlNode *block) {
  g_autoptr(GPtrArray) outputs = kl_edit_list_pins(block, true);
  for (guint i = 0; i < outputs->len; i++)
    if (!kl_edit_is_same_name(kl_dom_get(outputs->pdata[i], "formalParameter"), KL_FBD_ENABLED))
      return outputs->pdata[i];
  return outputs->len > 0 ? outputs->pdata[0] : NULL;
}

static bool comes_from(const xmlNode *wire, xmlNode *element, const xmlNode *output) {
  uint64_t start = 0;
  uint64_t id = 0;
  if (!kl_edit_get_id(wire, "refLocalId", &start) || !kl_edit_get_id(element, "localId", &id) ||
      start != id)
    return false;
  const char *name = kl_dom_get(wire, "formalParameter");
  return element == output ||
         (name[0] == '\0' ? find_default_output(element) == output
                          : kl_edit_is_same_name(name, kl_dom_get(output, "formalParameter")));
}

GPtrArray *kl_edit_list_wires_from(xmlNode *block, const xmlNode *output) {
  GPtrArray *found = g_ptr_array_new();
  if (kl_dom_is(output->parent, "inputVariables"))
    return found;
  g_autoptr(GPtrArray) wires = kl_dom_list(block->parent, "connection");
  for (guint i = 0; i < wires->len; i++) {
    if (!comes_from(wires->pdata[i], block, output))
      continue;
    kl_dom_set(wires->pdata[i], "formalParameter", kl_dom_get(output, "formalParameter"));
    g_ptr_array_add(found, wires->pdata[i]);
  }
  return found;
}

static void add_feeders(const KlDiagramEdit *edit, xmlNode *element, GPtrArray *feeders) {
  if (kl_dom_is(element, "continuation")) {
    KL_DOM_FOR_EACH(other, element->parent) {
      if (kl_dom_is(other, "connector") &&
          kl_edit_is_same_name(kl_dom_get(other, "name"), kl_dom_get(element, "name")))
        g_ptr_array_add(feeders, other);
    }
  }
  g_autoptr(GPtrArray) wires = kl_dom_list(element, "connection");
  for (guint i = 0; i < wires->len; i++)
    if (kl_edit_find_data(wires->pdata[i], KL_FBD_DATA_DELAY) == NULL)
      g_ptr_array_add(feeders, kl_edit_get_wire_start(edit->elements, wires->pdata[i]));
}

/* A variable on the way already holds the value of the cycle before. */
static bool depends_on(const KlDiagramEdit *edit, xmlNode *element, const xmlNode *source) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  g_ptr_array_add(pending, element);
  while (pending->len > 0) {
    xmlNode *next = g_ptr_array_steal_index(pending, pending->len - 1);
    if (next == NULL || kl_dom_is(next, "inOutVariable") || !g_hash_table_add(seen, next))
      continue;
    if (next == source)
      return true;
    add_feeders(edit, next, pending);
  }
  return false;
}

xmlNode *kl_edit_find_wire(xmlNode *input) {
  return kl_dom_find(kl_dom_find(input, "connectionPointIn"), "connection");
}

static void remove_wires(xmlNode *input) {
  while (kl_edit_find_wire(input) != NULL)
    kl_dom_remove(kl_edit_find_wire(input));
}

void kl_diagram_edit_connect(KlDiagramEdit *edit, KlPinAddress one, KlPinAddress other) {
  if (one.is_output == other.is_output)
    kl_edit_refuse(edit, _("a wire goes from an output to an input"));
  KlPinAddress from = one.is_output ? one : other;
  KlPinAddress to = one.is_output ? other : one;
  const xmlNode *output = kl_edit_require_pin(edit, from);
  xmlNode *input = kl_edit_require_pin(edit, to);
  xmlNode *start = kl_edit_require_element(edit, from.id);
  if (start == NULL || comes_from(kl_edit_find_wire(input), start, output))
    return;
  remove_wires(input);
  xmlNode *point = kl_dom_ensure(input, "connectionPointIn");
  /* The schema lets an input have an expression or wires, but not both. */
  kl_dom_remove(kl_dom_find(point, "expression"));
  xmlNode *wire = kl_dom_add(point, NULL, "connection");
  kl_edit_set_id(wire, "refLocalId", from.id);
  if (output != start)
    kl_dom_set(wire, "formalParameter", kl_dom_get(output, "formalParameter"));
  if (depends_on(edit, start, kl_edit_require_element(edit, to.id)))
    kl_edit_add_data(wire, KL_FBD_DATA_DELAY, "delay");
  kl_edit_mark(edit, edit->rewired, wire);
}

static xmlNode *require_wire(KlDiagramEdit *edit, KlPinAddress input) {
  xmlNode *wire = input.is_output ? NULL : kl_edit_find_wire(kl_edit_require_pin(edit, input));
  if (wire == NULL)
    kl_edit_refuse(edit, _("no wire comes to this pin"));
  return wire;
}

void kl_diagram_edit_disconnect(KlDiagramEdit *edit, KlPinAddress input) {
  const xmlNode *wire = require_wire(edit, input);
  if (wire != NULL)
    remove_wires(wire->parent->parent);
}

void kl_diagram_edit_set_delay(KlDiagramEdit *edit, KlPinAddress input, bool is_delayed) {
  xmlNode *wire = require_wire(edit, input);
  const xmlNode *mark = kl_edit_find_data(wire, KL_FBD_DATA_DELAY);
  if (wire != NULL && is_delayed && mark == NULL) {
    kl_edit_add_data(wire, KL_FBD_DATA_DELAY, "delay");
  } else if (!is_delayed && mark != NULL) {
    kl_dom_remove(mark->parent);
    kl_dom_prune(kl_dom_find(wire, "addData"));
  }
}
