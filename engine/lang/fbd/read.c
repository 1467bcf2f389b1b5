/* A PLCopen file's units and declarations. What we do not know is passed over in silence. */
#include "engine/base/name.h"
#include "engine/lang/fbd/dialect.h"
#include "engine/lang/fbd/reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

const char *kl_fbd_get_tag(const KlXmlElement *element) {
  const char *colon = element != NULL ? strchr(element->name, ':') : NULL;
  return colon != NULL ? colon + 1 : element != NULL ? element->name : "";
}

bool kl_fbd_has_tag(const KlXmlElement *element, const char *tag) {
  return g_str_equal(kl_fbd_get_tag(element), tag);
}

const KlXmlElement *kl_fbd_find_child(const KlXmlElement *element, const char *tag) {
  for (guint i = 0; element != NULL && i < element->children->len; i++)
    if (kl_fbd_has_tag(element->children->pdata[i], tag))
      return element->children->pdata[i];
  return NULL;
}

const KlXmlElement *kl_fbd_get_first_child(const KlXmlElement *element) {
  return element != NULL && element->children->len > 0 ? element->children->pdata[0] : NULL;
}

const KlXmlElement *kl_fbd_find_data(const KlXmlElement *element, const char *name) {
  const KlXmlElement *list = kl_fbd_find_child(element, "addData");
  for (guint i = 0; list != NULL && i < list->children->len; i++)
    if (g_strcmp0(kl_xml_get(list->children->pdata[i], "name"), name) == 0)
      return kl_fbd_get_first_child(list->children->pdata[i]);
  return NULL;
}

KlOrigin kl_fbd_get_span(const KlXmlElement *element) {
  const char *last = kl_source_get_text(element->origin.source) + element->last_tag;
  return kl_origin_join(element->origin, (KlOrigin){ element->origin.source, element->last_tag,
                                                     (uint32_t)strcspn(last, ">") });
}

uint32_t kl_fbd_find_content(const KlXmlElement *element) {
  const char *file = kl_source_get_text(element->origin.source);
  const char *start = file + element->origin.offset + element->origin.length;
  start += *start == '>';
  return (uint32_t)(start - file) +
         (g_str_has_prefix(start, "<![CDATA[") ? strlen("<![CDATA[") : 0);
}

bool kl_fbd_get_flag(const KlXmlElement *element, const char *attribute) {
  const char *value = element != NULL ? kl_xml_get(element, attribute) : NULL;
  return value != NULL && (g_ascii_strcasecmp(value, "true") == 0 || g_str_equal(value, "1"));
}

const char *kl_fbd_keep(const KlFbdReader *reader, const char *text) {
  return text != NULL ? g_strstrip(kl_arena_strndup(reader->file->arena, text, strlen(text))) : "";
}

static void gather_text(const KlXmlElement *element, GString *out) {
  g_autofree char *own = g_strstrip(g_strdup(element->text->str));
  if (own[0] != '\0')
    g_string_append_printf(out, "%s\n", own);
  for (guint i = 0; i < element->children->len; i++)
    gather_text(element->children->pdata[i], out);
}

const char *kl_fbd_keep_formatted(const KlFbdReader *reader, const KlXmlElement *element) {
  g_autoptr(GString) text = g_string_new(NULL);
  if (element != NULL)
    gather_text(element, text);
  return kl_fbd_keep(reader, text->str);
}

static void read_type(const KlFbdReader *reader, const KlXmlElement *holder,
                      KlFbdVariable *variable) {
  const KlXmlElement *type = kl_fbd_get_first_child(holder);
  variable->is_derived = kl_fbd_has_tag(type, "derived");
  variable->type_name =
      kl_fbd_keep(reader, variable->is_derived ? kl_xml_get(type, "name") : kl_fbd_get_tag(type));
  variable->type = kl_fbd_find_type(variable->type_name);
}

static void read_section(const KlFbdReader *reader, const KlXmlElement *list, GArray *variables) {
  static const struct {
    const char *tag;
    KlFbdSection section;
  } sections[] = {
    { "localVars", KL_FBD_LOCAL },   { "tempVars", KL_FBD_LOCAL },
    { "inputVars", KL_FBD_INPUT },   { "outputVars", KL_FBD_OUTPUT },
    { "inOutVars", KL_FBD_IN_OUT },  { "externalVars", KL_FBD_EXTERNAL },
    { "globalVars", KL_FBD_GLOBAL },
  };
  size_t row = 0;
  while (row < G_N_ELEMENTS(sections) && !kl_fbd_has_tag(list, sections[row].tag))
    row++;
  for (guint i = 0; row < G_N_ELEMENTS(sections) && i < list->children->len; i++) {
    const KlXmlElement *element = list->children->pdata[i];
    if (!kl_fbd_has_tag(element, "variable"))
      continue;
    const KlXmlElement *initial =
        kl_fbd_find_child(kl_fbd_find_child(element, "initialValue"), "simpleValue");
    KlFbdVariable variable = {
      .name = kl_fbd_keep(reader, kl_xml_get(element, "name")),
      .comment = kl_fbd_keep_formatted(reader, kl_fbd_find_child(element, "documentation")),
      .initial = initial != NULL ? kl_fbd_keep(reader, kl_xml_get(initial, "value")) : NULL,
      .section = sections[row].section,
      .is_constant = kl_fbd_get_flag(list, "constant"),
      .is_temporary = kl_fbd_has_tag(list, "tempVars"),
      .origin = element->origin,
    };
    read_type(reader, kl_fbd_find_child(element, "type"), &variable);
    g_array_append_val(variables, variable);
  }
}

static KlFbdVariables keep_variables(const KlFbdReader *reader, const GArray *variables) {
  KlFbdVariable *items = KL_ARENA_NEW(reader->file->arena, KlFbdVariable, variables->len);
  for (guint i = 0; i < variables->len; i++)
    items[i] = g_array_index(variables, KlFbdVariable, i);
  return (KlFbdVariables){ items, variables->len };
}

static void read_interface(const KlFbdReader *reader, KlDiagram *diagram,
                           const KlXmlElement *interface) {
  g_autoptr(GArray) variables = g_array_new(FALSE, FALSE, sizeof(KlFbdVariable));
  const KlXmlElement *result = kl_fbd_find_child(interface, "returnType");
  if (result != NULL && diagram->kind == KL_POU_FUNCTION) {
    KlFbdVariable variable = {
      .name = diagram->name, .comment = "", .section = KL_FBD_OUTPUT, .origin = result->origin
    };
    read_type(reader, result, &variable);
    g_array_append_val(variables, variable);
  }
  for (guint i = 0; interface != NULL && i < interface->children->len; i++)
    read_section(reader, interface->children->pdata[i], variables);
  diagram->variables = keep_variables(reader, variables);
}

const KlXmlElement *kl_fbd_find_language(const KlXmlElement *pou) {
  const KlXmlElement *body = kl_fbd_find_child(pou, "body");
  static const char *const languages[] = { "FBD", "ST", "LD", "IL", "SFC", NULL };
  for (guint i = 0; body != NULL && i < body->children->len; i++)
    if (g_strv_contains(languages, kl_fbd_get_tag(body->children->pdata[i])))
      return body->children->pdata[i];
  return NULL;
}

static void refuse_more_bodies(const KlFbdReader *reader, const KlXmlElement *pou) {
  const KlXmlElement *first = kl_fbd_find_child(pou, "body");
  for (guint i = 0; i < pou->children->len; i++) {
    const KlXmlElement *child = pou->children->pdata[i];
    if (child != first && kl_fbd_has_tag(child, "body"))
      kl_diagnostics_error(reader->diagnostics, child->origin, "unsupported",
                           _("a unit has only one <body>; move these elements to the first"));
  }
}

static void read_unit(const KlFbdReader *reader, KlDiagram *diagram, const KlXmlElement *pou) {
  const char *kind = kl_xml_get(pou, "pouType");
  const KlXmlElement *body = kl_fbd_find_language(pou);
  *diagram = (KlDiagram){
    .file = reader->file,
    .name = kl_fbd_keep(reader, kl_xml_get(pou, "name")),
    .kind = g_strcmp0(kind, "function") == 0        ? KL_POU_FUNCTION
            : g_strcmp0(kind, "functionBlock") == 0 ? KL_POU_BLOCK
                                                    : KL_POU_PROGRAM,
    .language = body != NULL ? kl_fbd_keep(reader, kl_fbd_get_tag(body)) : "FBD",
    .origin = kl_fbd_get_span(pou),
    .end = { pou->origin.source, pou->last_tag, 1 },
    .text_offset = pou->origin.offset,
  };
  refuse_more_bodies(reader, pou);
  read_interface(reader, diagram, kl_fbd_find_child(pou, "interface"));
  if (body != NULL && kl_diagram_is_drawn(diagram))
    kl_fbd_read_body(reader, diagram, body);
  else if (kl_fbd_has_tag(body, "ST") || kl_fbd_has_tag(body, "IL"))
    diagram->text_offset =
        kl_fbd_find_content(body->children->len > 0 ? body->children->pdata[0] : body);
}

static void gather(const KlXmlElement *element, const char *tag, GPtrArray *found) {
  if (kl_fbd_has_tag(element, tag))
    g_ptr_array_add(found, (gpointer)element);
  for (guint i = 0; !kl_fbd_has_tag(element, "pou") && i < element->children->len; i++)
    gather(element->children->pdata[i], tag, found);
}

/* Tools put units and globals in many places, their own <addData> among them. */
GPtrArray *kl_fbd_gather(const KlXmlElement *root, const char *tag) {
  GPtrArray *found = g_ptr_array_new();
  gather(root, tag, found);
  return found;
}

static void read_configurations(const KlFbdReader *reader, const KlXmlElement *root) {
  g_autoptr(GPtrArray) lists = kl_fbd_gather(root, "globalVars");
  g_autoptr(GArray) globals = g_array_new(FALSE, FALSE, sizeof(KlFbdVariable));
  for (guint i = 0; i < lists->len; i++)
    read_section(reader, lists->pdata[i], globals);
  reader->file->globals = keep_variables(reader, globals);
  g_autoptr(GPtrArray) instances = kl_fbd_gather(root, "pouInstance");
  if (instances->len > 0)
    reader->file->started = kl_fbd_keep(reader, kl_fbd_get_started(instances->pdata[0]));
}

/* The first edition has "type", and CODESYS starts a program under its own name. */
const char *kl_fbd_get_started(const KlXmlElement *instance) {
  const char *type = kl_xml_get(instance, "typeName");
  if (type == NULL)
    type = kl_xml_get(instance, "type");
  return type != NULL && type[0] != '\0' ? type : kl_xml_get(instance, "name");
}

static bool check_format(const KlXmlElement *root, KlDiagnostics *diagnostics) {
  if (!kl_fbd_has_tag(root, "project") ||
      (kl_fbd_find_child(root, "types") == NULL && kl_fbd_find_child(root, "fileHeader") == NULL)) {
    kl_diagnostics_error(diagnostics, root->origin, "not-plcopen",
                         _("this is not a PLCopen file: it has no <project> with <types>"));
    return false;
  }
  const KlXmlElement *format = kl_fbd_find_data(root, KL_FBD_DATA_FORMAT);
  const char *version = format != NULL ? kl_xml_get(format, "version") : NULL;
  if (version == NULL || g_ascii_string_to_unsigned(version, 10, 1, KL_FBD_VERSION, NULL, NULL))
    return true;
  kl_diagnostics_error(diagnostics, format->origin, "version",
                       _("these diagrams are of version “%s”, and need a newer Klapan"), version);
  return false;
}

KlFbdFile *kl_fbd_file_read(KlSource *source, KlDiagnostics *diagnostics) {
  g_autoptr(KlXmlElement) root = kl_xml_parse(source, diagnostics);
  if (root == NULL || !check_format(root, diagnostics))
    return NULL;
  KlFbdFile *file = g_atomic_rc_box_new(KlFbdFile);
  *file = (KlFbdFile){ .source = kl_source_ref(source), .arena = kl_arena_new() };
  const KlFbdReader reader = { file, diagnostics };
  g_autoptr(GPtrArray) units = kl_fbd_gather(root, "pou");
  read_configurations(&reader, root);
  file->diagram_count = units->len;
  file->diagrams = KL_ARENA_NEW(file->arena, KlDiagram, units->len);
  for (guint i = 0; i < units->len; i++)
    read_unit(&reader, &file->diagrams[i], units->pdata[i]);
  file->by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (guint i = units->len; i-- > 0;)
    g_hash_table_insert(file->by_name, kl_name_key(file->diagrams[i].name, -1), &file->diagrams[i]);
  kl_fbd_choose_dialect(file, root);
  return file;
}
