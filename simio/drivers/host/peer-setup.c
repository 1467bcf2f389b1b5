/* From a link's attributes to a prepared driver. */
#include "simio/drivers/host/peer.h"
#include "simio/drivers/host/settings.h"

#include "engine/base/number.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { SERVER_WATCHDOG_US = 10 * G_USEC_PER_SEC };

G_STATIC_ASSERT((int)KL_CHANNEL_ANALOG_INPUT == KL_POINT_ANALOG_INPUT &&
                (int)KL_CHANNEL_DISCRETE_INPUT == KL_POINT_DISCRETE_INPUT &&
                (int)KL_CHANNEL_MANUAL_INPUT == KL_POINT_MANUAL_INPUT &&
                (int)KL_CHANNEL_DISCRETE_OUTPUT == KL_POINT_DISCRETE_OUTPUT &&
                (int)KL_CHANNEL_ANALOG_OUTPUT == KL_POINT_ANALOG_OUTPUT);

bool kl_link_is_for_plant(const KlLink *link) {
  const char *text = kl_xml_get(link->element, kl_server_options[KL_SERVER_PLANT].name);
  bool is_for_plant = false;
  return link->is_server && text != NULL && kl_logical_parse(text, &is_for_plant, NULL) &&
         is_for_plant;
}

static const KlDriverSetting *read_settings(KlPeer *self, const KlSettingsReader *reader,
                                            const KlDriverOption *options) {
  KlDriverSetting *settings = kl_settings_read(reader, options);
  g_ptr_array_add(self->settings, settings);
  return settings;
}

static void complain(KlPeer *self, size_t channel, const char *text) {
  kl_driver_host.complain(&self->device, channel, text);
}

static void read_safe_value(KlPeer *self, size_t index, const KlPassport *passport,
                            const char *text) {
  KlWire *wire = &self->wires[index];
  bool is_discrete = self->device.channels[index].is_discrete;
  double value = is_discrete ? 0 : passport->min;
  bool flag = false;
  wire->keeps_value = g_strcmp0(text, "hold") == 0;
  if (text != NULL && !wire->keeps_value) {
    if (is_discrete && kl_logical_parse(text, &flag, NULL))
      value = flag;
    else if (is_discrete)
      complain(self, index, _("“safe” must be 0, 1 or hold"));
    else if (!kl_number_parse(text, &value, NULL) ||
             !(value >= MIN(passport->min, passport->max)) ||
             value > MAX(passport->min, passport->max))
      complain(self, index, _("“safe” must be a number within the variable’s scale, or hold"));
  }
  if (wire->is_signal && !is_discrete) {
    double part = (value - passport->min) / ((double)passport->max - passport->min);
    value = passport->regulator.type == KL_REGULATOR_PULSE
                ? 0
                : passport->signal_min + part * (passport->signal_max - passport->signal_min);
  }
  wire->safe = (value - wire->shift) / wire->scale;
}

static void read_direction(KlPeer *self, size_t index, KlDriverChannel *channel,
                           const KlDriverSetting *own, const KlPassport *passport) {
  KlWire *wire = &self->wires[index];
  channel->is_received = kl_point_kind_is_input(wire->id.kind);
  channel->is_sent = !channel->is_received;
  self->has_outputs |= channel->is_sent;
  wire->has_fallback = own[KL_CHANNEL_FALLBACK].text != NULL;
  wire->fallback = kl_value_real(KL_TYPE_F32, own[KL_CHANNEL_FALLBACK].number).f32;
  wire->entered.value = kl_passport_get_value(passport, wire->id.kind);
  if (channel->is_sent)
    read_safe_value(self, index, passport, own[KL_CHANNEL_SAFE].text);
  if (channel->is_sent && wire->has_fallback)
    complain(self, index, _("only an input has a “fallback”; an output has a “safe” value"));
  else if (channel->is_discrete && wire->fallback != 0 && wire->fallback != 1)
    complain(self, index, _("“fallback” must be 0 or 1"));
  if (channel->is_received && own[KL_CHANNEL_SAFE].text != NULL)
    complain(self, index, _("only an output has a “safe” value; an input has a “fallback”"));
}

/* `writable` has a bit for each kind of point that a server's clients may write. */
static void read_channel(KlPeer *self, KlSettingsReader reader, size_t index,
                         KlDriverChannel *channel, unsigned writable) {
  const KlLinkChannel *bound = &g_array_index(self->link->channels, KlLinkChannel, index);
  const KlPlacedPoint *point = &bound->point;
  KlPassport passport = point->row != NULL ? point->row->passport : kl_passport_default();
  reader.element = bound->element;
  reader.overrides = NULL;
  if (bound->element != NULL)
    reader.origin = bound->element->origin;
  const KlDriverOption *lists[] = { self->link->is_server ? kl_server_channel_options
                                                          : kl_device_channel_options,
                                    self->role->channel_options };
  kl_settings_check_names(&reader, lists, G_N_ELEMENTS(lists));
  g_autofree KlDriverSetting *own = kl_settings_read(&reader, lists[0]);
  g_autofree char *name = kl_point_id_format(point->id);
  *channel = (KlDriverChannel){
    .kind = (KlChannelKind)point->id.kind,
    .number = point->id.number,
    .name = g_string_chunk_insert(self->texts, name),
    .position = g_string_chunk_insert(self->texts, point->row != NULL ? point->row->position : ""),
    .board = passport.board,
    .input = passport.input,
    .is_discrete = kl_point_kind_type(point->id.kind) == KL_TYPE_BOOL,
    .settings = read_settings(self, &reader, lists[1]),
  };
  self->wires[index] = (KlWire){ .id = point->id,
                                 .offset = point->offset,
                                 .scale = own[KL_CHANNEL_SCALE].number,
                                 .shift = own[KL_CHANNEL_OFFSET].number,
                                 .is_signal = own[KL_CHANNEL_SIGNAL].number != 0 };
  const KlWire *wire = &self->wires[index];
  if (own[KL_CHANNEL_SCALE].text != NULL && wire->scale == 0)
    complain(self, index, _("“scale” cannot be 0"));
  else if (channel->is_discrete && (wire->scale != 1 || wire->shift != 0))
    complain(self, index, _("a discrete variable has no “scale” or “offset”"));
  else if (wire->is_signal && passport.board == 0)
    complain(self, index, _("a variable that is on no board has no “signal”"));
  if (!self->link->is_server) {
    read_direction(self, index, channel, own, &passport);
    return;
  }
  channel->is_sent = true;
  channel->is_received = own[KL_CHANNEL_WRITABLE].text != NULL
                             ? own[KL_CHANNEL_WRITABLE].number != 0
                             : (writable & 1U << point->id.kind) != 0;
}

static void read_listener(KlPeer *self, const KlSettingsReader *reader) {
  const KlDriverSetting *own = read_settings(self, reader, kl_listener_options);
  self->address = own[KL_LISTENER_ADDRESS].text;
  self->port =
      own[KL_LISTENER_PORT].text != NULL ? (int)own[KL_LISTENER_PORT].number : self->role->port;
  self->device.most_clients = (int)own[KL_LISTENER_CLIENTS].number;
  g_autoptr(GInetAddress) address = g_inet_address_new_from_string(self->address);
  if (address == NULL)
    complain(self, KL_WHOLE_DEVICE, _("“address” must be an IP address, such as 127.0.0.1"));
}

static void read_link(KlPeer *self, const KlSettingsReader *reader) {
  bool is_server = self->link->is_server;
  const KlDriverOption *lists[] = { is_server ? kl_server_options : kl_device_options,
                                    is_server && self->role->port != 0 ? kl_listener_options : NULL,
                                    self->role->options };
  kl_settings_check_names(reader, lists, G_N_ELEMENTS(lists));
  const KlDriverSetting *own = read_settings(self, reader, lists[0]);
  if (lists[1] != NULL)
    read_listener(self, reader);
  self->device.settings = read_settings(self, reader, lists[2]);
  self->longest_retry_us =
      is_server ? G_USEC_PER_SEC : llround(own[KL_DEVICE_RETRY].number * G_USEC_PER_SEC);
  self->watchdog_us =
      is_server ? SERVER_WATCHDOG_US : llround(own[KL_DEVICE_WATCHDOG].number * G_USEC_PER_SEC);

  unsigned writable = 0;
  if (is_server && own[KL_SERVER_WRITABLE].number + own[KL_SERVER_PLANT].number != 0)
    writable = 1U << KL_POINT_DISCRETE_OUTPUT | 1U << KL_POINT_ANALOG_OUTPUT;
  if (is_server && own[KL_SERVER_WRITABLE].number != 0)
    writable |= 1U << KL_POINT_MANUAL_INPUT;
  size_t count = self->device.channel_count = self->link->channels->len;
  KlDriverChannel *channels = g_new0(KlDriverChannel, count + 1);
  self->device.channels = channels;
  self->wires = g_new0(KlWire, count + 1);
  for (size_t i = 0; i < count; i++)
    read_channel(self, *reader, i, &channels[i], writable);
}

KlPeer *kl_peer_new(const KlDriver *driver, const KlPeerPlan *plan, KlDiagnostics *diagnostics) {
  const KlLink *link = plan->link;
  const KlDriverRole *role = link->is_server ? driver->server : driver->device;
  if (role == NULL) {
    kl_diagnostics_error(diagnostics, link->element->origin, "bad-setting",
                         _("the driver “%s” cannot be a <%s>"), link->driver, link->element->name);
    return NULL;
  }
  KlPeer *self = g_atomic_rc_box_new(KlPeer);
  *self = (KlPeer){ .device = { .host = &kl_driver_host, .wake_fd = -1, .listen_fd = -1 },
                    .role = role,
                    .index = plan->index,
                    .link = link,
                    .diagnostics = diagnostics,
                    .texts = g_string_chunk_new(1024),
                    .settings = g_ptr_array_new_with_free_func(g_free),
                    .troubles = kl_troubles_new(),
                    .wake_writer = -1,
                    .status.is_server = link->is_server };
  g_mutex_init(&self->lock);
  g_cond_init(&self->ended);
  self->device.name = self->status.name = g_string_chunk_insert(self->texts, link->name);
  self->status.driver = g_string_chunk_insert(self->texts, link->driver);

  guint errors = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  read_link(self, &(KlSettingsReader){ link->element, plan->overrides, plan->folder, self->texts,
                                       link->element->origin, diagnostics });
  if (kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) == errors)
    self->state = role->prepare(&self->device);
  if (self->state == NULL && kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) == errors)
    complain(self, KL_WHOLE_DEVICE, _("the driver could not prepare it"));
  self->link = NULL;
  self->diagnostics = NULL;
  if (kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) != errors)
    g_clear_pointer(&self, kl_peer_unref);
  return self;
}

static void clear(gpointer data) {
  KlPeer *self = data;
  if (self->state != NULL)
    self->role->free(self->state);
  kl_peer_close_files(self);
  g_queue_clear_full(&self->changes, g_free);
  g_queue_clear_full(&self->writes, g_free);
  g_queue_clear_full(&self->hart_requests, g_free);
  g_queue_clear_full(&self->hart_answers, (GDestroyNotify)g_bytes_unref);
  g_free((KlDriverChannel *)self->device.channels);
  g_free(self->wires);
  g_array_unref(self->troubles);
  g_ptr_array_unref(self->settings);
  g_string_chunk_free(self->texts);
  g_mutex_clear(&self->lock);
  g_cond_clear(&self->ended);
}

void kl_peer_unref(KlPeer *self) { g_atomic_rc_box_release_full(self, clear); }
