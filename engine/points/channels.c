/* Between a channel's electrical signal and a point's value. */
#include "engine/points/database-private.h"

#include <math.h>

/* Of the value and the scale: more than a 32-bit signal loses on its way there and back. */
#define ROUND_TRIP_ERROR 1e-5
#define LONGEST_DEBOUNCE_S 1e9

static const KlSensorType *get_sensor(const KlVisit *visit) {
  const KlPassport *passport = visit->passport;
  if (passport->sensor == visit->point->sensor_number)
    return visit->point->sensor;
  return kl_profile_get_sensor(visit->database->profile, passport->board, passport->input,
                               passport->sensor);
}

static KlSensorScale get_scale(const KlPassport *passport) {
  return (KlSensorScale){ passport->min, passport->max, passport->signal_min,
                          passport->signal_max };
}

typedef struct {
  float celsius;
  bool is_doubtful;
} Junction;

static Junction get_junction(const KlVisit *visit, const KlSensorType *sensor) {
  if (sensor->kind != KL_SENSOR_THERMOCOUPLE || visit->passport->cold_junction == 0)
    return (Junction){ 0 };
  const KlPassport *junction = kl_visit_follow(visit, visit->passport->cold_junction);
  if (junction == NULL)
    return (Junction){ .is_doubtful = true };
  return (Junction){ junction->analog, junction->quality < KL_QUALITY_GOOD };
}

static void make_signal(const KlVisit *visit, const KlSensorType *sensor, float value) {
  KlAnalogMemory *memory = &visit->memory->analog;
  KlSensorScale scale = get_scale(visit->passport);
  memory->asked = value;
  memory->asked_junction = get_junction(visit, sensor).celsius;
  memory->asked_signal = (float)kl_sensor_get_signal(sensor, &scale, value, memory->asked_junction);
  visit->passport->raw = memory->asked_signal;
  visit->memory->is_asked = true;
}

void kl_channel_simulate(const KlVisit *visit, float value) {
  if (kl_visit_get_kind(visit) == KL_POINT_DISCRETE_INPUT)
    visit->passport->raw_discrete = value != 0;
  else if (get_sensor(visit) != NULL)
    make_signal(visit, get_sensor(visit), value);
}

KlSensorReading kl_channel_try_signal(const KlVisit *visit, double signal) {
  const KlSensorType *sensor = get_sensor(visit);
  if (sensor == NULL)
    return (KlSensorReading){ .state = KL_SIGNAL_BREAK };
  KlSensorScale scale = get_scale(visit->passport);
  return kl_sensor_read(sensor, &scale, signal, get_junction(visit, sensor).celsius, NULL);
}

/* A simulated thermocouple stays as hot as it was told to be when its cold junction warms. */
static void follow_junction(const KlVisit *visit, const KlSensorType *sensor, float junction) {
  const KlAnalogMemory *memory = &visit->memory->analog;
  if (visit->passport->raw != memory->asked_signal && !isnan(memory->asked_junction))
    visit->memory->is_asked = false;
  else if (junction != memory->asked_junction)
    make_signal(visit, sensor, memory->asked);
}

/* Who sets 350 °C should read 350, not 349.99997. */
static float undo_rounding(const KlVisit *visit, const KlSensorType *sensor, double value) {
  double asked = visit->memory->analog.asked;
  double size = fabs(asked) + fabs((double)visit->passport->max - visit->passport->min);
  bool is_same =
      sensor->kind != KL_SENSOR_COUNTER && fabs(value - asked) <= ROUND_TRIP_ERROR * size;
  return (float)(is_same ? asked : value);
}

static void mark_overflow(const KlVisit *visit, const KlSensorType *sensor,
                          const KlSensorReading *reading) {
  KlPassport *passport = visit->passport;
  bool is_over = sensor->kind != KL_SENSOR_COUNTER && reading->state != KL_SIGNAL_BREAK &&
                 (float)reading->value > MAX(passport->min, passport->max);
  if (reading->has_overflowed || (is_over && !visit->memory->was_over_scale))
    passport->overflow = true;
  visit->memory->was_over_scale = is_over;
}

static KlFault convert(const KlVisit *visit, const KlSensorType *sensor) {
  KlPassport *passport = visit->passport;
  KlAnalogMemory *memory = &visit->memory->analog;
  Junction junction = get_junction(visit, sensor);
  if (visit->memory->is_asked)
    follow_junction(visit, sensor, junction.celsius);
  KlSensorScale scale = get_scale(passport);
  KlSensorReading reading =
      kl_sensor_read(sensor, &scale, passport->raw, junction.celsius, &memory->sensor);
  if (visit->memory->is_asked)
    reading.value = undo_rounding(visit, sensor, reading.value);
  mark_overflow(visit, sensor, &reading);
  if (reading.state == KL_SIGNAL_GOOD)
    memory->good = (float)reading.value;
  passport->quality = junction.is_doubtful ? KL_QUALITY_UNCERTAIN : KL_QUALITY_GOOD;
  return (KlFault)reading.state;
}

static KlFault read_analog(const KlVisit *visit) {
  KlPassport *passport = visit->passport;
  const KlSensorType *sensor = get_sensor(visit);
  KlFault fault = sensor != NULL ? convert(visit, sensor) : KL_FAULT_SENSOR_TYPE;
  bool is_replaced = fault != KL_FAULT_NONE && passport->is_replacing;
  passport->analog = is_replaced ? passport->replacement : visit->memory->analog.good;
  return fault;
}

static KlFault read_discrete(const KlVisit *visit) {
  KlPassport *passport = visit->passport;
  KlDebounce *debounce = &visit->memory->debounce;
  /* In whole milliseconds, since a 32-bit 60.2 is a little more than 602 cycles of 100 ms. */
  int64_t settle_us = passport->debounce_time > 0
                          ? llround(MIN(passport->debounce_time, LONGEST_DEBOUNCE_S) * 1e3) * 1000
                          : 0;
  passport->discrete =
      kl_debounce_step(debounce, (KlDebounceMode)passport->debounce_mode, settle_us,
                       passport->raw_discrete, kl_visit_get_period_us(visit));
  passport->quality = KL_QUALITY_GOOD;
  if (debounce->is_chattering && passport->is_replacing)
    passport->discrete = passport->replacement_discrete;
  return debounce->is_chattering ? KL_FAULT_CHATTER : KL_FAULT_NONE;
}

static bool is_analog(const KlVisit *visit) {
  return kl_visit_get_kind(visit) == KL_POINT_ANALOG_INPUT;
}

static KlFault mark_fault(KlPassport *passport, KlFault fault) {
  if (fault != KL_FAULT_NONE)
    passport->quality = passport->is_replacing ? KL_QUALITY_UNCERTAIN : KL_QUALITY_BAD;
  return fault;
}

static KlFault read_signal(const KlVisit *visit) {
  return mark_fault(visit->passport, is_analog(visit) ? read_analog(visit) : read_discrete(visit));
}

static bool has_fallback(KlFeed feed) {
  return feed == KL_FEED_BAD_FALLBACK || feed == KL_FEED_LOST_FALLBACK;
}

static bool is_in_units(KlFeed feed) {
  return feed == KL_FEED_VALUE || feed == KL_FEED_UNCERTAIN_VALUE;
}

/* With no news, a contact keeps the last value that the device gave, whatever is simulated. */
static void feed_discrete(const KlVisit *visit, KlFeed feed, float value) {
  KlPassport *passport = visit->passport;
  passport->raw_discrete = value != 0;
  if (feed < KL_FEED_BAD)
    return;
  passport->discrete =
      passport->is_replacing && !has_fallback(feed) ? passport->replacement_discrete : value != 0;
  visit->memory->debounce = (KlDebounce){ 0 };
}

static void feed_analog(const KlVisit *visit, KlFeed feed, float value) {
  KlPassport *passport = visit->passport;
  if (is_in_units(feed)) {
    kl_channel_simulate(visit, value);
    passport->analog = visit->memory->analog.good = value;
  } else if (feed < KL_FEED_BAD) {
    passport->raw = value;
    visit->memory->is_asked = false;
  } else if (has_fallback(feed)) {
    passport->analog = value;
  } else {
    passport->analog = passport->is_replacing ? passport->replacement : visit->memory->analog.good;
  }
}

void kl_channel_feed(const KlVisit *visit, KlFeed feed, float value) {
  visit->memory->feed = feed;
  if (is_analog(visit))
    feed_analog(visit, feed, value);
  else
    feed_discrete(visit, feed, value);
}

G_GNUC_NO_INLINE static KlFault read_fed(const KlVisit *visit) {
  KlPassport *passport = visit->passport;
  KlFeed feed = visit->memory->feed;
  visit->memory->feed = KL_FEED_NONE;
  if (feed >= KL_FEED_BAD) {
    KlFault fault = mark_fault(passport, feed >= KL_FEED_LOST ? KL_FAULT_LINK : KL_FAULT_DEVICE);
    if (has_fallback(feed))
      passport->quality = KL_QUALITY_BAD;
    return fault;
  }
  passport->quality = KL_QUALITY_GOOD;
  KlFault fault = is_analog(visit) && is_in_units(feed) ? KL_FAULT_NONE : read_signal(visit);
  if (feed >= KL_FEED_UNCERTAIN_SIGNAL)
    passport->quality = MIN(passport->quality, KL_QUALITY_UNCERTAIN);
  return fault;
}

KlFault kl_channel_read(const KlVisit *visit) {
  return G_UNLIKELY(visit->memory->feed != KL_FEED_NONE) ? read_fed(visit) : read_signal(visit);
}

static void write_analog(KlPassport *passport) {
  double part =
      ((double)passport->analog - passport->min) / ((double)passport->max - passport->min);
  double span = (double)passport->signal_max - passport->signal_min;
  if (passport->regulator.type == KL_REGULATOR_PULSE)
    passport->raw = (float)(passport->regulator.more - passport->regulator.less);
  else if (!isnan(part))
    passport->raw = (float)(passport->signal_min + CLAMP(part, 0, 1) * span);
}

void kl_channel_write(const KlVisit *visit) {
  KlPassport *passport = visit->passport;
  if (passport->board != 0 && kl_visit_get_kind(visit) == KL_POINT_DISCRETE_OUTPUT)
    passport->raw_discrete = passport->discrete;
  else if (passport->board != 0 && kl_visit_get_kind(visit) == KL_POINT_ANALOG_OUTPUT)
    write_analog(passport);
}

/* With no initial value, a loop whose scale lacks 0 starts at the nearer end, not broken. */
static void start_analog(const KlVisit *visit) {
  KlPassport *passport = visit->passport;
  const KlSensorType *sensor = get_sensor(visit);
  if (passport->analog == 0 && sensor != NULL &&
      (kl_sensor_is_linear(sensor) || sensor->kind == KL_SENSOR_TRANSMITTER))
    passport->analog =
        CLAMP(0, MIN(passport->min, passport->max), MAX(passport->min, passport->max));
  visit->memory->analog.good = passport->analog;
}

void kl_channel_start(const KlVisit *visit) {
  KlPointKind kind = kl_visit_get_kind(visit);
  if (visit->passport->board == 0)
    return;
  if (kind == KL_POINT_ANALOG_INPUT)
    start_analog(visit);
  if (kl_point_kind_is_input(kind))
    kl_channel_simulate(visit, kl_passport_get_value(visit->passport, kind));
  kl_channel_write(visit);
}

/* A counter's mark is left for the program, which must count it. */
void kl_channel_acknowledge(const KlVisit *visit) {
  const KlSensorType *sensor = get_sensor(visit);
  if (sensor == NULL || sensor->kind != KL_SENSOR_COUNTER)
    visit->passport->overflow = false;
}
