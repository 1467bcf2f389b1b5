/* A diagram's interface. */
#include "engine/base/name.h"
#include "engine/diagram/edit-private.h"
#include "engine/lang/characters.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static const char *const section_tags[] = {
  [KL_FBD_LOCAL] = "localVars",  [KL_FBD_INPUT] = "inputVars",       [KL_FBD_OUTPUT] = "outputVars",
  [KL_FBD_IN_OUT] = "inOutVars", [KL_FBD_EXTERNAL] = "externalVars", [KL_FBD_GLOBAL] = "globalVars",
};

xmlNode *kl_edit_find_variable(xmlNode *unit, const char *name) {
  KL_DOM_FOR_EACH(list, kl_dom_find(unit, "interface")) {
    xmlNode *variable = kl_edit_find_named(list, "name", name);
    if (kl_dom_is(variable, "variable"))
      return variable;
  }
  return NULL;
}

static xmlNode *require_variable(KlDiagramEdit *edit, const char *name) {
  xmlNode *variable = kl_edit_check_unit(edit) && kl_edit_check_text(edit, name)
                          ? kl_edit_find_variable(edit->unit, name)
                          : NULL;
  if (variable == NULL)
    kl_edit_refuse(edit, _("the diagram declares no variable “%s”"), name);
  return variable;
}

static bool is_constant(const xmlNode *list) {
  const char *value = kl_dom_get(list, "constant");
  return g_ascii_strcasecmp(value, "true") == 0 || g_str_equal(value, "1");
}

static bool is_of_section(const xmlNode *list, const KlFbdVariable *variable) {
  return is_constant(list) == variable->is_constant &&
         (kl_dom_is(list, section_tags[variable->section]) ||
          (variable->section == KL_FBD_LOCAL && kl_dom_is(list, "tempVars")));
}

static guint count_attributes(const xmlNode *node) {
  guint count = 0;
  for (const xmlAttr *attribute = node->properties; attribute != NULL; attribute = attribute->next)
    count++;
  return count;
}

static xmlNode *find_last_list(xmlNode *interface, const char *tag) {
  xmlNode *list = xmlLastElementChild(interface);
  while (list != NULL && !kl_dom_is(list, tag))
    list = xmlPreviousElementSibling(list);
  return list;
}

/* The list that ends the variable's section. */
static xmlNode *ensure_list(const KlDiagramEdit *edit, const KlFbdVariable *variable) {
  xmlNode *interface = kl_dom_ensure(edit->unit, "interface");
  xmlNode *list = find_last_list(interface, section_tags[variable->section]);
  if (list != NULL && is_of_section(list, variable) &&
      count_attributes(list) == (kl_dom_get(list, "constant")[0] != '\0'))
    return list;
  list = kl_dom_add(interface, NULL, section_tags[variable->section]);
  kl_dom_set(list, "constant", variable->is_constant ? "true" : NULL);
  return list;
}

static void move(xmlNode *variable, xmlNode *list) {
  xmlNode *old_list = variable->parent;
  kl_dom_move(variable, list, NULL);
  kl_dom_prune(old_list);
}

void kl_edit_declare_instance(KlDiagramEdit *edit, const char *name, const char *type) {
  const KlFbdVariable local = { .section = KL_FBD_LOCAL };
  xmlNode *variable = kl_dom_add(ensure_list(edit, &local), NULL, "variable");
  kl_dom_set(variable, "name", name);
  kl_dom_set(kl_dom_add(kl_dom_add(variable, NULL, "type"), NULL, "derived"), "name", type);
}

static void sync_users(KlDiagramEdit *edit) {
  g_autoptr(GPtrArray) users = kl_edit_list_users(edit, edit->unit);
  const KlDiagram *diagram = users->len > 0 ? kl_edit_read_unit(edit, edit->unit) : NULL;
  for (guint i = 0; diagram != NULL && i < users->len; i++)
    kl_edit_sync_with_diagram(edit, users->pdata[i], diagram);
}

/* Where a string that starts there ends; a quote with no pair on its line is just a character. */
static const char *skip_string(const char *at) {
  const char *end = at + 1 + strcspn(at + 1, *at == '"' ? "\"\n" : "'\n");
  return *end == *at ? end + 1 : at + 1;
}

/* Strings stay, and so do attributes, which follow one dot. */
static char *replace_name(const char *text, const char *name, const char *new_name) {
  GString *out = g_string_new(NULL);
  for (const char *at = text, *end = NULL; *at != '\0'; at = end) {
    end = *at == '"' || *at == '\'' ? skip_string(at) : MAX(kl_skip_name(at), g_utf8_next_char(at));
    g_autofree char *word = g_strndup(at, end - at);
    bool is_member = g_str_has_suffix(out->str, ".") && !g_str_has_suffix(out->str, "..");
    g_string_append(out, !is_member && kl_edit_is_same_name(word, name) ? new_name : word);
  }
  return g_string_free(out, FALSE);
}

static bool has_pin(xmlNode *block, const char *name) {
  return kl_edit_find_named(kl_dom_find(block, "inputVariables"), "formalParameter", name) ||
         kl_edit_find_named(kl_dom_find(block, "outputVariables"), "formalParameter", name);
}

void kl_edit_rename_uses(KlDiagramEdit *edit, xmlNode *unit, const char *name,
                         const char *new_name) {
  KL_DOM_FOR_EACH(element, kl_edit_find_body(unit)) {
    xmlNode *holder = kl_dom_find(element, "expression");
    holder = holder != NULL ? holder : kl_edit_find_data(element, KL_FBD_DATA_TEXT);
    g_autofree char *text = kl_dom_dup_text(holder);
    g_autofree char *new_text = replace_name(text, name, new_name);
    /* In a computed text, a pin of that name hides the variable. */
    if (g_str_equal(text, new_text) || has_pin(element, name))
      continue;
    kl_dom_set_text(holder, new_text);
    kl_edit_mark(edit, edit->resized, element);
  }
  g_autoptr(GPtrArray) users = kl_edit_list_users(edit, unit);
  for (guint i = 0; i < users->len; i++)
    kl_edit_rename_pin(edit, users->pdata[i], name, new_name);
}

/* `old_name` is empty for a new one. */
static bool check(KlDiagramEdit *edit, const KlFbdVariable *variable, const char *old_name) {
  if (!kl_edit_check_unit(edit) || !kl_edit_check_name(edit, variable->name))
    return false;
  g_autoptr(GHashTable) taken = kl_edit_list_names(edit->unit, false);
  if (!kl_edit_is_same_name(variable->name, old_name) &&
      !g_hash_table_add(taken, kl_name_key(variable->name, -1)))
    kl_edit_refuse(edit, _("the name “%s” is taken"), variable->name);
  if (kl_fbd_name_type(variable->type) == NULL &&
      (variable->type != KL_TYPE_NONE || old_name[0] == '\0'))
    kl_edit_refuse(edit,
                   _("the types are BOOL, SINT, INT, DINT, REAL, LREAL, string, TIME and DT"));
  return kl_edit_check_text(edit, variable->initial != NULL ? variable->initial : "") &&
         kl_edit_check_text(edit, variable->comment != NULL ? variable->comment : "");
}

/* Leaves `parent` with that child and no other. */
static xmlNode *choose(xmlNode *parent, const char *tag) {
  if (!kl_dom_is(xmlFirstElementChild(parent), tag))
    kl_dom_remove(xmlFirstElementChild(parent));
  return kl_dom_ensure(parent, tag);
}

static void describe(xmlNode *node, const KlFbdVariable *variable) {
  kl_dom_set(node, "name", variable->name);
  if (variable->type != KL_TYPE_NONE)
    choose(kl_dom_ensure(node, "type"), kl_fbd_name_type(variable->type));
  /* That of an array or a structure was never shown, so it has not been cleared either. */
  xmlNode *initial = kl_dom_find(node, "initialValue");
  if (variable->initial != NULL && variable->initial[0] != '\0')
    kl_dom_set(choose(kl_dom_ensure(node, "initialValue"), "simpleValue"), "value",
               variable->initial);
  else if (variable->type != KL_TYPE_NONE || kl_dom_find(initial, "simpleValue") != NULL)
    kl_dom_remove(initial);
  if (variable->comment != NULL && variable->comment[0] != '\0')
    kl_dom_set_formatted(kl_dom_ensure(node, "documentation"), variable->comment);
  else
    kl_dom_remove(kl_dom_find(node, "documentation"));
}

void kl_diagram_edit_add_variable(KlDiagramEdit *edit, const KlFbdVariable *variable) {
  if (!check(edit, variable, ""))
    return;
  describe(kl_dom_add(ensure_list(edit, variable), NULL, "variable"), variable);
  sync_users(edit);
}

void kl_diagram_edit_change_variable(KlDiagramEdit *edit, const char *name,
                                     const KlFbdVariable *variable) {
  xmlNode *node = require_variable(edit, name);
  if (node == NULL || !check(edit, variable, name))
    return;
  if (!g_str_equal(kl_dom_get(node, "name"), variable->name)) {
    kl_edit_rename_uses(edit, edit->unit, name, variable->name);
    kl_edit_rename_instance(edit, name, variable->name);
  }
  describe(node, variable);
  if (is_of_section(node->parent, variable))
    return;
  move(node, ensure_list(edit, variable));
  sync_users(edit);
}

void kl_diagram_edit_remove_variable(KlDiagramEdit *edit, const char *name) {
  xmlNode *variable = require_variable(edit, name);
  if (variable == NULL)
    return;
  xmlNode *list = variable->parent;
  kl_dom_remove(variable);
  kl_dom_prune(list);
  sync_users(edit);
}
