/* Adding and deleting elements, and changing what is written on them. */
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/diagram/edit-private.h"
#include "engine/lang/fbd/pins.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static void add_names(GHashTable *names, xmlNode *ancestor, const char *tag,
                      const char *attribute) {
  g_autoptr(GPtrArray) nodes = kl_dom_list(ancestor, tag);
  for (guint i = 0; i < nodes->len; i++)
    g_hash_table_add(names, kl_name_key(kl_dom_get(nodes->pdata[i], attribute), -1));
}

GHashTable *kl_edit_list_names(xmlNode *unit, bool of_connectors) {
  GHashTable *names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  if (of_connectors) {
    add_names(names, kl_edit_find_body(unit), "connector", "name");
  } else {
    add_names(names, kl_edit_find_body(unit), "block", "instanceName");
    add_names(names, kl_dom_find(unit, "interface"), "variable", "name");
  }
  return names;
}

char *kl_edit_take_name(GHashTable *taken, const char *stem) {
  enum { ROOM_FOR_NUMBER = 10 };
  g_autofree char *start =
      g_utf8_substring(stem, 0, MIN(g_utf8_strlen(stem, -1), KL_MAX_NAME_LENGTH - ROOM_FOR_NUMBER));
  const char *gap = start[0] != '\0' && g_ascii_isdigit(start[strlen(start) - 1]) ? "_" : "";
  for (guint number = 1;; number++) {
    g_autofree char *name = g_strdup_printf("%s%s%u", start, gap, number);
    if (g_hash_table_add(taken, kl_name_key(name, -1)))
      return g_steal_pointer(&name);
  }
}

static xmlNode *add_element(KlDiagramEdit *edit, const char *tag, KlSpot at) {
  xmlNode *body = kl_edit_require_body(edit);
  if (body == NULL)
    return NULL;
  xmlNode *element = kl_dom_add(body, NULL, tag);
  kl_edit_register(edit, element);
  kl_edit_set_spot(edit, kl_dom_add(element, NULL, "position"), at);
  kl_edit_mark(edit, edit->resized, element);
  return element;
}

static xmlNode *add_block(KlDiagramEdit *edit, const char *type, KlSpot at) {
  xmlNode *block = add_element(edit, "block", at);
  if (block == NULL)
    return NULL;
  kl_dom_set(block, "typeName", type);
  kl_dom_add(block, NULL, "inputVariables");
  kl_dom_add(block, NULL, "inOutVariables");
  kl_dom_add(block, NULL, "outputVariables");
  return block;
}

static uint64_t get_new_id(const KlDiagramEdit *edit) {
  return edit->error == NULL ? edit->last_id : 0;
}

static void name_instance(KlDiagramEdit *edit, xmlNode *block, const char *type) {
  g_autoptr(GHashTable) taken = kl_edit_list_names(edit->unit, false);
  g_autofree char *name = kl_edit_take_name(taken, type);
  kl_dom_set(block, "instanceName", name);
  kl_edit_declare_instance(edit, name, type);
}

uint64_t kl_diagram_edit_add_block(KlDiagramEdit *edit, const KlEntry *entry, KlSpot at) {
  const char *type = kl_fbd_name_entry(edit->original, entry);
  if (type == NULL)
    kl_edit_refuse(edit,
                   _("in a diagram “%s” is another function; use this one in a computed text"),
                   entry->names[0]);
  xmlNode *block = add_block(edit, type, at);
  if (block == NULL)
    return 0;
  const KlFunction *function = entry->function;
  bool is_russian = entry->dialect != KL_DIALECT_IEC;
  if (function->needs_instance)
    name_instance(edit, block, type);
  for (guint i = kl_function_is_numbered(function); i < kl_pin_count(function->inputs); i++)
    kl_edit_add_pin(edit, block,
                    is_russian ? function->inputs[i].name_ru : function->inputs[i].name_en, false,
                    NULL);
  for (guint i = 0; i < kl_pin_count(function->outputs); i++)
    kl_edit_add_pin(edit, block,
                    is_russian ? function->outputs[i].name_ru : function->outputs[i].name_en, true,
                    NULL);
  return get_new_id(edit);
}

uint64_t kl_diagram_edit_add_call(KlDiagramEdit *edit, const KlUnit *callee, KlSpot at) {
  const KlDiagram *diagram = callee->diagram != NULL ? callee->diagram->diagram : NULL;
  const char *type = diagram != NULL ? diagram->name : callee->name.text;
  if (callee->kind == KL_UNIT_PROGRAM || callee->outer != NULL)
    kl_edit_refuse(edit, _("“%s” cannot be called from a diagram"), type);
  else if (kl_edit_is_same_name(kl_dom_get(edit->unit, "name"), type))
    kl_edit_refuse(edit, _("the diagram “%s” would be inside itself"), type);
  xmlNode *block = add_block(edit, type, at);
  if (block == NULL)
    return 0;
  if (callee->pou != NULL ? callee->kind == KL_UNIT_BLOCK
      : diagram != NULL   ? diagram->kind != KL_POU_FUNCTION
                          : !edit->original->is_standard)
    name_instance(edit, block, type);
  kl_edit_sync(edit, block, callee);
  return get_new_id(edit);
}

static void rename_connector(KlDiagramEdit *edit, xmlNode *connector, const char *name) {
  g_autofree char *old = g_strdup(kl_dom_get(connector, "name"));
  KL_DOM_FOR_EACH(other, connector->parent) {
    const char *own = kl_dom_get(other, "name");
    if (other != connector && kl_dom_is(other, "connector") && kl_edit_is_same_name(own, name))
      kl_edit_refuse(edit, _("there is already a connector “%s”"), name);
    if (old[0] != '\0' && kl_dom_is(other, "continuation") && kl_edit_is_same_name(own, old)) {
      kl_dom_set(other, "name", name);
      kl_edit_mark(edit, edit->resized, other);
    }
  }
  kl_dom_set(connector, "name", name);
}

static void set_text(KlDiagramEdit *edit, xmlNode *element, const char *text) {
  if (element == NULL || !kl_edit_check_text(edit, text))
    return;
  guint revision = kl_dom_get_revision(edit->dom);
  xmlNode *computed = kl_edit_find_data(element, KL_FBD_DATA_TEXT);
  xmlNode *foreign = kl_edit_find_data(element, KL_FBD_DATA_CODESYS_TEXT);
  if (computed != NULL) {
    kl_dom_set_text(computed, text);
    kl_edit_sync(edit, element, NULL);
  } else if (foreign != NULL) {
    kl_dom_set_text(foreign, text);
  } else if (kl_dom_is(element, "comment")) {
    kl_dom_set_formatted(kl_dom_ensure(element, "content"), text);
  } else if (kl_dom_is(element, "connector")) {
    rename_connector(edit, element, text);
  } else if (kl_dom_is(element, "continuation")) {
    kl_dom_set(element, "name", text);
  } else if (g_str_has_suffix((const char *)element->name, "Variable")) {
    kl_dom_set_text(kl_dom_ensure(element, "expression"), text);
  } else {
    kl_edit_refuse(edit, _("this element has no text to change"));
  }
  if (revision != kl_dom_get_revision(edit->dom))
    kl_edit_mark(edit, edit->resized, element);
}

void kl_diagram_edit_set_text(KlDiagramEdit *edit, uint64_t id, const char *text) {
  set_text(edit, kl_edit_require_element(edit, id), text);
}

uint64_t kl_diagram_edit_add(KlDiagramEdit *edit, KlFbdKind kind, const char *text, KlSpot at) {
  g_return_val_if_fail(kind >= KL_FBD_READ && kind <= KL_FBD_COMMENT, 0);
  xmlNode *element = add_element(edit, kl_fbd_kind_get_tag(kind), at);
  if (element == NULL)
    return 0;
  if (kind == KL_FBD_WRITE || kind == KL_FBD_READ_WRITE || kind == KL_FBD_CONNECTOR)
    kl_dom_add(element, NULL, "connectionPointIn");
  if (kind == KL_FBD_READ || kind == KL_FBD_READ_WRITE || kind == KL_FBD_CONTINUATION)
    kl_dom_add(element, NULL, "connectionPointOut");
  g_autofree char *fresh = NULL;
  if (text == NULL && kind == KL_FBD_CONNECTOR) {
    g_autoptr(GHashTable) taken = kl_edit_list_names(edit->unit, true);
    fresh = kl_edit_take_name(taken, kl_name_pick("Связь", "Link"));
    text = fresh;
  }
  set_text(edit, element, text != NULL ? text : "");
  return get_new_id(edit);
}

uint64_t kl_diagram_edit_add_text(KlDiagramEdit *edit, KlDialect dialect, const char *text,
                                  KlSpot at) {
  static const char *const starts[KL_DIALECT_COUNT] = {
    [KL_DIALECT_KRUGOL] = "Входные_Переменные Начало Вещ32 x Конец\n"
                          "Выходные_Переменные Начало Вещ32 y Конец\n"
                          "y = x",
    [KL_DIALECT_KASKAD] = "VAR_INPUT x : FLOAT; END_VAR\n"
                          "VAR_OUTPUT y : FLOAT; END_VAR\n"
                          "BEGIN\n  y := x;\nEND;",
    [KL_DIALECT_IEC] = "(* Statements of ST *)",
  };
  xmlNode *block = add_block(edit, KL_FBD_TEXT_TYPE, at);
  if (block == NULL)
    return 0;
  kl_dom_set(kl_edit_add_data(block, KL_FBD_DATA_TEXT, "text"), "language", kl_dialect_id(dialect));
  set_text(edit, block, text != NULL ? text : starts[dialect]);
  if (dialect == KL_DIALECT_IEC)
    kl_diagram_edit_show_enable(edit, edit->last_id, true);
  return get_new_id(edit);
}

/* Of an instance that no block stands for any more. */
static void undeclare(const KlDiagramEdit *edit, const char *name) {
  xmlNode *variable = name[0] != '\0' ? kl_edit_find_variable(edit->unit, name) : NULL;
  if (variable == NULL || !kl_dom_is(variable->parent, "localVars") ||
      kl_dom_find(kl_dom_find(variable, "type"), "derived") == NULL ||
      kl_edit_find_named(kl_edit_find_body(edit->unit), "instanceName", name) != NULL)
    return;
  xmlNode *list = variable->parent;
  kl_dom_remove(variable);
  kl_dom_prune(list);
}

void kl_diagram_edit_delete(KlDiagramEdit *edit, const uint64_t *ids, guint count) {
  g_autoptr(GHashTable) doomed = kl_edit_require_elements(edit, ids, count);
  if (edit->error != NULL)
    return;
  g_autoptr(GPtrArray) wires = kl_dom_list(kl_edit_find_body(edit->unit), "connection");
  for (guint i = 0; i < wires->len; i++)
    if (g_hash_table_contains(doomed, kl_edit_get_wire_start(edit->elements, wires->pdata[i])))
      kl_dom_remove(wires->pdata[i]);
  for (guint i = 0; i < count; i++) {
    xmlNode *element = g_hash_table_lookup(edit->elements, &ids[i]);
    g_hash_table_remove(edit->elements, &ids[i]);
    kl_dom_remove(element);
    undeclare(edit, kl_dom_get(element, "instanceName"));
  }
}

void kl_edit_rename_instance(KlDiagramEdit *edit, const char *name, const char *new_name) {
  KL_DOM_FOR_EACH(block, kl_edit_find_body(edit->unit)) {
    if (kl_edit_is_same_name(kl_dom_get(block, "instanceName"), name)) {
      kl_dom_set(block, "instanceName", new_name);
      kl_edit_mark(edit, edit->resized, block);
    }
  }
}

void kl_diagram_edit_set_instance_name(KlDiagramEdit *edit, uint64_t id, const char *name) {
  xmlNode *block = kl_edit_require_block(edit, id);
  g_autofree char *old = g_strdup(kl_dom_get(block, "instanceName"));
  if (block == NULL || g_str_equal(old, name) ||
      (name[0] != '\0' && !kl_edit_check_name(edit, name)))
    return;
  g_autoptr(GHashTable) taken = kl_edit_list_names(edit->unit, false);
  if (name[0] != '\0' && !kl_edit_is_same_name(old, name) &&
      !g_hash_table_add(taken, kl_name_key(name, -1))) {
    kl_edit_refuse(edit, _("the name “%s” is taken"), name);
    return;
  }
  const char *type = kl_dom_get(block, "typeName");
  xmlNode *variable = old[0] != '\0' ? kl_edit_find_variable(edit->unit, old) : NULL;
  kl_dom_set(block, "instanceName", name[0] != '\0' ? name : NULL);
  kl_edit_mark(edit, edit->resized, block);
  if (name[0] == '\0')
    undeclare(edit, old);
  else if (kl_dom_find(kl_dom_find(variable, "type"), "derived") != NULL &&
           kl_edit_find_named(block->parent, "instanceName", old) ==
               (kl_edit_is_same_name(old, name) ? block : NULL))
    kl_dom_set(variable, "name", name);
  else if (!g_str_equal(type, KL_FBD_TEXT_TYPE))
    kl_edit_declare_instance(edit, name, type);
}

static void set_order(xmlNode *element, uint64_t order) {
  uint64_t old = 0;
  if (kl_edit_get_id(element, "executionOrderId", &old) && old == order)
    return;
  if (order > 0)
    kl_edit_set_id(element, "executionOrderId", order);
  else
    kl_dom_set(element, "executionOrderId", NULL);
}

void kl_diagram_edit_set_order(KlDiagramEdit *edit, uint64_t id, uint64_t order) {
  xmlNode *element = kl_edit_require_element(edit, id);
  if (kl_dom_is(element, "block") || kl_dom_find(element, "expression") != NULL)
    set_order(element, order);
  else
    kl_edit_refuse(edit, _("this element does not run, so it has no place in the order"));
}

void kl_diagram_edit_clear_orders(KlDiagramEdit *edit) {
  if (!kl_edit_check_unit(edit))
    return;
  KL_DOM_FOR_EACH(element, kl_edit_find_body(edit->unit)) { set_order(element, 0); }
}
