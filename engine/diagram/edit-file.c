/* A new file, and the list of its diagrams. */
#include "engine/diagram/edit-private.h"

#include <glib/gi18n-lib.h>

char *kl_diagram_format_file(const char *program) {
  g_autoptr(GDateTime) now = g_date_time_new_now_local();
  g_autofree char *time = g_date_time_format(now, "%Y-%m-%dT%H:%M:%S");
  return g_markup_printf_escaped(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<project xmlns=\"http://www.plcopen.org/xml/tc6_0201\""
      " xmlns:xhtml=\"http://www.w3.org/1999/xhtml\">\n"
      "  <fileHeader companyName=\"\" productName=\"Klapan\" productVersion=\"1\""
      " creationDateTime=\"%s\"/>\n"
      "  <contentHeader name=\"%s\">\n"
      "    <coordinateInfo>\n"
      "      <fbd><scaling x=\"10\" y=\"10\"/></fbd>\n"
      "      <ld><scaling x=\"10\" y=\"10\"/></ld>\n"
      "      <sfc><scaling x=\"10\" y=\"10\"/></sfc>\n"
      "    </coordinateInfo>\n"
      "  </contentHeader>\n"
      "  <types>\n"
      "    <dataTypes/>\n"
      "    <pous>\n"
      "      <pou name=\"%s\" pouType=\"program\">\n"
      "        <interface/>\n"
      "        <body>\n"
      "          <FBD/>\n"
      "        </body>\n"
      "      </pou>\n"
      "    </pous>\n"
      "  </types>\n"
      "  <instances>\n"
      "    <configurations>\n"
      "      <configuration name=\"Config\">\n"
      "        <resource name=\"Controller\">\n"
      "          <task name=\"Cycle\" priority=\"0\" interval=\"T#100ms\">\n"
      "            <pouInstance name=\"Instance\" typeName=\"%s\"/>\n"
      "          </task>\n"
      "        </resource>\n"
      "      </configuration>\n"
      "    </configurations>\n"
      "  </instances>\n"
      "  <addData>\n"
      "    <data name=\"" KL_FBD_DATA_FORMAT "\" handleUnknown=\"preserve\">\n"
      "      <format version=\"%d\"/>\n"
      "    </data>\n"
      "  </addData>\n"
      "</project>\n",
      time, program, program, program, KL_FBD_VERSION);
}

static GPtrArray *list_mentions(const KlDiagramEdit *edit, const xmlNode *unit, const char *tag,
                                const char *attribute) {
  g_autoptr(GPtrArray) nodes = kl_dom_list(kl_dom_get_root(edit->dom), tag);
  GPtrArray *mentions = g_ptr_array_new();
  for (guint i = 0; i < nodes->len; i++)
    if (kl_edit_is_same_name(kl_dom_get(nodes->pdata[i], attribute), kl_dom_get(unit, "name")))
      g_ptr_array_add(mentions, nodes->pdata[i]);
  return mentions;
}

GPtrArray *kl_edit_list_users(const KlDiagramEdit *edit, const xmlNode *unit) {
  return list_mentions(edit, unit, "block", "typeName");
}

/* `owner` is the unit that may have the name, or NULL. */
static bool check_name(KlDiagramEdit *edit, const char *name, const xmlNode *owner) {
  const xmlNode *namesake = kl_edit_check_name(edit, name) ? kl_edit_find_unit(edit, name) : NULL;
  if (namesake != NULL && namesake != owner)
    kl_edit_refuse(edit, _("the name “%s” is taken"), name);
  return edit->error == NULL;
}

void kl_diagram_edit_add_diagram(KlDiagramEdit *edit, const char *name, KlPouKind kind) {
  g_return_if_fail(kind != KL_POU_FUNCTION);
  if (!check_name(edit, name, NULL))
    return;
  xmlNode *types = kl_dom_ensure(kl_dom_get_root(edit->dom), "types");
  xmlNode *unit = kl_dom_add(kl_dom_ensure(types, "pous"), NULL, "pou");
  kl_dom_set(unit, "name", name);
  kl_dom_set(unit, "pouType", kind == KL_POU_PROGRAM ? "program" : "functionBlock");
  kl_dom_add(unit, NULL, "interface");
  kl_dom_add(kl_dom_add(unit, NULL, "body"), NULL, "FBD");
  kl_edit_enter(edit, unit);
}

static void rename_mentions(KlDiagramEdit *edit, const xmlNode *unit, const char *tag,
                            const char *attribute, const char *name) {
  g_autoptr(GPtrArray) mentions = list_mentions(edit, unit, tag, attribute);
  for (guint i = 0; i < mentions->len; i++) {
    kl_dom_set(mentions->pdata[i], attribute, name);
    if (kl_dom_is(mentions->pdata[i], "block"))
      kl_edit_mark(edit, edit->resized, mentions->pdata[i]);
  }
}

void kl_diagram_edit_rename_diagram(KlDiagramEdit *edit, const char *name, const char *new_name) {
  xmlNode *unit = kl_edit_require_unit(edit, name);
  if (!check_name(edit, new_name, unit) || g_str_equal(kl_dom_get(unit, "name"), new_name))
    return;
  /* A function's result has its name. */
  if (g_str_equal(kl_dom_get(unit, "pouType"), "function"))
    kl_edit_rename_uses(edit, unit, name, new_name);
  rename_mentions(edit, unit, "block", "typeName", new_name);
  rename_mentions(edit, unit, "pouInstance", "typeName", new_name);
  rename_mentions(edit, unit, "derived", "name", new_name);
  kl_dom_set(unit, "name", new_name);
}

void kl_diagram_edit_remove_diagram(KlDiagramEdit *edit, const char *name) {
  xmlNode *unit = kl_edit_require_unit(edit, name);
  if (unit == NULL)
    return;
  g_autoptr(GPtrArray) users = kl_edit_list_users(edit, unit);
  for (guint i = 0; i < users->len; i++) {
    const xmlNode *user = kl_edit_get_unit(users->pdata[i]);
    if (user != unit)
      kl_edit_refuse(edit, _("“%s” is used in “%s”; delete its blocks first"), name,
                     kl_dom_get(user, "name"));
  }
  g_autoptr(GPtrArray) instances = list_mentions(edit, unit, "pouInstance", "typeName");
  for (guint i = 0; i < instances->len; i++)
    kl_dom_remove(instances->pdata[i]);
  kl_dom_remove(unit);
  if (unit == edit->unit)
    kl_edit_enter(edit, NULL);
}
