/* The controlling station: one connection, from STARTDT to STOPDT. */
#include "simio/drivers/iec104/commands.h"
#include "simio/drivers/iec104/dial.h"
#include "simio/drivers/iec104/roles.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A request that is sent on connecting, and then periodically. */
typedef struct {
  uint8_t type, qualifier;
  bool is_wanted;
  int64_t period_us, due_us;
} Chore;

enum { CLOCK, INTERROGATION, COUNTERS, CHORE_COUNT };

typedef struct {
  const KlIecStation *station;
  KlIecConnection connection;
  KlIecCommands commands;
  Chore chores[CHORE_COUNT];
  bool has_begun, is_up, is_stopping;
  bool is_last;      /* it connects after the stop, only to send the safe values */
  int64_t up_end_us; /* by when the station must answer */
} Client;

static bool has_counters(const KlIecStation *station) {
  for (size_t i = 0; i < station->device->channel_count; i++)
    if (station->points[i].form == KL_FORM_COUNTER)
      return true;
  return false;
}

/* The station knows nothing of us: it has just been reached, or has restarted. */
static void begin(Client *self) {
  int64_t clock_us = kl_iec_station_get_duration(self->station, KL_IEC_SYNCHRONIZE);
  int64_t poll_us = kl_iec_station_get_duration(self->station, KL_IEC_INTERROGATE);
  self->chores[CLOCK] = (Chore){ KL_ASDU_CLOCK, 0, clock_us > 0, clock_us, 0 };
  self->chores[INTERROGATION] =
      (Chore){ KL_ASDU_INTERROGATION, KL_IEC_WHOLE_STATION, true, poll_us, 0 };
  self->chores[COUNTERS] = (Chore){ KL_ASDU_COUNTER_INTERROGATION, KL_IEC_ALL_COUNTERS,
                                    has_counters(self->station), poll_us, 0 };
  kl_iec_commands_renew(&self->commands);
  self->has_begun = true;
}

/* Returns when the next is due, or never if that is up to the station. */
static int64_t do_chores(Client *self) {
  int64_t now_us = g_get_monotonic_time(), next_us = KL_IEC_NEVER;
  for (Chore *chore = self->chores; chore < self->chores + CHORE_COUNT; chore++) {
    if (!chore->is_wanted)
      continue;
    if (now_us >= chore->due_us) {
      if (!kl_apci_can_send(&self->connection.apci))
        return KL_IEC_NEVER;
      kl_iec_connection_send(
          &self->connection, (KlAsduHeader){ .type = chore->type, .cause = KL_CAUSE_ACTIVATION },
          (KlAsduObject){ .flags = chore->qualifier,
                          .time = kl_iec_time_make(g_get_real_time(), self->station->zone) });
      chore->due_us = chore->period_us > 0 ? now_us + chore->period_us : KL_IEC_NEVER;
    }
    next_us = MIN(next_us, chore->due_us);
  }
  return next_us;
}

/* What comes */

static KlDriverQuality judge(KlAsduForm form, const KlAsduObject *object) {
  if ((object->flags & KL_IEC_INVALID) != 0 || !isfinite(object->value))
    return KL_DRIVER_BAD;
  int doubts = KL_IEC_NOT_TOPICAL | KL_IEC_SUBSTITUTED | KL_IEC_BLOCKED | KL_IEC_OVERFLOW;
  /* A counter's other bits are its reading's number, a carry and an adjustment. */
  return form != KL_FORM_COUNTER && (object->flags & doubts) != 0 ? KL_DRIVER_UNCERTAIN
                                                                  : KL_DRIVER_GOOD;
}

static void take_reports(const Client *self, const KlAsduType *type, const KlAsdu *asdu) {
  const KlDevice *device = self->station->device;
  for (const KlAsduObject *object = asdu->objects; object < asdu->objects + asdu->count; object++) {
    size_t channel = 0;
    if (!kl_iec_station_find(self->station->reported, object->address, &channel))
      continue;
    int64_t time_us = type->has_time ? kl_iec_time_read(object->time, self->station->zone) : 0;
    device->host->put(device, channel,
                      (KlDriverSample){ object->value, judge(type->form, object), time_us });
  }
}

static void note_up(Client *self) {
  if (!self->is_up)
    self->station->device->host->connect(self->station->device);
  self->is_up = true;
  self->up_end_us = KL_IEC_NEVER;
}

static void take_system(Client *self, const KlAsduHeader *header) {
  bool is_refusal = header->is_negative || header->cause >= KL_CAUSE_UNKNOWN_TYPE;
  if (is_refusal && header->type == KL_ASDU_INTERROGATION && !self->is_up)
    kl_apci_fail(&self->connection.apci, _("the station refused the general interrogation"));
  else if (is_refusal)
    kl_iec_station_count(self->station, KL_COUNT_ERRORS, 1);
  else if (header->type == KL_ASDU_INTERROGATION)
    note_up(self);
  /* Until the link is up, the station has yet to answer what this would repeat. */
  else if (header->type == KL_ASDU_END_OF_INITIALIZATION && self->is_up)
    begin(self);
}

static void take_asdu(void *data, const uint8_t *bytes, size_t size) {
  Client *self = data;
  KlAsdu asdu;
  if (!kl_iec_connection_decode(&self->connection, bytes, size, &asdu))
    return;
  const KlAsduType *type = kl_asdu_type_of(asdu.header.type);
  if (type == NULL)
    kl_iec_station_count(self->station, KL_COUNT_ERRORS, 1);
  if (type == NULL || asdu.count == 0 || asdu.header.is_test ||
      asdu.header.station != self->station->address)
    return;
  if (asdu.header.cause == KL_CAUSE_UNKNOWN_STATION)
    kl_apci_fail(&self->connection.apci, _("the station has another common address"));
  else if (type->purpose == KL_ASDU_REPORT)
    take_reports(self, type, &asdu);
  else if (type->purpose == KL_ASDU_COMMAND)
    kl_iec_commands_take_reply(&self->commands, &asdu);
  else
    take_system(self, &asdu.header);
}

/* The exchange */

/* Sends what is due. Returns when it is next needed. */
static int64_t advance(Client *self) {
  KlApci *apci = &self->connection.apci;
  int64_t now_us = g_get_monotonic_time();
  if (!self->has_begun) {
    begin(self);
    self->up_end_us = now_us + apci->limits.t1_us;
  }
  if (now_us >= self->up_end_us) {
    apci->has_timed_out = true;
    kl_apci_fail(apci, _("the general interrogation was not confirmed within t1"));
  }
  int64_t end_us = self->is_stopping && self->is_up ? KL_IEC_NEVER : do_chores(self);
  if (!self->is_up)
    return MIN(end_us, self->up_end_us);
  if (kl_iec_commands_advance(&self->commands) && self->is_stopping)
    kl_apci_stop(apci, now_us);
  return MIN(end_us, kl_iec_commands_get_deadline(&self->commands));
}

static void exchange(Client *self) {
  const KlDevice *device = self->station->device;
  KlApci *apci = &self->connection.apci;
  kl_apci_start(apci, g_get_monotonic_time());
  for (;;) {
    if (!self->is_stopping && device->host->is_stopping(device)) {
      self->is_stopping = true;
      kl_iec_commands_renew(&self->commands);
    }
    int64_t end_us = apci->state == KL_APCI_STARTED ? advance(self) : KL_IEC_NEVER;
    kl_iec_connection_flush(&self->connection);
    if (apci->failure != NULL || apci->state == KL_APCI_STOPPED ||
        (self->is_stopping && !self->has_begun && !self->is_last))
      return;
    GPollFD files[2] = { kl_iec_connection_watch(&self->connection) };
    kl_iec_sleep(device, files, 1, MIN(end_us, kl_apci_get_deadline(apci)));
    kl_iec_connection_read(&self->connection, take_asdu, self);
  }
}

/* Once STOPDT is sent the safe values are in place, and it matters little how the link ends. */
static void report_end(const Client *self) {
  const KlDevice *device = self->station->device;
  const KlApci *apci = &self->connection.apci;
  const KlDriverChannel *refused = kl_iec_commands_find_refused(&self->commands);
  if (apci->state == KL_APCI_STARTING || apci->state == KL_APCI_STARTED) {
    if (apci->failure != NULL)
      device->host->fail(device, apci->failure);
  } else if (refused != NULL) {
    g_autofree char *text =
        g_strdup_printf(_("the station refused the safe value of %s"), refused->name);
    device->host->fail(device, text);
  }
}

void kl_iec_run_client(void *data) {
  Client self = { .station = data };
  self.is_last = self.station->device->host->is_stopping(self.station->device);
  int fd = kl_iec_dial(self.station);
  if (fd < 0)
    return;
  kl_iec_connection_open(&self.connection, self.station, fd, false);
  kl_iec_commands_init(&self.commands, &self.connection);
  exchange(&self);
  report_end(&self);
  kl_iec_commands_clear(&self.commands);
  kl_iec_connection_close(&self.connection);
}
