#include "simio/drivers/iec104/commands.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static const KlDevice *get_device(const KlIecCommands *self) {
  return self->connection->station->device;
}

void kl_iec_commands_init(KlIecCommands *self, KlIecConnection *connection) {
  *self = (KlIecCommands){
    .connection = connection,
    .outputs = g_new0(KlIecOutput, connection->station->device->channel_count),
    .repeat_us = KL_IEC_NEVER,
  };
}

void kl_iec_commands_clear(KlIecCommands *self) { g_free(self->outputs); }

/* What to send next */

static void make_due(KlIecCommands *self, size_t channel) {
  self->due_count += !self->outputs[channel].is_due;
  self->outputs[channel].is_due = true;
}

void kl_iec_commands_renew(KlIecCommands *self) {
  const KlDevice *device = get_device(self);
  for (KlDriverChange change; device->host->take_change(device, &change);)
    continue;
  for (size_t i = 0; i < device->channel_count; i++) {
    self->outputs[i].value = NAN;
    if (device->channels[i].is_sent)
      make_due(self, i);
  }
  self->cursor = 0;
  self->is_outdated = true;
  if (self->step == KL_IEC_READY && self->header.cause == KL_CAUSE_ACTIVATION)
    self->step = KL_IEC_IDLE;
}

static void repeat_refused(KlIecCommands *self) {
  self->repeat_us = KL_IEC_NEVER;
  for (size_t i = 0; i < get_device(self)->channel_count; i++)
    if (self->outputs[i].is_refused)
      make_due(self, i);
}

/* False if there is no need. */
static bool begin(KlIecCommands *self, size_t channel, KlDriverSample sample) {
  if (sample.quality == KL_DRIVER_BAD || sample.value == self->outputs[channel].value)
    return false;
  const KlIecStation *station = self->connection->station;
  const KlIecPoint *point = &station->points[channel];
  int qualifier = (int)station->device->channels[channel].settings[KL_IEC_QUALIFIER].number;
  self->step = KL_IEC_READY;
  self->channel = channel;
  self->is_outdated = false;
  self->header = (KlAsduHeader){
    .type = kl_asdu_type_find(KL_ASDU_COMMAND, point->form, station->has_time_tags)->id,
    .cause = KL_CAUSE_ACTIVATION,
  };
  self->object =
      (KlAsduObject){ .value = sample.value,
                      .address = point->address,
                      .flags = qualifier << 2 | (point->needs_select ? KL_IEC_SELECT : 0) };
  return true;
}

/* A contact sends each of its changes. Of a set point only the latest value matters. */
static bool begin_change(KlIecCommands *self) {
  const KlDevice *device = get_device(self);
  for (KlDriverChange change; device->host->take_change(device, &change);) {
    if (!device->channels[change.channel].is_discrete)
      make_due(self, change.channel);
    else if (begin(self, change.channel, change.sample))
      return true;
  }
  return false;
}

static bool begin_due(KlIecCommands *self) {
  const KlDevice *device = get_device(self);
  while (self->due_count > 0) {
    size_t channel = self->cursor;
    self->cursor = (self->cursor + 1) % device->channel_count;
    if (!self->outputs[channel].is_due)
      continue;
    self->outputs[channel].is_due = false;
    self->due_count--;
    KlDriverSample sample;
    device->host->get(device, channel, 1, &sample);
    if (begin(self, channel, sample))
      return true;
  }
  return false;
}

/* The two take turns, so that neither a busy contact nor a busy set point starves the rest. */
static bool begin_next(KlIecCommands *self) {
  self->is_change_first = !self->is_change_first;
  return (!self->is_change_first && begin_due(self)) || begin_change(self) || begin_due(self);
}

/* The command under way */

bool kl_iec_commands_advance(KlIecCommands *self) {
  KlApci *apci = &self->connection->apci;
  int64_t now_us = g_get_monotonic_time();
  if (now_us >= self->repeat_us)
    repeat_refused(self);
  if (self->step == KL_IEC_SENT && now_us >= self->end_us) {
    apci->has_timed_out = true;
    kl_apci_fail(apci, _("a command was not confirmed within t1"));
  }
  if (self->step == KL_IEC_SENT || !kl_apci_can_send(apci))
    return false;
  if (self->step == KL_IEC_IDLE && !begin_next(self))
    return true;
  self->object.time = kl_iec_time_make(g_get_real_time(), self->connection->station->zone);
  kl_iec_connection_send(self->connection, self->header, self->object);
  self->step = KL_IEC_SENT;
  self->end_us = now_us + apci->limits.t1_us;
  return false;
}

static void take_refusal(KlIecCommands *self) {
  const KlIecStation *station = self->connection->station;
  self->outputs[self->channel].value = NAN;
  self->outputs[self->channel].is_refused = true;
  kl_iec_station_count(station, KL_COUNT_ERRORS, 1);
  g_autofree char *text = g_strdup_printf(_("the station refuses the command for %s"),
                                          station->device->channels[self->channel].name);
  station->device->host->warn(station->device, self->channel, text);
  int64_t delay_us = kl_iec_station_get_duration(station, KL_IEC_REPEAT);
  if (delay_us > 0 && self->repeat_us == KL_IEC_NEVER)
    self->repeat_us = g_get_monotonic_time() + delay_us;
}

void kl_iec_commands_take_reply(KlIecCommands *self, const KlAsdu *reply) {
  const KlAsduHeader *header = &reply->header;
  bool is_unknown = header->cause >= KL_CAUSE_UNKNOWN_TYPE;
  /* Each confirmation's cause follows that of its request. */
  if (self->step != KL_IEC_SENT || header->type != self->header.type ||
      reply->objects[0].address != self->object.address ||
      (header->cause != self->header.cause + 1 && !is_unknown))
    return;
  self->step = KL_IEC_IDLE;
  if (self->header.cause == KL_CAUSE_DEACTIVATION)
    return;
  if (header->is_negative || is_unknown) {
    take_refusal(self);
  } else if ((self->object.flags & KL_IEC_SELECT) == 0) {
    self->outputs[self->channel].value = self->is_outdated ? NAN : self->object.value;
    self->outputs[self->channel].is_refused = false;
    get_device(self)->host->warn(get_device(self), self->channel, NULL);
  } else {
    self->step = KL_IEC_READY;
    if (self->is_outdated)
      self->header.cause = KL_CAUSE_DEACTIVATION;
    else
      self->object.flags &= ~KL_IEC_SELECT;
  }
}

int64_t kl_iec_commands_get_deadline(const KlIecCommands *self) {
  return MIN(self->repeat_us, self->step == KL_IEC_SENT ? self->end_us : KL_IEC_NEVER);
}

const KlDriverChannel *kl_iec_commands_find_refused(const KlIecCommands *self) {
  for (size_t i = 0; i < get_device(self)->channel_count; i++)
    if (self->outputs[i].is_refused)
      return &get_device(self)->channels[i];
  return NULL;
}
