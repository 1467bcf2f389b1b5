/* What a server says to one client. */
#include "simio/drivers/iec104/server.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
  KlIecSession *session;
  const KlIecStation *station;
  const uint8_t *bytes;
  size_t size;
  const KlAsduType *type;
  KlAsduHeader header;
  KlAsduObject object;
} Request;

/* Reports */

static uint8_t get_flags(KlAsduForm form, KlDriverSample sample) {
  bool is_over = !kl_asdu_form_holds(form, sample.value) && !isnan(sample.value);
  if (form == KL_FORM_COUNTER)
    return sample.quality == KL_DRIVER_BAD || is_over ? KL_IEC_INVALID : 0;
  return (sample.quality == KL_DRIVER_BAD ? KL_IEC_INVALID : 0) |
         (sample.quality == KL_DRIVER_UNCERTAIN ? KL_IEC_NOT_TOPICAL : 0) |
         (is_over && !kl_asdu_form_is_contact(form) ? KL_IEC_OVERFLOW : 0);
}

static KlIecTime make_tag(const KlIecSession *self, int64_t time_us) {
  return kl_iec_time_make(time_us + self->clock_shift_us, self->server->station->zone);
}

void kl_iec_session_report(KlIecSession *self, KlAsduHeader header, size_t channel) {
  const KlIecStation *station = self->server->station;
  const KlIecPoint *point = &station->points[channel];
  KlDriverSample sample = self->server->latest[channel];
  bool has_time = station->has_time_tags && header.cause == KL_CAUSE_SPONTANEOUS;
  header.type = kl_asdu_type_find(KL_ASDU_REPORT, point->form, has_time)->id;
  header.station = station->address;
  KlAsduObject object = { sample.value, point->address, .flags = get_flags(point->form, sample) };
  if (has_time)
    object.time = make_tag(self, sample.time_us != 0 ? sample.time_us : g_get_real_time());
  if (!kl_iec_backlog_add(&self->backlog, header, object))
    kl_iec_station_count(station, KL_COUNT_ERRORS, 1);
}

void kl_iec_session_note_start(KlIecSession *self) {
  if (self->connection.apci.state != KL_APCI_STARTED)
    return;
  self->has_started = true;
  if (!self->server->has_announced)
    kl_iec_backlog_add(&self->backlog,
                       (KlAsduHeader){ .type = KL_ASDU_END_OF_INITIALIZATION,
                                       .cause = KL_CAUSE_INITIALIZED,
                                       .station = self->server->station->address },
                       (KlAsduObject){ 0 });
  self->server->has_announced = true;
}

/* Replies */

static KlAsduHeader with_cause(const Request *request, KlAsduCause cause) {
  KlAsduHeader header = request->header;
  header.cause = cause;
  header.is_negative = false;
  return header;
}

static void reply(const Request *request, KlAsduCause cause, bool is_positive) {
  KlAsduHeader header = with_cause(request, cause);
  header.is_negative = !is_positive;
  kl_iec_backlog_add_mirror(&request->session->backlog, header, request->bytes, request->size);
  kl_iec_station_count(request->station, KL_COUNT_ERRORS, !is_positive);
}

static void refuse(const Request *request, KlAsduCause cause) { reply(request, cause, false); }

/* Commands */

static bool holds_selection(const KlIecSession *session, size_t channel) {
  return session->selection.channel == channel &&
         g_get_monotonic_time() < session->selection.end_us;
}

static bool is_selected_by_another(const KlIecSession *self, size_t channel) {
  const GPtrArray *sessions = self->server->sessions;
  for (guint i = 0; i < sessions->len; i++)
    if (sessions->pdata[i] != self && holds_selection(sessions->pdata[i], channel))
      return true;
  return false;
}

static bool is_timely(const Request *request) {
  int64_t most_us = kl_iec_station_get_duration(request->station, KL_IEC_COMMAND_AGE);
  if (most_us == 0 || !request->type->has_time)
    return true;
  int64_t sent_us = kl_iec_time_read(request->object.time, request->station->zone);
  return llabs(g_get_real_time() + request->session->clock_shift_us - sent_us) <= most_us;
}

static bool is_permitted(const Request *request, size_t channel) {
  return request->station->device->channels[channel].is_received &&
         isfinite(request->object.value) && is_timely(request) &&
         !is_selected_by_another(request->session, channel);
}

static void select_channel(const Request *request, size_t channel) {
  KlIecSession *session = request->session;
  session->selection.channel = channel;
  session->selection.value = request->object.value;
  session->selection.end_us =
      g_get_monotonic_time() + kl_iec_station_get_duration(request->station, KL_IEC_SELECTION);
}

/* A command with the test bit is answered, but must not touch the process. */
static bool execute(const Request *request, size_t channel) {
  const KlDevice *device = request->station->device;
  KlDriverSample sample = { request->object.value, KL_DRIVER_GOOD, g_get_real_time() };
  return request->header.is_test || device->host->put(device, channel, sample);
}

/* Single and double commands mean the same; the three kinds of set point do not. */
static bool suits(KlAsduForm command, KlAsduForm point) {
  return command == point || (kl_asdu_form_is_contact(command) && kl_asdu_form_is_contact(point));
}

static void answer_command(const Request *request) {
  KlIecSession *session = request->session;
  size_t channel = 0;
  if (!kl_iec_station_find(request->station->commanded, request->object.address, &channel) ||
      !suits(request->type->form, request->station->points[channel].form)) {
    refuse(request, KL_CAUSE_UNKNOWN_OBJECT);
    return;
  }
  bool was_selected = holds_selection(session, channel);
  if (was_selected)
    session->selection.end_us = 0;
  if (request->header.cause == KL_CAUSE_DEACTIVATION) {
    reply(request, KL_CAUSE_DEACTIVATED, was_selected);
  } else if (!is_permitted(request, channel)) {
    refuse(request, KL_CAUSE_CONFIRMATION);
  } else if ((request->object.flags & KL_IEC_SELECT) != 0) {
    select_channel(request, channel);
    reply(request, KL_CAUSE_CONFIRMATION, true);
  } else {
    bool is_in_order = was_selected ? session->selection.value == request->object.value
                                    : !request->station->points[channel].needs_select;
    bool is_done = is_in_order && execute(request, channel);
    reply(request, KL_CAUSE_CONFIRMATION, is_done);
    if (is_done)
      reply(request, KL_CAUSE_TERMINATION, true);
  }
}

/* Requests to the station */

static void answer_interrogation(const Request *request) {
  bool is_of_counters = request->type->id == KL_ASDU_COUNTER_INTERROGATION;
  bool is_accepted =
      request->object.flags == (is_of_counters ? KL_IEC_ALL_COUNTERS : KL_IEC_WHOLE_STATION) &&
      !request->session->backlog.is_interrogated[is_of_counters];
  reply(request, KL_CAUSE_CONFIRMATION, is_accepted);
  if (!is_accepted)
    return;
  KlAsduHeader header =
      with_cause(request, is_of_counters ? KL_CAUSE_COUNTERS_INTERROGATED : KL_CAUSE_INTERROGATED);
  for (size_t i = 0; i < request->station->device->channel_count; i++)
    if ((request->station->points[i].form == KL_FORM_COUNTER) == is_of_counters)
      kl_iec_session_report(request->session, header, i);
  reply(request, KL_CAUSE_TERMINATION, true);
}

static void answer_read(const Request *request) {
  size_t channel = 0;
  if (kl_iec_station_find(request->station->reported, request->object.address, &channel))
    kl_iec_session_report(request->session, with_cause(request, KL_CAUSE_REQUEST), channel);
  else
    refuse(request, KL_CAUSE_UNKNOWN_OBJECT);
}

/* The confirmation carries the time as it was before. */
static void answer_clock(const Request *request) {
  KlIecSession *session = request->session;
  int64_t now_us = g_get_real_time();
  int64_t time_us = kl_iec_time_read(request->object.time, request->station->zone);
  if (time_us == 0) {
    refuse(request, KL_CAUSE_CONFIRMATION);
    return;
  }
  kl_iec_backlog_add(&session->backlog, with_cause(request, KL_CAUSE_CONFIRMATION),
                     (KlAsduObject){ .time = make_tag(session, now_us) });
  if (!request->header.is_test)
    session->clock_shift_us = time_us - now_us;
}

static bool is_for_all_stations(const Request *request) {
  uint8_t id = request->header.type;
  return request->header.station == KL_ASDU_BROADCAST &&
         (id == KL_ASDU_INTERROGATION || id == KL_ASDU_COUNTER_INTERROGATION ||
          id == KL_ASDU_CLOCK);
}

static bool has_known_cause(const Request *request) {
  uint8_t cause = request->header.cause;
  if (request->header.is_negative)
    return false;
  if (request->type->id == KL_ASDU_READ)
    return cause == KL_CAUSE_REQUEST;
  return cause == KL_CAUSE_ACTIVATION ||
         (cause == KL_CAUSE_DEACTIVATION && request->type->purpose == KL_ASDU_COMMAND);
}

static void answer_known(const Request *request) {
  uint8_t id = request->type->id;
  if (request->header.station != request->station->address)
    refuse(request, KL_CAUSE_UNKNOWN_STATION);
  else if (!has_known_cause(request))
    refuse(request, KL_CAUSE_UNKNOWN_CAUSE);
  else if (request->type->purpose == KL_ASDU_COMMAND)
    answer_command(request);
  else if (id == KL_ASDU_READ)
    answer_read(request);
  else if (request->object.address != 0)
    refuse(request, KL_CAUSE_UNKNOWN_OBJECT);
  else if (id == KL_ASDU_CLOCK)
    answer_clock(request);
  else if (id == KL_ASDU_TEST || id == KL_ASDU_TIMED_TEST)
    reply(request, KL_CAUSE_CONFIRMATION, true);
  else
    answer_interrogation(request);
}

void kl_iec_session_answer(void *data, const uint8_t *bytes, size_t size) {
  KlIecSession *self = data;
  KlAsdu asdu;
  if (!kl_iec_connection_decode(&self->connection, bytes, size, &asdu))
    return;
  kl_iec_session_note_start(self);
  Request request = { self,
                      self->server->station,
                      bytes,
                      size,
                      kl_asdu_type_of(asdu.header.type),
                      .header = asdu.header };
  if (is_for_all_stations(&request))
    request.header.station = request.station->address;
  if (request.type == NULL || request.type->purpose == KL_ASDU_REPORT ||
      request.type->id == KL_ASDU_END_OF_INITIALIZATION) {
    refuse(&request, KL_CAUSE_UNKNOWN_TYPE);
  } else if (asdu.count != 1) {
    kl_apci_fail(&self->connection.apci, _("a malformed ASDU came"));
  } else {
    request.object = asdu.objects[0];
    answer_known(&request);
  }
  if (kl_iec_backlog_is_overrun(&self->backlog))
    kl_apci_fail(&self->connection.apci, _("the other side does not read what is sent to it"));
}
