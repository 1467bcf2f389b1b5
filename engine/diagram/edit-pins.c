/* The pins of a block, and their marks. */
#include "engine/base/limits.h"
#include "engine/diagram/edit-private.h"
#include "engine/lang/fbd/fbd.h"
#include "engine/lang/fbd/pins.h"
#include "engine/lang/krugol/fragments.h"
#include "engine/lang/krugol/krugol.h"
#include "engine/lang/st/kaskad.h"
#include "engine/lang/tree-build.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static const char *get_side_tag(bool is_output) {
  return is_output ? "outputVariables" : "inputVariables";
}

static const char *get_name(const xmlNode *pin) { return kl_dom_get(pin, "formalParameter"); }

static void add_listed(GPtrArray *pins, xmlNode *list) {
  KL_DOM_FOR_EACH(pin, list) {
    if (kl_dom_is(pin, "variable"))
      g_ptr_array_add(pins, pin);
  }
}

GPtrArray *kl_edit_list_pins(xmlNode *element, bool are_outputs) {
  GPtrArray *pins = g_ptr_array_new();
  if (kl_dom_is(element, "block")) {
    add_listed(pins, kl_dom_find(element, get_side_tag(are_outputs)));
    add_listed(pins, kl_dom_find(element, "inOutVariables"));
  } else if (kl_dom_is(element, "inOutVariable") ||
             kl_dom_is(element, are_outputs ? "inVariable" : "outVariable") ||
             kl_dom_is(element, are_outputs ? "continuation" : "connector")) {
    g_ptr_array_add(pins, element);
  }
  return pins;
}

static xmlNode *find_pin(xmlNode *element, const char *name, bool is_output) {
  g_autoptr(GPtrArray) pins = kl_edit_list_pins(element, is_output);
  for (guint i = 0; i < pins->len; i++)
    if (kl_edit_is_same_name(get_name(pins->pdata[i]), name))
      return pins->pdata[i];
  return NULL;
}

xmlNode *kl_edit_require_pin(KlDiagramEdit *edit, KlPinAddress address) {
  const char *name = address.name != NULL ? address.name : "";
  xmlNode *element = kl_edit_require_element(edit, address.id);
  xmlNode *pin = kl_edit_check_text(edit, name) ? find_pin(element, name, address.is_output) : NULL;
  if (pin == NULL)
    kl_edit_refuse(
        edit, address.is_output ? _("there is no output “%s”") : _("there is no input “%s”"), name);
  return pin;
}

/* `value` is NULL for the attribute's default, which is `plain`. */
static void set_mark(KlDiagramEdit *edit, KlPinAddress address, const char *mark, const char *value,
                     const char *plain) {
  xmlNode *pin = kl_edit_require_pin(edit, address);
  if (kl_dom_is(pin, "connector") || kl_dom_is(pin, "continuation"))
    kl_edit_refuse(edit, _("a connector only passes its value on; mark the pin at the wire's end"));
  if (edit->error != NULL)
    return;
  const char *side = address.is_output ? "Out" : "In";
  g_autofree char *attribute = g_strconcat(mark, kl_dom_is(pin, "inOutVariable") ? side : "", NULL);
  if (value != NULL || !g_str_equal(kl_dom_get(pin, attribute), plain))
    kl_dom_set(pin, attribute, value);
}

void kl_diagram_edit_set_negated(KlDiagramEdit *edit, KlPinAddress pin, bool is_negated) {
  set_mark(edit, pin, "negated", is_negated ? "true" : NULL, "false");
}

void kl_diagram_edit_set_edge(KlDiagramEdit *edit, KlPinAddress pin, KlEdge edge) {
  static const char *const values[] = {
    [KL_EDGE_RISING] = "rising", [KL_EDGE_FALLING] = "falling"
  };
  guint revision = kl_dom_get_revision(edit->dom);
  set_mark(edit, pin, "edge", values[edge], "none");
  if (revision != kl_dom_get_revision(edit->dom))
    kl_edit_mark(edit, edit->resized, kl_edit_require_element(edit, pin.id));
}

xmlNode *kl_edit_add_pin(KlDiagramEdit *edit, xmlNode *block, const char *name, bool is_output,
                         xmlNode *before) {
  xmlNode *pin = kl_dom_add(kl_dom_ensure(block, get_side_tag(is_output)), before, "variable");
  kl_dom_set(pin, "formalParameter", name);
  kl_dom_add(pin, NULL, is_output ? "connectionPointOut" : "connectionPointIn");
  kl_edit_mark(edit, edit->resized, block);
  return pin;
}

/* Takes NULL. */
static void remove_pin(KlDiagramEdit *edit, xmlNode *block, xmlNode *pin) {
  if (pin == NULL)
    return;
  g_autoptr(GPtrArray) wires = kl_edit_list_wires_from(block, pin);
  for (guint i = 0; i < wires->len; i++)
    kl_dom_remove(wires->pdata[i]);
  kl_dom_remove(pin);
  kl_edit_mark(edit, edit->resized, block);
}

void kl_edit_rename_pin(KlDiagramEdit *edit, xmlNode *block, const char *name,
                        const char *new_name) {
  xmlNode *pin = find_pin(block, name, true);
  pin = pin != NULL ? pin : find_pin(block, name, false);
  if (pin == NULL)
    return;
  g_autoptr(GPtrArray) wires = kl_edit_list_wires_from(block, pin);
  for (guint i = 0; i < wires->len; i++)
    kl_dom_set(wires->pdata[i], "formalParameter", new_name);
  kl_dom_set(pin, "formalParameter", new_name);
  kl_edit_mark(edit, edit->resized, block);
}

/* NULL if it is no library function's. */
static const KlFunction *find_function(const KlDiagramEdit *edit, const xmlNode *block) {
  const char *type = kl_dom_get(block, "typeName");
  const KlEntry *entry = kl_fbd_find_named(edit->original, type);
  return entry != NULL && kl_edit_find_unit(edit, type) == NULL ? entry->function : NULL;
}

static int get_slot(const KlFunction *function, const xmlNode *pin) {
  return kl_fbd_find_input(function, get_name(pin));
}

/* The pins of the input that repeats; NULL after a refusal. */
static GPtrArray *list_repeats(KlDiagramEdit *edit, xmlNode *block, const KlFunction *function) {
  if (function == NULL || !kl_function_has_repeats(function))
    kl_edit_refuse(edit, _("this block has a fixed number of inputs"));
  if (function == NULL || edit->error != NULL)
    return NULL;
  GPtrArray *pins = kl_edit_list_pins(block, false);
  for (guint i = pins->len; i-- > 0;)
    if (get_slot(function, pins->pdata[i]) < (int)kl_pin_count(function->inputs) - 1)
      g_ptr_array_remove_index(pins, i);
  return pins;
}

/* After another tool's “IN2” comes “IN3”. */
static char *name_repeat(const KlFunction *function, const char *last, int slot) {
  size_t stem = strlen(last);
  while (stem > 0 && g_ascii_isdigit(last[stem - 1]))
    stem--;
  g_autofree char *name = g_strdup_printf("%.*s%u", (int)stem, last,
                                          (guint)g_ascii_strtoull(last + stem, NULL, 10) + 1);
  return kl_fbd_find_input(function, name) == slot
             ? g_steal_pointer(&name)
             : kl_fbd_name_input(function, (uint32_t)slot, true);
}

void kl_diagram_edit_add_input(KlDiagramEdit *edit, uint64_t id) {
  xmlNode *block = kl_edit_require_block(edit, id);
  const KlFunction *function = find_function(edit, block);
  g_autoptr(GPtrArray) pins = list_repeats(edit, block, function);
  if (pins == NULL)
    return;
  int slot = (int)kl_pin_count(function->inputs) - 1;
  const char *last = "";
  for (guint i = 0; i < pins->len; i++) {
    last = get_name(pins->pdata[i]);
    slot = MAX(slot, get_slot(function, pins->pdata[i]) + 1);
  }
  if (slot >= KL_MAX_ARGUMENTS) {
    kl_edit_refuse(edit, _("a block has at most %d inputs"), KL_MAX_ARGUMENTS);
    return;
  }
  g_autofree char *name = name_repeat(function, last, slot);
  kl_edit_add_pin(edit, block, name, false, NULL);
}

void kl_diagram_edit_remove_input(KlDiagramEdit *edit, uint64_t id, const char *name) {
  xmlNode *block = kl_edit_require_block(edit, id);
  const KlFunction *function = find_function(edit, block);
  g_autoptr(GPtrArray) pins = list_repeats(edit, block, function);
  if (pins == NULL)
    return;
  guint fewest = kl_function_get_input(function, UINT32_MAX)->flags & KL_PIN_OPTIONAL ? 0 : 1;
  guint index = pins->len - 1;
  if (pins->len <= fewest ||
      (name != NULL &&
       !g_ptr_array_find(pins, kl_edit_require_pin(edit, (KlPinAddress){ id, name, false }),
                         &index))) {
    kl_edit_refuse(edit, _("the block cannot do without this input"));
    return;
  }
  for (guint i = pins->len - 1; i > index; i--)
    kl_dom_set(pins->pdata[i], "formalParameter", get_name(pins->pdata[i - 1]));
  remove_pin(edit, block, pins->pdata[index]);
}

static void show_first(KlDiagramEdit *edit, xmlNode *block, const char *name, bool is_output,
                       bool is_shown) {
  xmlNode *pin = find_pin(block, name, is_output);
  if (!is_shown)
    remove_pin(edit, block, pin);
  else if (pin == NULL)
    kl_edit_add_pin(edit, block, name, is_output,
                    xmlFirstElementChild(kl_dom_find(block, get_side_tag(is_output))));
}

void kl_diagram_edit_show_enable(KlDiagramEdit *edit, uint64_t id, bool is_shown) {
  xmlNode *block = kl_edit_require_block(edit, id);
  if (block == NULL)
    return;
  show_first(edit, block, KL_FBD_ENABLE, false, is_shown);
  show_first(edit, block, KL_FBD_ENABLED, true, is_shown);
}

void kl_diagram_edit_show_number(KlDiagramEdit *edit, uint64_t id, bool is_shown) {
  xmlNode *block = kl_edit_require_block(edit, id);
  const KlFunction *function = find_function(edit, block);
  if (function == NULL || !kl_function_is_numbered(function)) {
    kl_edit_refuse(edit, _("this block has no instance number"));
    return;
  }
  xmlNode *number = NULL;
  xmlNode *next = NULL;
  KL_DOM_FOR_EACH(pin, kl_dom_find(block, "inputVariables")) {
    if (get_slot(function, pin) == 0)
      number = pin;
    else if (next == NULL && get_slot(function, pin) > 0)
      next = pin;
  }
  if (!is_shown)
    remove_pin(edit, block, number);
  else if (number == NULL)
    kl_edit_add_pin(edit, block, function->inputs[0].name_ru, false, next);
}

/* `names` are borrowed strings. With `keeps_others`, no pin is lost. */
static void sync_side(KlDiagramEdit *edit, xmlNode *block, const GPtrArray *names, bool is_output,
                      bool keeps_others) {
  if (names->len > KL_MAX_ARGUMENTS) {
    kl_edit_refuse(edit, _("a side of a block has at most %d pins"), KL_MAX_ARGUMENTS);
    return;
  }
  guint revision = kl_dom_get_revision(edit->dom);
  g_autoptr(GPtrArray) others = kl_edit_list_pins(block, is_output);
  xmlNode *list = kl_dom_ensure(block, get_side_tag(is_output));
  g_ptr_array_remove(others,
                     find_pin(block, is_output ? KL_FBD_ENABLED : KL_FBD_ENABLE, is_output));
  /* A wire that names no output would go over to whichever is first afterwards. */
  if (is_output && others->len > 0 && names->len > 0 &&
      find_pin(block, names->pdata[0], true) != others->pdata[0])
    g_ptr_array_unref(kl_edit_list_wires_from(block, others->pdata[0]));

  xmlNode *next = NULL;
  for (guint i = names->len; i-- > 0;) {
    xmlNode *pin = find_pin(block, names->pdata[i], is_output);
    g_ptr_array_remove(others, pin);
    if (pin == NULL)
      pin = kl_edit_add_pin(edit, block, names->pdata[i], is_output, next);
    if (pin->parent != list)
      continue;
    kl_dom_move(pin, list, next);
    next = pin;
  }
  for (guint i = 0; !keeps_others && i < others->len; i++)
    remove_pin(edit, block, others->pdata[i]);
  if (revision != kl_dom_get_revision(edit->dom))
    kl_edit_mark(edit, edit->resized, block);
}

static void name_standard_outputs(const KlUnit *unit, GPtrArray *names) {
  if (names->len > 0 && kl_edit_is_same_name(names->pdata[0], unit->name.text))
    names->pdata[0] = "OUT";
  for (guint i = 0; i < unit->inputs->len; i++) {
    const KlVariable *input = unit->inputs->pdata[i];
    if (input->is_in_out)
      g_ptr_array_add(names, (gpointer)input->name.text);
  }
}

static void sync_with_unit(KlDiagramEdit *edit, xmlNode *block, const KlUnit *unit,
                           bool keeps_others) {
  for (int is_output = 0; is_output <= 1; is_output++) {
    const GPtrArray *side = is_output ? unit->outputs : unit->inputs;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < side->len; i++)
      g_ptr_array_add(names, (gpointer)((const KlVariable *)side->pdata[i])->name.text);
    if (is_output && unit->pou != NULL)
      name_standard_outputs(unit, names);
    sync_side(edit, block, names, is_output, keeps_others);
  }
}

/* A slip in the text may hide its declarations, and must not cost any wires. */
static void sync_with_text(KlDiagramEdit *edit, xmlNode *block, const xmlNode *written) {
  /* A text of the standard declares nothing, and so has no pins of its own. */
  if (g_str_equal(kl_dom_get(written, "language"), kl_dialect_id(KL_DIALECT_IEC)))
    return;
  g_autofree char *text = kl_dom_dup_text(written);
  g_autoptr(KlSource) source = kl_source_new("", text);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlTree) tree = kl_tree_new(NULL, NULL);
  g_autoptr(KlFragmentParser) fragments = kl_fragment_parser_new(tree);
  bool is_kaskad = g_str_equal(kl_dom_get(written, "language"), kl_language_kaskad.id);
  KlName name = kl_tree_make_name(tree, "", (KlOrigin){ .source = source });
  KlUnit *unit = kl_tree_add_unit(tree, KL_UNIT_FUNCTION, name,
                                  is_kaskad ? &kl_language_kaskad : &kl_language_krugol);
  unit->outer = kl_tree_add_unit(tree, KL_UNIT_PROGRAM, name, &kl_language_fbd);
  unit->origin = name.origin;
  if (is_kaskad)
    kl_kaskad_parse_body(tree, unit, source, diagnostics);
  else
    kl_parse_body_fragment(fragments, unit, source, diagnostics);
  sync_with_unit(edit, block, unit, kl_diagnostics_has_errors(diagnostics));
}

void kl_edit_sync_with_diagram(KlDiagramEdit *edit, xmlNode *block, const KlDiagram *diagram) {
  for (int is_output = 0; is_output <= 1; is_output++) {
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (uint32_t i = 0; i < diagram->variables.count; i++) {
      const KlFbdVariable *variable = &diagram->variables.items[i];
      bool is_out = variable->name == diagram->name && find_pin(block, "OUT", true) != NULL;
      if (variable->section == (is_output ? KL_FBD_OUTPUT : KL_FBD_INPUT) ||
          variable->section == KL_FBD_IN_OUT)
        g_ptr_array_add(names, (gpointer)(is_out ? "OUT" : variable->name));
    }
    sync_side(edit, block, names, is_output, false);
  }
}

void kl_edit_sync(KlDiagramEdit *edit, xmlNode *block, const KlUnit *callee) {
  const xmlNode *text = kl_edit_find_data(block, KL_FBD_DATA_TEXT);
  const KlDiagram *diagram = NULL;
  if (callee != NULL && callee->diagram != NULL)
    diagram = callee->diagram->diagram;
  else if (callee == NULL && text == NULL)
    diagram = kl_edit_read_unit(edit, kl_edit_find_unit(edit, kl_dom_get(block, "typeName")));

  if (text != NULL)
    sync_with_text(edit, block, text);
  else if (diagram != NULL)
    kl_edit_sync_with_diagram(edit, block, diagram);
  else if (callee != NULL)
    sync_with_unit(edit, block, callee, false);
  else
    kl_edit_refuse(edit, _("the file has no diagram “%s”"), kl_dom_get(block, "typeName"));
}

void kl_diagram_edit_sync_pins(KlDiagramEdit *edit, uint64_t id, const KlUnit *callee) {
  xmlNode *block = kl_edit_require_block(edit, id);
  if (block != NULL)
    kl_edit_sync(edit, block, callee);
}
