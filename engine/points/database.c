#include "engine/base/forces.h"
#include "engine/points/database-private.h"

#include <string.h>

static const KlDatabase *get_database(const KlHost *host) {
  const KlService *service = kl_host_get_service(host, &kl_database_service);
  return service != NULL ? service->setup : NULL;
}

guint kl_database_count(const KlDatabase *database) {
  return database != NULL ? database->points->len : 0;
}

const KlPlacedPoint *kl_database_get(const KlDatabase *database, guint index) {
  return &g_array_index(database->points, KlDatabasePoint, index).placed;
}

static KlVisit visit_at(KlHost *host, const KlDatabase *database, guint index) {
  return kl_visit(host, database, &g_array_index(database->points, KlDatabasePoint, index));
}

static bool visit_id(KlHost *host, KlPointId id, KlVisit *visit) {
  const KlDatabase *database = get_database(host);
  const KlPlacedPoint *point = database != NULL ? kl_database_find(database, id) : NULL;
  if (point != NULL)
    *visit = kl_visit(host, database, (const KlDatabasePoint *)point);
  return point != NULL;
}

const KlPassport *kl_visit_follow(const KlVisit *visit, int16_t link) {
  const KlPlacedPoint *point =
      kl_database_find(visit->database, (KlPointId){ KL_POINT_ANALOG_INPUT, (uint32_t)link });
  return point != NULL ? kl_placed_point_get_passport(point, visit->host->image) : NULL;
}

static bool is_analog(const KlVisit *visit) {
  return (KL_ANALOG_KINDS & 1 << kl_visit_get_kind(visit)) != 0;
}

static double get_now(const KlHost *host) {
  return (double)kl_image_header(host->image)->now_us / G_USEC_PER_SEC;
}

/* Goes by bits, so that a NaN does not change in every cycle. */
static inline void stamp(const KlVisit *visit, double now) {
  KlPointMemory *memory = visit->memory;
  uint32_t bits = 0;
  memcpy(&bits, &visit->passport->analog, sizeof bits);
  if (bits == memory->stamped_bits && visit->passport->quality == memory->stamped_quality)
    return;
  memory->stamped_bits = bits;
  memory->stamped_quality = visit->passport->quality;
  visit->passport->time_stamp = now;
}

static KlFault get_declared_fault(const KlPassport *passport) {
  return passport->quality < KL_QUALITY_UNCERTAIN ? KL_FAULT_DECLARED : KL_FAULT_NONE;
}

static void start(KlService *service) {
  const KlDatabase *database = service->setup;
  kl_database_get_summary(database, service->host)->visits_all = database->reads_stamps;
  for (guint i = 0; i < database->points->len; i++) {
    KlVisit visit = visit_at(service->host, database, i);
    kl_channel_start(&visit);
    visit.passport->regulator.position =
        kl_visit_get_kind(&visit) == KL_POINT_ANALOG_OUTPUT ? visit.passport->analog : 0;
    if (visit.passport->is_off_poll)
      visit.passport->quality = KL_QUALITY_UNCERTAIN;
    visit.memory->was_off_poll = visit.passport->is_off_poll;
    stamp(&visit, get_now(service->host));
  }
}

static void check_value(const KlVisit *visit) {
  kl_alarms_check_limits(visit);
  if (kl_visit_get_kind(visit) == KL_POINT_ANALOG_OUTPUT) {
    kl_regulator_read_position(visit);
    kl_alarms_check_regulator(visit);
  }
}

/* At first, a value that a program or a regulator computes has yet to mean anything. */
static bool is_awaited(const KlVisit *visit) {
  return !visit->memory->has_begun && !visit->memory->is_set &&
         (visit->point->placed.is_written || visit->passport->regulator.is_automatic);
}

/* Alarms and channels must see a forced value, not the one that it stands for. */
static void hold_forces(const KlVisit *visit) {
  uint8_t *image = visit->host->image;
  if (G_UNLIKELY(kl_image_get_forces(image)->count > 0))
    kl_image_hold_forces_in(image, visit->point->placed.offset, sizeof(KlPassport));
}

static void take_input(const KlVisit *visit, double now) {
  if (visit->passport->is_off_poll != visit->memory->was_off_poll)
    kl_alarms_switch_polling(visit);
  bool is_polled = kl_visit_is_polled(visit);
  KlFault fault = is_polled ? kl_channel_read(visit) : get_declared_fault(visit->passport);
  hold_forces(visit);
  stamp(visit, G_UNLIKELY(visit->memory->has_time_tag) ? visit->passport->time_stamp : now);
  visit->memory->has_time_tag = false;
  if (fault != KL_FAULT_NONE || (visit->passport->alarms & KL_ALARM_BAD) != 0)
    kl_alarms_check_fault(visit, fault);
  if (is_analog(visit) && (is_polled || !is_awaited(visit))) {
    check_value(visit);
    kl_alarms_check_rate(visit);
  }
  visit->memory->has_begun = true;
}

static guint get_length(const KlRound *round, const KlSummary *summary) {
  return summary->visits_all ? round->points->len : round->usual;
}

static void before_programs(KlService *service) {
  const KlDatabase *database = service->setup;
  KlSummary *summary = kl_database_get_summary(database, service->host);
  double now = get_now(service->host);
  int new_alarms = 0;
  guint length = get_length(&database->before_programs, summary);
  for (guint i = 0; i < length; i++) {
    KlVisit visit = kl_visit(service->host, database, database->before_programs.points->pdata[i]);
    take_input(&visit, now);
    new_alarms |= visit.passport->new_alarms;
  }
  summary->new_alarms = new_alarms;
  summary->is_stale = false;
}

static void give_output(const KlVisit *visit) {
  if (kl_visit_get_kind(visit) == KL_POINT_ANALOG_OUTPUT) {
    kl_regulator_read_position(visit);
    if (visit->database->runs_regulators)
      kl_regulator_step(visit);
    hold_forces(visit);
  }
  kl_channel_write(visit);
  if (kl_visit_is_polled(visit))
    return;
  kl_alarms_check_fault(visit, get_declared_fault(visit->passport));
  if (is_analog(visit))
    check_value(visit);
}

static void after_programs(KlService *service) {
  const KlDatabase *database = service->setup;
  const KlSummary *summary = kl_database_get_summary(database, service->host);
  double now = get_now(service->host);
  guint length = get_length(&database->after_programs, summary);
  for (guint i = 0; i < length; i++) {
    KlVisit visit = kl_visit(service->host, database, database->after_programs.points->pdata[i]);
    give_output(&visit);
    stamp(&visit, now);
  }
}

static void acknowledge(const KlVisit *visit) {
  if (visit->passport->new_alarms != 0)
    kl_database_get_summary(visit->database, visit->host)->is_stale = true;
  visit->passport->new_alarms = 0;
  visit->memory->has_new_events = false;
  kl_channel_acknowledge(visit);
}

bool kl_host_acknowledge(KlHost *host, KlPointId id) {
  KlVisit visit;
  if (!visit_id(host, id, &visit))
    return false;
  if (visit.memory->has_new_events)
    kl_alarms_tell_acknowledged(&visit);
  acknowledge(&visit);
  return true;
}

void kl_host_clear_count(KlHost *host, KlPointId id) {
  KlVisit visit;
  if (!visit_id(host, id, &visit))
    return;
  visit.passport->raw = 0;
  visit.memory->analog.sensor = (KlSensorMemory){ 0 };
}

char *kl_point_format_position(KlPointId id, const KlPointRow *row) {
  return row != NULL && row->position[0] != '\0' ? g_strdup(row->position) : kl_point_id_format(id);
}

static void note_event(KlService *service, const KlEvent *event) {
  KlVisit visit;
  if (event->point != 0 && kl_status_needs_acknowledging(event->status) &&
      visit_id(service->host, kl_point_id_unpack(event->point), &visit))
    visit.memory->has_new_events = true;
}

static bool adopt_command(const void *setup, void *command, size_t size,
                          const KlAdoption *adoption) {
  return size == sizeof(KlAcknowledgement);
}

static void apply(KlService *service, const void *request, size_t size) {
  const KlDatabase *database = service->setup;
  KlAcknowledgement command;
  g_return_if_fail(size == sizeof command);
  memcpy(&command, request, sizeof command);
  if (command.point != KL_ALL_POINTS) {
    KlVisit visit;
    if (visit_id(service->host, kl_point_id_unpack(command.point), &visit))
      acknowledge(&visit);
    return;
  }
  for (guint i = 0; i < database->points->len; i++) {
    KlVisit visit = visit_at(service->host, database, i);
    acknowledge(&visit);
  }
}

int kl_host_get_new_alarms(KlHost *host) {
  const KlDatabase *database = get_database(host);
  if (database == NULL)
    return 0;
  KlSummary *summary = kl_database_get_summary(database, host);
  if (summary->is_stale) {
    summary->is_stale = false;
    summary->new_alarms = 0;
    for (guint i = 0; i < database->points->len; i++)
      summary->new_alarms |= visit_at(host, database, i).passport->new_alarms;
  }
  return summary->new_alarms;
}

KlPassport *kl_host_find_passport(const KlHost *host, KlPointId id) {
  KlVisit visit;
  if (!visit_id((KlHost *)host, id, &visit))
    return NULL;
  stamp(&visit, get_now(host));
  return visit.passport;
}

const KlPlacedPoint *kl_host_find_numbered_point(const KlHost *host, int32_t number) {
  const KlDatabase *database = get_database(host);
  return database != NULL ? g_hash_table_lookup(database->by_number, GINT_TO_POINTER(number))
                          : NULL;
}

static int compare_with_offset(const void *offset, const void *point) {
  uint32_t wanted = *(const uint32_t *)offset;
  uint32_t first = ((const KlDatabasePoint *)point)->placed.offset;
  return wanted < first ? -1 : wanted >= first + sizeof(KlPassport);
}

static const KlDatabasePoint *find_by_place(const KlDatabase *database, KlPlace place) {
  return bsearch(&place.offset, database->points->data, database->points->len,
                 sizeof(KlDatabasePoint), compare_with_offset);
}

static void offer_field(const KlPlacedPoint *point, const char *suffix, size_t field,
                        KlSourceFunc func, void *data) {
  g_autofree char *owner = kl_point_id_format(point->id);
  g_autofree char *name = g_strconcat(owner, suffix, NULL);
  func(name, (KlPlace){ point->offset + (uint32_t)field, kl_point_kind_type(point->id.kind) },
       data);
}

static void list_sources(const void *setup, KlPlace place, KlSourceFunc func, void *data) {
  const KlDatabasePoint *found = find_by_place(setup, place);
  const KlPlacedPoint *point = found != NULL ? &found->placed : NULL;
  if (point == NULL || point->row == NULL)
    return;
  const KlPassport *passport = &point->row->passport;

  const KlPlacedPoint *measurement = kl_database_find(
      setup, (KlPointId){ KL_POINT_ANALOG_INPUT, (uint32_t)passport->regulator.measurement });
  if (kl_point_kind_is_input(point->id.kind) && passport->board != 0)
    offer_field(point, ".сигнал", offsetof(KlPassport, raw), func, data);
  if (place.offset != point->offset) {
    offer_field(point, "", 0, func, data);
  } else if (measurement != NULL) {
    offer_field(measurement, "", 0, func, data);
    offer_field(point, ".задание", offsetof(KlPassport, regulator.set_point), func, data);
  }
}

/* 0 unless the field is a limit that may be absent. */
static KlLimit find_limit(size_t field) {
  static const size_t fields[] = {
    offsetof(KlPassport, low_alarm),
    offsetof(KlPassport, low_warning),
    offsetof(KlPassport, high_warning),
    offsetof(KlPassport, high_alarm),
    offsetof(KlPassport, regulator.actuator_low),
    offsetof(KlPassport, regulator.actuator_high),
  };
  for (size_t i = 0; i < G_N_ELEMENTS(fields); i++)
    if (fields[i] == field)
      return KL_LIMIT_LOW_ALARM << i;
  return 0;
}

void kl_host_simulate_write(KlHost *host, KlPlace place) {
  const KlDatabase *database = get_database(host);
  const KlDatabasePoint *point = database != NULL ? find_by_place(database, place) : NULL;
  if (point == NULL)
    return;
  KlVisit visit = kl_visit(host, database, point);
  KlPassport *passport = visit.passport;
  size_t field = place.offset - point->placed.offset;
  kl_database_get_summary(database, host)->visits_all |= kl_placed_point_is_plain(&point->placed);
  passport->limits_set = (int16_t)(passport->limits_set | find_limit(field));
  if (field == offsetof(KlPassport, analog)) {
    visit.memory->is_set = true;
    if (kl_visit_is_polled(&visit))
      kl_channel_simulate(&visit, kl_passport_get_value(passport, kl_visit_get_kind(&visit)));
  } else if (field == offsetof(KlPassport, raw) && passport->board == 0) {
    visit.memory->is_set = true;
    memcpy(&passport->analog, &passport->raw, sizeof passport->raw);
  } else if (field == offsetof(KlPassport, raw)) {
    visit.memory->is_asked = false;
  }
}

void kl_host_simulate_quantity(KlHost *host, KlPointId id, double value) {
  KlVisit visit;
  if (!visit_id(host, id, &visit))
    return;
  if (visit.passport->board != 0) {
    kl_channel_simulate(&visit, kl_value_real(KL_TYPE_F32, value).f32);
  } else if (!visit.passport->is_off_poll) {
    KlPlace place = { visit.point->placed.offset, kl_point_kind_type(id.kind) };
    kl_value_store(host->image, place, kl_value_real(KL_TYPE_F64, value));
    kl_host_simulate_write(host, place);
  }
}

void kl_host_feed_input(KlHost *host, KlPointId id, KlFeed feed, float value, int64_t time_us) {
  KlVisit visit;
  if (!visit_id(host, id, &visit) || !kl_visit_is_polled(&visit))
    return;
  kl_channel_feed(&visit, feed, value);
  visit.memory->has_time_tag = time_us != 0;
  if (time_us != 0)
    visit.passport->time_stamp = (double)time_us / G_USEC_PER_SEC;
}

KlSensorReading kl_host_read_signal(KlHost *host, KlPointId id, double signal) {
  KlVisit visit;
  return visit_id(host, id, &visit) ? kl_channel_try_signal(&visit, signal)
                                    : (KlSensorReading){ .state = KL_SIGNAL_BREAK };
}

const KlServiceClass kl_database_service = {
  .id = "database",
  .prepare = kl_database_prepare,
  .free_setup = kl_database_free,
  .list_sources = list_sources,
  .adopt_command = adopt_command,
  .start = start,
  .apply = apply,
  .note_event = note_event,
  .before_programs = before_programs,
  .after_programs = after_programs,
};
