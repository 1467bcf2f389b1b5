/* An edit's beginning and end, and finding what it is to change. */
#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/diagram/edit-private.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>
#include <libxml/chvalid.h>
#include <string.h>

void kl_edit_refuse(KlDiagramEdit *edit, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (edit->error == NULL)
    edit->error = g_error_new_valist(KL_ERROR, KL_ERROR_INVALID, format, arguments);
  va_end(arguments);
}

bool kl_edit_check_text(KlDiagramEdit *edit, const char *text) {
  if (!g_utf8_validate(text, -1, NULL))
    kl_edit_refuse(edit, _("the text is not in UTF-8"));
  for (const char *at = text; edit->error == NULL && *at != '\0'; at = g_utf8_next_char(at)) {
    gunichar character = g_utf8_get_char(at);
    if (!xmlIsCharQ(character))
      kl_edit_refuse(edit,
                     _("the text has the unprintable character U+%04X, which XML cannot hold"),
                     character);
  }
  return edit->error == NULL;
}

bool kl_edit_check_name(KlDiagramEdit *edit, const char *name) {
  if (kl_edit_check_text(edit, name) && !kl_fbd_is_name(name))
    kl_edit_refuse(edit,
                   _("“%s” is not a name: it must be up to %d letters, digits and “_”, and "
                     "start with no digit"),
                   name, KL_MAX_NAME_LENGTH);
  return edit->error == NULL;
}

bool kl_edit_is_same_name(const char *one, const char *other) {
  g_autofree char *one_key = g_strstrip(kl_name_key(one, -1));
  g_autofree char *other_key = g_strstrip(kl_name_key(other, -1));
  return g_str_equal(one_key, other_key);
}

xmlNode *kl_edit_find_named(xmlNode *parent, const char *attribute, const char *name) {
  KL_DOM_FOR_EACH(child, parent) {
    if (kl_edit_is_same_name(kl_dom_get(child, attribute), name))
      return child;
  }
  return NULL;
}

xmlNode *kl_edit_find_data(xmlNode *owner, const char *name) {
  return xmlFirstElementChild(kl_edit_find_named(kl_dom_find(owner, "addData"), "name", name));
}

static xmlNode *add_data(xmlNode *owner, const char *name, const char *tag) {
  xmlNode *list = kl_dom_ensure(owner, "addData");
  xmlNode *data = kl_edit_find_named(list, "name", name);
  if (data == NULL) {
    data = kl_dom_add(list, NULL, "data");
    kl_dom_set(data, "name", name);
    kl_dom_set(data, "handleUnknown", "preserve");
  }
  return kl_dom_ensure(data, tag);
}

void kl_edit_declare_format(const xmlNode *anywhere) {
  xmlNode *root = xmlDocGetRootElement(anywhere->doc);
  if (kl_edit_find_data(root, KL_FBD_DATA_FORMAT) == NULL)
    kl_dom_set_number(add_data(root, KL_FBD_DATA_FORMAT, "format"), "version", KL_FBD_VERSION);
}

xmlNode *kl_edit_add_data(xmlNode *owner, const char *name, const char *tag) {
  kl_edit_declare_format(owner);
  return add_data(owner, name, tag);
}

bool kl_edit_get_id(const xmlNode *node, const char *attribute, uint64_t *id) {
  g_autofree char *text = g_strstrip(g_strdup(kl_dom_get(node, attribute)));
  guint64 value = 0;
  bool is_valid = g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT64, &value, NULL);
  *id = value;
  return is_valid;
}

void kl_edit_set_id(xmlNode *node, const char *attribute, uint64_t id) {
  g_autofree char *text = g_strdup_printf("%" PRIu64, id);
  kl_dom_set(node, attribute, text);
}

GHashTable *kl_edit_index(xmlNode *body) {
  GHashTable *elements = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
  KL_DOM_FOR_EACH(element, body) {
    uint64_t id = 0;
    if (kl_edit_get_id(element, "localId", &id) && !g_hash_table_contains(elements, &id))
      g_hash_table_insert(elements, g_memdup2(&id, sizeof id), element);
  }
  return elements;
}

uint64_t kl_edit_register(KlDiagramEdit *edit, xmlNode *element) {
  do
    edit->last_id++;
  while (edit->last_id == 0 || g_hash_table_contains(edit->elements, &edit->last_id));
  kl_edit_set_id(element, "localId", edit->last_id);
  g_hash_table_insert(edit->elements, g_memdup2(&edit->last_id, sizeof edit->last_id), element);
  return edit->last_id;
}

xmlNode *kl_edit_find_body(xmlNode *unit) { return kl_dom_find(kl_dom_find(unit, "body"), "FBD"); }

xmlNode *kl_edit_get_unit(xmlNode *node) {
  while (node != NULL && !kl_dom_is(node, "pou"))
    node = node->parent;
  return node;
}

void kl_edit_mark(KlDiagramEdit *edit, GHashTable *set, xmlNode *node) {
  g_hash_table_add(set, node);
  g_hash_table_add(edit->unsettled, kl_edit_get_unit(node));
}

static void pass_id(KlDiagramEdit *edit, const xmlNode *node, const char *attribute) {
  uint64_t id = 0;
  kl_edit_get_id(node, attribute, &id);
  edit->last_id = MAX(edit->last_id, id);
}

void kl_edit_enter(KlDiagramEdit *edit, xmlNode *unit) {
  xmlNode *body = kl_edit_find_body(unit);
  g_clear_pointer(&edit->elements, g_hash_table_unref);
  edit->unit = unit;
  edit->elements = kl_edit_index(body);
  edit->last_id = 0;
  KL_DOM_FOR_EACH(element, body) { pass_id(edit, element, "localId"); }
  /* A dangling wire must not come to life at a new element. */
  g_autoptr(GPtrArray) wires = kl_dom_list(body, "connection");
  for (guint i = 0; i < wires->len; i++)
    pass_id(edit, wires->pdata[i], "refLocalId");
}

GPtrArray *kl_edit_list_units(const KlDiagramEdit *edit) {
  return kl_dom_list(kl_dom_get_root(edit->dom), "pou");
}

xmlNode *kl_edit_find_unit(const KlDiagramEdit *edit, const char *name) {
  g_autoptr(GPtrArray) units = kl_edit_list_units(edit);
  for (guint i = 0; i < units->len; i++)
    if (kl_edit_is_same_name(kl_dom_get(units->pdata[i], "name"), name))
      return units->pdata[i];
  return NULL;
}

xmlNode *kl_edit_require_unit(KlDiagramEdit *edit, const char *name) {
  xmlNode *unit = kl_edit_check_text(edit, name) ? kl_edit_find_unit(edit, name) : NULL;
  if (unit == NULL)
    kl_edit_refuse(edit, _("the file has no diagram “%s”"), name);
  return unit;
}

bool kl_edit_check_unit(KlDiagramEdit *edit) {
  if (edit->unit == NULL)
    kl_edit_refuse(edit, _("no diagram is open"));
  return edit->error == NULL;
}

xmlNode *kl_edit_require_body(KlDiagramEdit *edit) {
  kl_edit_fix_positions(edit);
  if (edit->error != NULL)
    return NULL;
  xmlNode *body = kl_edit_find_body(edit->unit);
  const KlDiagram *diagram = body == NULL ? kl_edit_read_unit(edit, edit->unit) : NULL;
  if (diagram != NULL && kl_diagram_is_drawn(diagram))
    return kl_dom_add(kl_dom_ensure(edit->unit, "body"), NULL, "FBD");
  if (diagram != NULL)
    kl_edit_refuse(edit, _("“%s” is written in %s, which cannot be edited here"), diagram->name,
                   diagram->language);
  return body;
}

xmlNode *kl_edit_require_element(KlDiagramEdit *edit, uint64_t id) {
  xmlNode *element = kl_edit_check_unit(edit) ? g_hash_table_lookup(edit->elements, &id) : NULL;
  if (element == NULL) {
    g_autofree char *text = g_strdup_printf("%" PRIu64, id);
    kl_edit_refuse(edit, _("the diagram has no element with the id %s"), text);
  }
  return element;
}

xmlNode *kl_edit_require_block(KlDiagramEdit *edit, uint64_t id) {
  xmlNode *element = kl_edit_require_element(edit, id);
  if (kl_dom_is(element, "block"))
    return element;
  kl_edit_refuse(edit, _("this can be done only to a block"));
  return NULL;
}

GHashTable *kl_edit_require_elements(KlDiagramEdit *edit, const uint64_t *ids, guint count) {
  GHashTable *chosen = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < count; i++)
    g_hash_table_add(chosen, kl_edit_require_element(edit, ids[i]));
  if (edit->error != NULL)
    g_hash_table_remove_all(chosen);
  return chosen;
}

static xmlNode *find_format(const KlDiagramEdit *edit) {
  return kl_edit_find_data(kl_dom_get_root(edit->dom), KL_FBD_DATA_FORMAT);
}

static char *write_text(KlDiagramEdit *edit) {
  if (edit->original->is_standard && find_format(edit) != NULL)
    kl_dom_set(find_format(edit), "dialect", kl_dialect_id(KL_DIALECT_IEC));
  g_autofree char *text = edit->error == NULL ? kl_dom_write(edit->dom) : NULL;
  if (text != NULL && strlen(text) > KL_MAX_SOURCE_BYTES)
    kl_edit_refuse(edit, _("the file would pass the limit of %d MiB"), KL_MAX_SOURCE_BYTES >> 20);
  return edit->error == NULL ? g_steal_pointer(&text) : NULL;
}

KlFbdFile *kl_edit_read(KlDiagramEdit *edit) {
  if (edit->error == NULL && edit->current_revision == kl_dom_get_revision(edit->dom))
    return edit->current;
  g_autofree char *text = write_text(edit);
  if (text == NULL)
    return NULL;
  g_autoptr(KlSource) source = kl_source_new(kl_source_get_path(edit->original->source), text);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlFbdFile *file = kl_fbd_file_read(source, diagnostics);
  if (file == NULL) {
    const KlDiagnostic *cause = kl_diagnostics_get_sorted(diagnostics)->pdata[0];
    kl_edit_refuse(edit, _("the file would be unreadable: %s"), cause->message);
    return NULL;
  }
  kl_fbd_file_unref(edit->current);
  edit->current = file;
  edit->current_revision = kl_dom_get_revision(edit->dom);
  return file;
}

const KlDiagram *kl_edit_read_unit(KlDiagramEdit *edit, xmlNode *unit) {
  g_autoptr(GPtrArray) units = kl_edit_list_units(edit);
  guint index = 0;
  const KlFbdFile *file = g_ptr_array_find(units, unit, &index) ? kl_edit_read(edit) : NULL;
  return file != NULL ? &file->diagrams[index] : NULL;
}

KlDiagramEdit *kl_diagram_edit_begin(KlFbdFile *file, const char *diagram) {
  KlDiagramEdit *edit = g_new(KlDiagramEdit, 1);
  *edit = (KlDiagramEdit){
    .original = kl_fbd_file_ref(file),
    .current = kl_fbd_file_ref(file),
    .dom = kl_dom_new(kl_source_get_text(file->source), true),
    .resized = g_hash_table_new(NULL, NULL),
    .moved = g_hash_table_new(NULL, NULL),
    .rewired = g_hash_table_new(NULL, NULL),
    .unsettled = g_hash_table_new(NULL, NULL),
    .placed = g_hash_table_new(NULL, NULL),
  };
  kl_edit_enter(edit, diagram != NULL ? kl_edit_require_unit(edit, diagram) : NULL);
  return edit;
}

/* A file with no mark has its dialect by what is in it, which an edit must not change. */
static void keep_dialect(KlDiagramEdit *edit) {
  const KlFbdFile *file =
      edit->error == NULL && find_format(edit) == NULL ? kl_edit_read(edit) : NULL;
  if (file != NULL && file->is_standard != edit->original->is_standard)
    kl_edit_declare_format(kl_dom_get_root(edit->dom));
}

char *kl_diagram_edit_finish(KlDiagramEdit *edit, GError **error) {
  kl_edit_settle(edit);
  keep_dialect(edit);
  char *text = write_text(edit);
  if (text == NULL)
    g_propagate_error(error, g_error_copy(edit->error));
  return text;
}

void kl_diagram_edit_free(KlDiagramEdit *edit) {
  g_hash_table_unref(edit->elements);
  g_hash_table_unref(edit->resized);
  g_hash_table_unref(edit->moved);
  g_hash_table_unref(edit->rewired);
  g_hash_table_unref(edit->unsettled);
  g_hash_table_unref(edit->placed);
  g_clear_error(&edit->error);
  kl_dom_free(edit->dom);
  kl_fbd_file_unref(edit->current);
  kl_fbd_file_unref(edit->original);
  g_free(edit);
}
