/* Copying and pasting. What is copied is a PLCopen file, so the usual reader vets what is pasted.
 */
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/diagram/edit-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static void copy_declaration(xmlNode *from, xmlNode *to, const char *name) {
  const xmlNode *variable = name[0] != '\0' ? kl_edit_find_variable(from, name) : NULL;
  if (variable != NULL)
    kl_dom_import(kl_dom_ensure(kl_dom_ensure(to, "interface"), "localVars"), variable);
}

char *kl_diagram_edit_copy(KlDiagramEdit *edit, const uint64_t *ids, guint count) {
  g_autoptr(GHashTable) chosen = kl_edit_require_elements(edit, ids, count);
  kl_edit_fix_positions(edit);
  kl_edit_settle(edit);
  if (!kl_edit_check_unit(edit))
    return NULL;
  g_autofree char *empty = kl_diagram_format_file("Clipboard");
  g_autoptr(KlDom) dom = kl_dom_new(empty, true);
  xmlNode *unit =
      kl_dom_find(kl_dom_find(kl_dom_find(kl_dom_get_root(dom), "types"), "pous"), "pou");
  KL_DOM_FOR_EACH(element, kl_edit_find_body(edit->unit)) {
    if (!g_hash_table_contains(chosen, element))
      continue;
    g_autoptr(GPtrArray) wires =
        kl_dom_list(kl_dom_import(kl_edit_find_body(unit), element), "connection");
    for (guint i = 0; i < wires->len; i++)
      if (!g_hash_table_contains(chosen, kl_edit_get_wire_start(edit->elements, wires->pdata[i])))
        kl_dom_remove(wires->pdata[i]);
    copy_declaration(edit->unit, unit, kl_dom_get(element, "instanceName"));
  }
  return kl_dom_write(dom);
}

/* The index of its first diagram that has any elements; -1 after a refusal. */
static int vet(KlDiagramEdit *edit, const char *text) {
  if (strlen(text) > KL_MAX_SOURCE_BYTES || !g_utf8_validate(text, -1, NULL) ||
      text[strspn(text, " \t\r\n")] != '<') {
    kl_edit_refuse(edit, _("the clipboard holds no part of a diagram"));
    return -1;
  }
  g_autoptr(KlSource) source = kl_source_new("", text);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlFbdFile) file = kl_fbd_file_read(source, diagnostics);
  for (uint32_t i = 0; file != NULL && i < file->diagram_count; i++)
    if (file->diagrams[i].element_count > 0)
      return (int)i;
  if (file == NULL)
    kl_edit_refuse(edit, _("the clipboard holds no part of a diagram: %s"),
                   ((KlDiagnostic *)kl_diagnostics_get_sorted(diagnostics)->pdata[0])->message);
  kl_edit_refuse(edit, _("the clipboard holds no part of a diagram"));
  return -1;
}

/* The name itself if it is free; else "Насос2" for "Насос1". */
static char *make_unique(GHashTable *taken, const char *name) {
  if (g_hash_table_add(taken, kl_name_key(name, -1)))
    return g_strdup(name);
  size_t length = strlen(name);
  while (length > 1 && g_ascii_isdigit(name[length - 1]))
    length--;
  g_autofree char *stem = g_strndup(name, length);
  return kl_edit_take_name(taken, stem);
}

typedef struct {
  KlDiagramEdit *edit;
  xmlNode *unit;                      /* that is pasted from */
  GHashTable *instances, *connectors; /* the names that are taken */
  GHashTable *renamed;                /* a connector's old key to its new name */
  GHashTable *copies;                 /* an old id to the new element */
} Paste;

static void name_copy(const Paste *paste, xmlNode *copy) {
  bool is_connector = kl_dom_is(copy, "connector");
  const char *attribute = is_connector ? "name" : "instanceName";
  g_autofree char *old = g_strdup(kl_dom_get(copy, attribute));
  if (old[0] == '\0')
    return;
  g_autofree char *name = make_unique(is_connector ? paste->connectors : paste->instances, old);
  kl_dom_set(copy, attribute, name);
  if (is_connector)
    g_hash_table_insert(paste->renamed, kl_name_key(old, -1), g_steal_pointer(&name));
  else if (kl_edit_find_variable(paste->unit, old) != NULL)
    kl_edit_declare_instance(paste->edit, name, kl_dom_get(copy, "typeName"));
}

/* A continuation whose connector was not copied goes on from the one that is there. */
static void join_copy(const Paste *paste, xmlNode *copy, KlSpot offset) {
  g_autofree char *key = kl_name_key(kl_dom_get(copy, "name"), -1);
  if (kl_dom_is(copy, "continuation") && g_hash_table_contains(paste->renamed, key))
    kl_dom_set(copy, "name", g_hash_table_lookup(paste->renamed, key));
  g_autoptr(GPtrArray) wires = kl_dom_list(copy, "connection");
  for (guint i = 0; i < wires->len; i++) {
    xmlNode *wire = wires->pdata[i];
    const xmlNode *start = kl_edit_get_wire_start(paste->copies, wire);
    if (start == NULL) {
      kl_dom_remove(wire);
      continue;
    }
    kl_dom_set(wire, "refLocalId", kl_dom_get(start, "localId"));
    kl_dom_set(wire, "globalId", NULL);
    kl_edit_shift(paste->edit, wire, offset);
    if (kl_edit_find_data(wire, KL_FBD_DATA_DELAY) != NULL)
      kl_edit_declare_format(wire);
  }
}

GArray *kl_diagram_edit_paste(KlDiagramEdit *edit, const char *text, KlSpot offset) {
  GArray *ids = g_array_new(FALSE, FALSE, sizeof(uint64_t));
  xmlNode *body = kl_edit_require_body(edit);
  int index = body != NULL ? vet(edit, text) : -1;
  if (index < 0)
    return ids;
  g_autoptr(KlDom) dom = kl_dom_new(text, false);
  g_autoptr(GPtrArray) units = kl_dom_list(kl_dom_get_root(dom), "pou");
  g_autoptr(GHashTable) instances = kl_edit_list_names(edit->unit, false);
  g_autoptr(GHashTable) connectors = kl_edit_list_names(edit->unit, true);
  g_autoptr(GHashTable) renamed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_autoptr(GHashTable) copies = kl_edit_index(NULL);
  const Paste paste = { edit, units->pdata[index], instances, connectors, renamed, copies };
  KL_DOM_FOR_EACH(element, kl_edit_find_body(paste.unit)) {
    uint64_t id = 0;
    if (!kl_edit_get_id(element, "localId", &id) || g_hash_table_contains(copies, &id))
      continue;
    xmlNode *copy = kl_dom_import(body, element);
    g_hash_table_insert(copies, g_memdup2(&id, sizeof id), copy);
    id = kl_edit_register(edit, copy);
    g_array_append_val(ids, id);
    kl_dom_set(copy, "globalId", NULL);
    kl_dom_set(copy, "executionOrderId", NULL);
    name_copy(&paste, copy);
    kl_edit_shift(edit, copy, offset);
    kl_edit_mark(edit, kl_dom_is(copy, "comment") ? edit->moved : edit->resized, copy);
    if (kl_edit_find_data(copy, KL_FBD_DATA_TEXT) != NULL)
      kl_edit_declare_format(copy);
  }
  for (guint i = 0; i < ids->len; i++)
    join_copy(&paste, g_hash_table_lookup(edit->elements, &g_array_index(ids, uint64_t, i)),
              offset);
  return ids;
}
