#include "ui/model/kl-bindings.h"

#include "engine/project/document.h"
#include "simio/drivers/host/modules.h"
#include "simio/drivers/host/peer.h"
#include "simio/drivers/host/settings.h"

const KlXmlElement *kl_bindings_get_root(KlWorkspace *workspace) {
  const KlProject *project = kl_workspace_get_build(workspace)->project;
  if (project == NULL || project->document == NULL)
    return NULL;
  const GPtrArray *children = project->document->root->children;
  for (guint i = 0; i < children->len; i++)
    if (g_str_equal(((const KlXmlElement *)children->pdata[i])->name, "hardware"))
      return children->pdata[i];
  return NULL;
}

guint kl_bindings_count(KlWorkspace *workspace) {
  const KlXmlElement *root = kl_bindings_get_root(workspace);
  return root != NULL ? root->children->len : 0;
}

static bool is_channel_of(const KlXmlElement *element, KlPointId id) {
  const char *name = kl_xml_get(element, "variable");
  KlPointId own;
  return name != NULL && kl_point_id_parse(name, true, &own) && kl_point_id_compare(&own, &id) == 0;
}

const KlXmlElement *kl_bindings_get_element(KlWorkspace *workspace, KlBinding binding) {
  if (binding.link >= kl_bindings_count(workspace))
    return NULL;
  const KlXmlElement *link = kl_bindings_get_root(workspace)->children->pdata[binding.link];
  KlPointId id;
  if (binding.variable == NULL || !kl_point_id_parse(binding.variable, true, &id))
    return binding.variable == NULL ? link : NULL;
  for (guint i = 0; i < link->children->len; i++)
    if (is_channel_of(link->children->pdata[i], id))
      return link->children->pdata[i];
  return NULL;
}

static const KlLink *find_link(const KlProgram *program, guint index) {
  const KlLinks *links = program != NULL ? kl_program_get_setup(program, &kl_links_service) : NULL;
  if (links == NULL || index >= kl_links_list(links)->len)
    return NULL;
  return &g_array_index(kl_links_list(links), KlLink, index);
}

const KlLink *kl_bindings_get_link(KlWorkspace *workspace, guint link) {
  return find_link(kl_workspace_get_build(workspace)->program, link);
}

GPtrArray *kl_bindings_choose(const KlProgram *program, bool with_devices) {
  GPtrArray *chosen = g_ptr_array_new();
  const KlLink *link = NULL;
  for (guint i = 0; (link = find_link(program, i)) != NULL; i++)
    if ((link->is_server || with_devices) && !kl_link_is_for_plant(link))
      g_ptr_array_add(chosen, (void *)link);
  return chosen;
}

guint kl_bindings_count_outputs(const KlLink *link) {
  guint count = 0;
  for (guint i = 0; !link->is_server && i < link->channels->len; i++)
    count += !kl_point_kind_is_input(g_array_index(link->channels, KlLinkChannel, i).point.id.kind);
  return count;
}

/* Another driver is another link, and the rest would only be refused for this kind of variable. */
static bool is_settable(const char *name, const char *variable) {
  KlPointId id;
  if (variable == NULL || !kl_point_id_parse(variable, true, &id))
    return !g_str_equal(name, "driver");
  if (g_str_equal(name, "scale") || g_str_equal(name, "offset"))
    return kl_point_kind_type(id.kind) != KL_TYPE_BOOL;
  return !g_str_equal(name, "variable") &&
         !g_str_equal(name, kl_point_kind_is_input(id.kind) ? "safe" : "fallback");
}

static void add_options(GPtrArray *list, const KlDriverOption *options, const char *variable) {
  for (guint i = 0; options != NULL && options[i].name != NULL; i++)
    if (is_settable(options[i].name, variable))
      g_ptr_array_add(list, (void *)&options[i]);
}

GPtrArray *kl_bindings_list_options(KlWorkspace *workspace, KlBinding binding) {
  GPtrArray *list = g_ptr_array_new();
  const KlXmlElement *link = kl_bindings_get_element(workspace, (KlBinding){ binding.link, NULL });
  if (link == NULL)
    return list;
  bool is_server = g_str_equal(link->name, "server");
  const char *name = kl_xml_get(link, "driver");
  const KlDriver *driver = name != NULL ? kl_module_load(name, NULL) : NULL;
  const KlDriverRole *role = driver == NULL ? NULL : is_server ? driver->server : driver->device;
  if (binding.variable != NULL) {
    add_options(list, role != NULL ? role->channel_options : NULL, binding.variable);
    add_options(list, is_server ? kl_server_channel_options : kl_device_channel_options,
                binding.variable);
    return list;
  }
  add_options(list, is_server ? kl_server_options : kl_device_options, NULL);
  if (role != NULL && is_server && role->port != 0)
    add_options(list, kl_listener_options, NULL);
  add_options(list, role != NULL ? role->options : NULL, NULL);
  return list;
}

char *kl_bindings_list_problems(KlWorkspace *workspace, guint link) {
  const KlXmlElement *element = kl_bindings_get_element(workspace, (KlBinding){ link, NULL });
  const GPtrArray *all = kl_diagnostics_get_sorted(kl_workspace_get_build(workspace)->diagnostics);
  GString *text = g_string_new(NULL);
  for (guint i = 0; element != NULL && i < all->len; i++) {
    const KlDiagnostic *problem = all->pdata[i];
    KlOrigin at = problem->origin;
    if (at.source != element->origin.source || at.offset < element->origin.offset ||
        at.offset > element->last_tag)
      continue;
    g_autofree char *line = kl_origin_append_to(at, problem->message);
    g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", line);
  }
  return g_string_free(text, FALSE);
}
