#include "engine/base/number.h"
#include "simio/drivers/host/modules.h"
#include "simio/drivers/host/settings.h"
#include "ui/model/kl-bindings.h"

#include <glib/gi18n-lib.h>

char *kl_bindings_name_channel(const KlLinkChannel *channel) {
  g_autofree char *name = kl_point_id_format(channel->point.id);
  const char *position = channel->point.row != NULL ? channel->point.row->position : "";
  return g_strjoin(" · ", name, *position != '\0' ? position : NULL, NULL);
}

/* `element` may be NULL. */
static const char *get_text(const KlXmlElement *element, const KlDriverOption *option) {
  const char *text = element != NULL ? kl_xml_get(element, option->name) : NULL;
  return text != NULL ? text : option->usual;
}

static bool is_on(const char *text) {
  bool flag = false;
  return text != NULL && kl_logical_parse(text, &flag, NULL) && flag;
}

/* The driver's own settings say which device it is, whatever the protocol. */
static void add_settings(GString *text, const KlLink *link, const KlDriverOption *options) {
  for (guint i = 0; options != NULL && options[i].name != NULL; i++) {
    const char *value = kl_xml_get(link->element, options[i].name);
    if (value != NULL)
      g_string_append_printf(text, " · %s\u00A0%s", options[i].name, value);
  }
}

static void add_safe_value(GString *text, const KlLinkChannel *channel, bool is_first) {
  g_autofree char *name = kl_point_id_format(channel->point.id);
  const char *safe = get_text(channel->element, &kl_device_channel_options[KL_CHANNEL_SAFE]);
  bool is_analog = kl_point_kind_type(channel->point.id.kind) != KL_TYPE_BOOL;
  g_autofree char *usual =
      kl_value_format(kl_value_real(KL_TYPE_F32, is_analog ? channel->point.row->passport.min : 0));
  g_string_append_printf(text, "%s %s\u00A0=\u00A0%s", is_first ? "" : ";", name,
                         g_strcmp0(safe, "hold") == 0 ? _("stays as it is")
                         : safe != NULL               ? safe
                         : is_analog                  ? usual
                                                      : "0");
}

static void describe_device(GString *text, const KlLink *link) {
  guint outputs = kl_bindings_count_outputs(link);
  g_string_append_c(text, '\n');
  g_string_append_printf(text, _("Inputs: %u. Outputs: %u."), link->channels->len - outputs,
                         outputs);
  if (outputs > 0)
    g_string_append_printf(text, " %s", _("Their safe values:"));
  for (guint i = 0, count = 0; i < link->channels->len; i++) {
    const KlLinkChannel *channel = &g_array_index(link->channels, KlLinkChannel, i);
    if (!kl_point_kind_is_input(channel->point.id.kind))
      add_safe_value(text, channel, count++ == 0);
  }
}

static void describe_server(GString *text, const KlLink *link, int usual_port) {
  bool is_writable = is_on(get_text(link->element, &kl_server_options[KL_SERVER_WRITABLE]));
  for (guint i = 0; i < link->channels->len; i++)
    is_writable |= is_on(get_text(g_array_index(link->channels, KlLinkChannel, i).element,
                                  &kl_server_channel_options[KL_CHANNEL_WRITABLE]));
  g_autofree char *usual = g_strdup_printf("%d", usual_port);
  const char *port = get_text(link->element, &kl_listener_options[KL_LISTENER_PORT]);
  if (usual_port != 0)
    g_string_append_printf(text, " · %s:%s",
                           get_text(link->element, &kl_listener_options[KL_LISTENER_ADDRESS]),
                           port != NULL ? port : usual);
  g_string_append_printf(text, "\n%s",
                         is_writable ? _("A server. Its clients may write variables.")
                                     : _("A server. Its clients may only read."));
}

char *kl_bindings_describe(const KlLink *link) {
  const KlDriver *driver = kl_module_load(link->driver, NULL);
  const KlDriverRole *role = driver == NULL    ? NULL
                             : link->is_server ? driver->server
                                               : driver->device;
  GString *text = g_string_new(link->driver);
  add_settings(text, link, role != NULL ? role->options : NULL);
  if (link->is_server)
    describe_server(text, link, role != NULL ? role->port : 0);
  else
    describe_device(text, link);
  return g_string_free(text, FALSE);
}
