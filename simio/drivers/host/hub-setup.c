/* Which devices and servers a request asks for. */
#include "engine/base/error.h"
#include "simio/drivers/host/hub-private.h"
#include "simio/drivers/host/modules.h"

#include <glib/gi18n-lib.h>

static guint count_links(const KlLinks *links) {
  return links != NULL ? kl_links_list(links)->len : 0;
}

static const KlLink *get_link(const KlLinks *links, guint index) {
  return &g_array_index(kl_links_list(links), KlLink, index);
}

void kl_hub_check(const KlProgram *program, KlDiagnostics *diagnostics) {
  const KlLinks *links = kl_links_of(program);
  for (guint i = 0; i < count_links(links); i++) {
    KlPeerPlan plan = { get_link(links, i), (int)i, NULL, kl_links_get_folder(links) };
    g_autoptr(GError) error = NULL;
    const KlDriver *driver = kl_module_load(plan.link->driver, &error);
    KlPeer *peer = driver != NULL ? kl_peer_new(driver, &plan, diagnostics) : NULL;
    g_clear_pointer(&peer, kl_peer_unref);
    if (driver == NULL)
      kl_diagnostics_warning(diagnostics, plan.link->element->origin, "no-driver", "%s",
                             error->message);
  }
}

typedef struct {
  KlHub *hub;
  const KlHubRequest *request;
  const KlLinks *links;
  KlDiagnostics *diagnostics;
  bool is_chosen[KL_MAX_LINKS];
  GHashTable *overrides[KL_MAX_LINKS];
} Choice;

static void clear_choice(Choice *choice) {
  for (guint i = 0; i < KL_MAX_LINKS; i++)
    g_clear_pointer(&choice->overrides[i], g_hash_table_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Choice, clear_choice)

static GHashTable *new_attributes(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

/* Takes the two texts. */
static void override(Choice *choice, guint index, char *option, char *value) {
  if (choice->overrides[index] == NULL)
    choice->overrides[index] = new_attributes();
  g_hash_table_insert(choice->overrides[index], option, value);
}

static bool find_named(const Choice *choice, const char *name, guint *index, GError **error) {
  for (*index = 0; *index < count_links(choice->links); ++*index)
    if (g_str_equal(get_link(choice->links, *index)->name, name))
      return true;
  g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND,
              _("the project has no device or server named “%s”"), name);
  return false;
}

static bool read_override(Choice *choice, const char *text, GError **error) {
  const char *equals = strchr(text, '=');
  const char *dot = equals != NULL ? g_strrstr_len(text, equals - text, ".") : NULL;
  if (dot == NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not NAME.SETTING=VALUE"), text);
    return false;
  }
  g_autofree char *name = g_strndup(text, (gsize)(dot - text));
  g_autofree char *option = g_strndup(dot + 1, (gsize)(equals - dot - 1));
  if (g_strv_contains((const char *const[]){ "name", "driver", "boards", "plant", NULL }, option)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” can be changed only in the project"),
                option);
    return false;
  }
  guint index = 0;
  if (!find_named(choice, name, &index, error))
    return false;
  override(choice, index, g_steal_pointer(&option), g_strdup(equals + 1));
  return true;
}

static bool choose_server(Choice *choice, const char *name, GError **error) {
  guint index = 0;
  if (!find_named(choice, name, &index, error))
    return false;
  const KlLink *link = get_link(choice->links, index);
  if (!link->is_server || (kl_link_is_for_plant(link) && !choice->request->is_plant_only)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                link->is_server ? _("“%s” serves the plant, and runs only with --plant-only")
                                : _("“%s” is a device, not a server"),
                name);
    return false;
  }
  choice->is_chosen[index] = true;
  return true;
}

static void add(Choice *choice, const KlDriver *driver, const KlPeerPlan *plan) {
  KlPeer *peer = kl_peer_new(driver, plan, choice->diagnostics);
  if (peer != NULL)
    g_ptr_array_add(choice->hub->peers, peer);
}

static bool add_read_only_server(Choice *choice, KlServeRequest served, GError **error) {
  const KlDriver *driver = kl_module_load(served.driver, error);
  if (driver == NULL)
    return false;
  g_autoptr(GHashTable) attributes = new_attributes();
  g_hash_table_insert(attributes, g_strdup("name"), g_strdup(served.driver));
  g_hash_table_insert(attributes, g_strdup("driver"), g_strdup(served.driver));
  g_hash_table_insert(attributes, g_strdup("port"), g_strdup_printf("%d", served.port));
  g_autoptr(GArray) channels =
      kl_links_list_all_points(kl_program_get_setup(choice->hub->first, &kl_database_service));
  const KlXmlElement element = { .name = (char *)"server", .attributes = attributes };
  const KlLink link = { &element, served.driver, served.driver, true, channels };
  add(choice, driver, &(KlPeerPlan){ .link = &link, .index = -1 });
  return true;
}

static bool serve(Choice *choice, KlServeRequest served, GError **error) {
  for (guint i = 0; i < count_links(choice->links); i++) {
    const KlLink *link = get_link(choice->links, i);
    if (link->is_server && g_str_equal(link->driver, served.driver) &&
        kl_link_is_for_plant(link) == choice->request->is_plant_only) {
      choice->is_chosen[i] = true;
      override(choice, i, g_strdup("port"), g_strdup_printf("%d", served.port));
      return true;
    }
  }
  return add_read_only_server(choice, served, error);
}

/* Who sets a device and forgets --hardware must not take the simulator for it. */
static bool check_overrides(const Choice *choice, GError **error) {
  for (guint i = 0; i < count_links(choice->links); i++) {
    if (choice->overrides[i] != NULL && !choice->is_chosen[i]) {
      g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                  _("“%s” is given a setting, but is not a part of this run"),
                  get_link(choice->links, i)->name);
      return false;
    }
  }
  return true;
}

static bool choose(Choice *choice, GError **error) {
  const KlHubRequest *request = choice->request;
  for (guint i = 0; i < count_links(choice->links); i++) {
    const KlLink *link = get_link(choice->links, i);
    choice->is_chosen[i] =
        kl_link_is_for_plant(link) ? request->is_plant_only : request->has_hardware;
    choice->hub->has_devices |= choice->is_chosen[i] && !link->is_server;
  }
  if (request->has_hardware && count_links(choice->links) == 0) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                        _("the project binds no board to a device: it has no <hardware>"));
    return false;
  }
  bool is_sound = true;
  for (const char *const *name = request->servers; is_sound && name != NULL && *name != NULL;
       name++)
    is_sound = choose_server(choice, *name, error);
  for (const char *const *text = request->overrides; is_sound && text != NULL && *text != NULL;
       text++)
    is_sound = read_override(choice, *text, error);
  for (const KlServeRequest *served = request->served;
       is_sound && served != NULL && served->driver != NULL; served++)
    is_sound = serve(choice, *served, error);
  return is_sound && check_overrides(choice, error);
}

bool kl_hub_add_peers(KlHub *hub, const KlHubRequest *request, KlDiagnostics *diagnostics,
                      GError **error) {
  g_auto(Choice) choice = {
    .hub = hub, .request = request, .links = kl_links_of(hub->first), .diagnostics = diagnostics
  };
  guint errors = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  if (!choose(&choice, error))
    return false;
  for (guint i = 0; i < count_links(choice.links); i++) {
    if (!choice.is_chosen[i])
      continue;
    KlPeerPlan plan = { get_link(choice.links, i), (int)i, choice.overrides[i],
                        kl_links_get_folder(choice.links) };
    g_autoptr(GError) problem = NULL;
    const KlDriver *driver = kl_module_load(plan.link->driver, &problem);
    if (driver != NULL)
      add(&choice, driver, &plan);
    else
      kl_diagnostics_error(diagnostics, plan.link->element->origin, "no-driver", "%s",
                           problem->message);
  }
  return kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) == errors;
}
