/* The units, global variables and tasks of a PLCopen file. */
#include "engine/lang/fbd/module.h"

#include "engine/lang/fbd/expand.h"
#include "engine/lang/fbd/fbd.h"
#include "engine/lang/fbd/reader.h"
#include "engine/lang/tree-build.h"

#include <glib/gi18n-lib.h>
#include <math.h>

bool kl_diagram_is_pou(const KlDiagram *diagram) {
  return diagram->file->is_standard ||
         (diagram->kind != KL_POU_PROGRAM && g_str_equal(diagram->language, "ST"));
}

/* Returns the list's end. */
static KlDeclaration **import_section(const KlFbdImport *import, const KlXmlElement *list,
                                      KlDeclaration **end) {
  static const char *const tags[] = {
    [KL_SECTION_LOCAL] = "localVars",   [KL_SECTION_TEMPORARY] = "tempVars",
    [KL_SECTION_INPUT] = "inputVars",   [KL_SECTION_OUTPUT] = "outputVars",
    [KL_SECTION_IN_OUT] = "inOutVars",  [KL_SECTION_EXTERNAL] = "externalVars",
    [KL_SECTION_GLOBAL] = "globalVars",
  };
  KlSection section = 0;
  while (section < G_N_ELEMENTS(tags) && !kl_fbd_has_tag(list, tags[section]))
    section++;
  for (guint i = 0; section < G_N_ELEMENTS(tags) && i < list->children->len; i++) {
    if (kl_fbd_has_tag(list->children->pdata[i], "variable"))
      *end = kl_fbd_import_declaration(import, list->children->pdata[i]);
    if (*end == NULL)
      continue;
    (*end)->section = section;
    (*end)->is_constant = kl_fbd_get_flag(list, "constant");
    (*end)->is_retained = kl_fbd_get_flag(list, "retain") || kl_fbd_get_flag(list, "persistent");
    end = &(*end)->next;
  }
  return end;
}

/* Units */

typedef struct {
  GString *text;
  uint32_t start; /* in the file */
  int line;       /* that the text has come to; 0 while it is empty */
} Body;

/* Each piece stays on its line of the file, whatever markup comes between. */
static void gather_body(const KlXmlElement *element, Body *body) {
  const char *text = element->text->str;
  if (text[strspn(text, " \t\r\n")] != '\0') {
    uint32_t offset = kl_fbd_find_content(element);
    int line = kl_source_get_position(element->origin.source, offset).line;
    if (body->line == 0)
      *body = (Body){ body->text, offset, line };
    for (; body->line < line; body->line++)
      g_string_append_c(body->text, '\n');
    g_string_append_printf(body->text, "%s ", text);
    for (; *text != '\0'; text++)
      body->line += *text == '\n';
  }
  for (guint i = 0; i < element->children->len; i++)
    gather_body(element->children->pdata[i], body);
}

static KlStatement *import_text(const KlFbdImport *import, const KlXmlElement *xml,
                                const KlPou *pou) {
  g_autoptr(GString) text = g_string_new(NULL);
  Body body = { text, xml->origin.offset, 0 };
  gather_body(xml, &body);
  g_autofree char *label = g_strdup_printf(_("unit “%s”"), pou->name.text);
  KlOrigin part =
      kl_tree_add_part(import->tree, kl_fbd_get_span(xml), body.start, text->str, label);
  return kl_iec_parse_body(import->tree, part.source, import->diagnostics);
}

static void import_pou(const KlFbdImport *import, const KlDiagram *diagram,
                       const KlXmlElement *xml) {
  static const KlUnitKind kinds[] = { [KL_POU_PROGRAM] = KL_UNIT_PROGRAM,
                                      [KL_POU_BLOCK] = KL_UNIT_BLOCK,
                                      [KL_POU_FUNCTION] = KL_UNIT_FUNCTION };
  KlPou *pou = KL_ARENA_NEW(import->tree->arena, KlPou, 1);
  *pou = (KlPou){
    .kind = kinds[diagram->kind], .origin = diagram->origin, .end = diagram->end, .data = diagram
  };
  if (!kl_fbd_import_name(import, diagram->name, xml->origin, &pou->name))
    return;
  const KlXmlElement *interface = kl_fbd_find_child(xml, "interface");
  const KlXmlElement *result = kl_fbd_find_child(interface, "returnType");
  if (result != NULL && pou->kind == KL_UNIT_FUNCTION)
    pou->result = kl_fbd_import_type(import, result, result->origin);
  KlDeclaration **end = &pou->declarations;
  for (guint i = 0; interface != NULL && i < interface->children->len; i++)
    end = import_section(import, interface->children->pdata[i], end);
  if (kl_diagram_is_drawn(diagram)) {
    pou->language = &kl_language_standard_fbd;
    pou->attach = kl_fbd_attach;
  } else if (g_str_equal(diagram->language, "ST")) {
    pou->body = import_text(import, kl_fbd_find_language(xml), pou);
  } else {
    pou->other_language = diagram->language;
  }
  kl_iec_add_pou(import->tree, pou, import->diagnostics);
}

/* Tasks */

/* The first edition writes "00:00:00.100000", and CODESYS "PT0.02S". NaN for any other. */
static double read_seconds(const char *text) {
  static const double seconds_in[] = { 3600, 60, 1 };
  bool is_period = g_str_has_prefix(text, "PT");
  if (!is_period && strchr(text, ':') == NULL)
    return NAN;
  double sum = 0;
  for (const char *at = text + (is_period ? strlen("PT") : 0); *at != '\0';) {
    char *end = NULL;
    double number = g_ascii_strtod(at, &end);
    const char *units = "HMS", *unit = strchr(units, *end);
    if (end == at || (is_period ? unit == NULL || *end == '\0' : *end != ':' && *end != '\0'))
      return NAN;
    sum = is_period ? sum + number * seconds_in[unit - units] : sum * 60 + number;
    at = end + (*end != '\0');
  }
  return sum;
}

/* TwinCAT leaves the standard's attribute at zero. */
static double read_codesys_seconds(const KlXmlElement *task) {
  const KlXmlElement *settings = kl_fbd_find_data(task, KL_FBD_DATA_CODESYS "tasksettings");
  const char *interval = settings != NULL ? kl_xml_get(settings, "Interval") : NULL;
  if (interval == NULL)
    return 0;
  return g_ascii_strtod(interval, NULL) /
         (g_strcmp0(kl_xml_get(settings, "IntervalUnit"), "us") == 0 ? 1e6 : 1e3);
}

static int64_t import_interval(const KlFbdImport *import, const KlXmlElement *task) {
  const char *text = kl_xml_get(task, "interval"), *trigger = kl_xml_get(task, "single");
  if (trigger != NULL && trigger[0] != '\0')
    kl_diagnostics_error(import->diagnostics, task->origin, "unsupported",
                         _("a task is cyclic here: it has only an INTERVAL and a PRIORITY"));
  double seconds = text != NULL && text[0] != '\0' ? read_seconds(text) : 0;
  if (isnan(seconds))
    return kl_iec_read_interval(kl_fbd_import_value(import, task, "interval"), import->diagnostics);
  double ms = round(1000 * (seconds != 0 ? seconds : read_codesys_seconds(task)));
  KlValue interval = kl_value_integer(KL_TYPE_TIME, ms >= 0 && ms <= INT32_MAX ? (int64_t)ms : -1);
  return kl_iec_read_interval(kl_expr_new_constant(import->tree, interval, task->origin),
                              import->diagnostics);
}

static void import_instance(const KlFbdImport *import, const KlXmlElement *xml,
                            KlProgramInstance instance) {
  if (!kl_fbd_import_name(import, kl_xml_get(xml, "name"), xml->origin, &instance.name) ||
      !kl_fbd_import_name(import, kl_fbd_get_started(xml), xml->origin, &instance.type))
    return;
  KlIecModule *module = kl_iec_get_module(import->tree);
  /* CODESYS exports a task even with only some of its programs. */
  if (import->file->runs_as_listed &&
      !g_hash_table_contains(module->pous_by_key, instance.type.key))
    kl_diagnostics_warning(import->diagnostics, xml->origin, "unknown-name",
                           _("there is no program “%s”"), instance.type.text);
  else
    g_array_append_val(module->instances, instance);
}

/* `model` has what the elements around say of an instance. */
static void import_instances(const KlFbdImport *import, const KlXmlElement *element,
                             KlProgramInstance model) {
  if (kl_fbd_has_tag(element, "resource") && kl_xml_get(element, "name") != NULL)
    model.resource =
        kl_tree_make_name(import->tree, kl_xml_get(element, "name"), element->origin).text;
  if (kl_fbd_has_tag(element, "task") && kl_fbd_find_child(element, "pouInstance") != NULL)
    model.interval_us = import_interval(import, element);
  if (kl_fbd_has_tag(element, "pouInstance"))
    import_instance(import, element, model);
  for (guint i = 0; !kl_fbd_has_tag(element, "pou") && i < element->children->len; i++)
    import_instances(import, element->children->pdata[i], model);
}

/* The file */

static void import_globals(const KlFbdImport *import, const KlXmlElement *root) {
  KlIecModule *module = kl_iec_get_module(import->tree);
  g_autoptr(GPtrArray) lists = kl_fbd_gather(root, "globalVars");
  for (guint i = 0; i < lists->len; i++) {
    KlDeclaration *first = NULL;
    import_section(import, lists->pdata[i], &first);
    for (; first != NULL; first = first->next)
      g_ptr_array_add(module->globals, first);
    const char *name = kl_xml_get(lists->pdata[i], "name");
    if (name != NULL)
      g_hash_table_add(module->global_lists,
                       (char *)kl_tree_make_name(import->tree, name, (KlOrigin){ 0 }).key);
  }
}

static void import_types(const KlFbdImport *import, const KlXmlElement *root) {
  g_autoptr(GPtrArray) types = kl_fbd_gather(root, "dataType");
  for (guint i = 0; i < types->len; i++) {
    KlDeclaration *type = kl_fbd_import_declaration(import, types->pdata[i]);
    if (type != NULL)
      kl_iec_add_type(import->tree, type, import->diagnostics);
  }
}

static bool has_pous(const KlFbdFile *file) {
  for (uint32_t i = 0; i < file->diagram_count; i++)
    if (kl_diagram_is_pou(&file->diagrams[i]))
      return true;
  return file->is_standard;
}

void kl_fbd_add_to_module(KlTree *tree, const KlFbdFile *file, KlDiagnostics *diagnostics) {
  /* The XML is many times the size of what the file keeps of it, so it is read again. */
  g_autoptr(KlXmlElement) root = has_pous(file) ? kl_xml_parse(file->source, diagnostics) : NULL;
  if (root == NULL)
    return;
  const KlFbdImport import = { tree, diagnostics, file };
  import_types(&import, root);
  g_autoptr(GPtrArray) units = kl_fbd_gather(root, "pou");
  for (guint i = 0; i < units->len; i++)
    if (kl_diagram_is_pou(&file->diagrams[i]))
      import_pou(&import, &file->diagrams[i], units->pdata[i]);
  if (file->is_standard) {
    import_globals(&import, root);
    import_instances(&import, root, (KlProgramInstance){ .file = file->source });
  }
}
