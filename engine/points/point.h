/* Database variables, "points" for short: their names and their passports. */
#pragma once

#include "engine/base/memory.h"

typedef enum {
  KL_POINT_ANALOG_INPUT,    /* ВА */
  KL_POINT_DISCRETE_INPUT,  /* ВД */
  KL_POINT_MANUAL_INPUT,    /* РВ */
  KL_POINT_DISCRETE_OUTPUT, /* ДВ */
  KL_POINT_ANALOG_OUTPUT,   /* АВ */
  KL_POINT_KIND_COUNT,
} KlPointKind;

/* As a set with a bit for each kind. */
enum {
  KL_ANALOG_KINDS =
      1 << KL_POINT_ANALOG_INPUT | 1 << KL_POINT_MANUAL_INPUT | 1 << KL_POINT_ANALOG_OUTPUT,
};

static inline bool kl_point_kind_is_input(KlPointKind kind) {
  return kind == KL_POINT_ANALOG_INPUT || kind == KL_POINT_DISCRETE_INPUT;
}

typedef struct {
  KlPointKind kind;
  uint32_t number;
} KlPointId;

typedef enum {
  KL_QUALITY_BAD = 0,
  KL_QUALITY_UNCERTAIN = 64, /* replaced, or removed from polling */
  KL_QUALITY_GOOD = 192,
} KlQuality;

typedef enum {
  KL_LIMIT_LOW_ALARM = 1 << 0,
  KL_LIMIT_LOW_WARNING = 1 << 1,
  KL_LIMIT_HIGH_WARNING = 1 << 2,
  KL_LIMIT_HIGH_ALARM = 1 << 3,
  KL_LIMIT_ACTUATOR_LOW = 1 << 4,
  KL_LIMIT_ACTUATOR_HIGH = 1 << 5,
} KlLimit;

/* What a point can violate. Programs see these bits, so they never change. */
typedef enum {
  KL_ALARM_LOW_ALARM = KL_LIMIT_LOW_ALARM,
  KL_ALARM_LOW_WARNING = KL_LIMIT_LOW_WARNING,
  KL_ALARM_HIGH_WARNING = KL_LIMIT_HIGH_WARNING,
  KL_ALARM_HIGH_ALARM = KL_LIMIT_HIGH_ALARM,
  KL_ALARM_ACTUATOR_LOW = KL_LIMIT_ACTUATOR_LOW,
  KL_ALARM_ACTUATOR_HIGH = KL_LIMIT_ACTUATOR_HIGH,
  KL_ALARM_DEVIATION_LOW = 1 << 6,
  KL_ALARM_DEVIATION_HIGH = 1 << 7,
  KL_ALARM_FALL = 1 << 8,
  KL_ALARM_RISE = 1 << 9,
  KL_ALARM_BAD = 1 << 10,

  KL_ALARMS_ALARM = KL_ALARM_LOW_ALARM | KL_ALARM_HIGH_ALARM,
  KL_ALARMS_WARNING = KL_ALARM_LOW_WARNING | KL_ALARM_HIGH_WARNING,
  KL_ALARMS_ACTUATOR = KL_ALARM_ACTUATOR_LOW | KL_ALARM_ACTUATOR_HIGH,
  KL_ALARMS_DEVIATION = KL_ALARM_DEVIATION_LOW | KL_ALARM_DEVIATION_HIGH,
  KL_ALARMS_RATE = KL_ALARM_FALL | KL_ALARM_RISE,
} KlAlarm;

typedef enum {
  KL_REGULATOR_NONE,
  KL_REGULATOR_ANALOG,
  KL_REGULATOR_PULSE, /* "less" on the point's channel, "more" on the next */
} KlRegulatorType;

/* The regulator of an АВ, whose value is its output. It has no padding. */
typedef struct {
  float set_point;
  float gain; /* parts of the output's scale per part of the measurement's; negative reverses */
  float integral_time, derivative_time; /* seconds; 0 turns that action off */
  float deviation_low, deviation_high;  /* from the set point; 0 is no limit */
  float actuator_low, actuator_high;
  float travel_time, min_pulse; /* seconds */
  float position;               /* of the actuator */
  int16_t type;                 /* KlRegulatorType */
  int16_t measurement;          /* the number of a ВА */
  int16_t feedback;             /* the number of the ВА that gives `position`, or 0 */
  bool is_automatic;
  bool less, more;
  bool reserved[3];
} KlRegulator;

/* A point's part of the state image. */
typedef struct {
  union {
    float analog;
    bool discrete;
  };
  union { /* the electrical signal */
    float raw;
    bool raw_discrete;
  };
  double time_stamp; /* of the last change of value or quality, in seconds since 1970, UTC */
  float min, max;
  float signal_min, signal_max;
  float low_alarm, low_warning, high_warning, high_alarm, hysteresis;
  float low_trip, high_trip;    /* only programs look at these */
  float fall_limit, rise_limit; /* in units a second; 0 is no limit */
  int16_t quality;              /* KlQuality */
  int16_t alarms, new_alarms;   /* KlAlarm flags: violated now; not yet acknowledged */
  int16_t limits_set;           /* KlLimit flags: a limit that is not set reads 0 */
  int16_t board, input, sensor;
  int16_t cold_junction; /* the number of a ВА, or 0 for 0 °C */
  int16_t debounce_mode;
  bool overflow;
  bool is_off_poll;
  float debounce_time;
  union { /* stands for a bad value, if `is_replacing` */
    float replacement;
    bool replacement_discrete;
    float second_value; /* of a РВ, which is never replaced */
  };
  KlRegulator regulator;
  bool is_replacing;
} KlPassport;

/* Only its end has padding. */
enum { KL_PASSPORT_USED_SIZE = offsetof(KlPassport, is_replacing) + sizeof(bool) };

/* The passport of a point that the variable table lacks. */
KlPassport kl_passport_default(void);
/* All of its description but the texts and the offset. `is_given` says that only the table and the
 * user give it its value. */
KlMemory kl_passport_describe(KlPointKind kind, bool is_given);
int64_t kl_passport_get_time_us(const KlPassport *passport);
/* The value of either type, as a number. */
float kl_passport_get_value(const KlPassport *passport, KlPointKind kind);

/* "ВА". */
const char *kl_point_kind_name(KlPointKind kind);
KlType kl_point_kind_type(KlPointKind kind);
/* From the library's codes: 1 ВА, 2 ВД, 3 РВ, 6 ДВ, 8 АВ. */
bool kl_point_kind_from_code(int code, KlPointKind *kind);

/* Reads "ВА12" in any letter case. The number is not checked against KL_MAX_POINT. With
 * `look_alikes`, Latin letters may stand for the Cyrillic ones that they resemble. */
bool kl_point_id_parse(const char *name, bool look_alikes, KlPointId *id);
char *kl_point_id_format(KlPointId id);
/* Of two KlPointId: by kind, then by number. */
int kl_point_id_compare(const void *first, const void *second);

/* A point as one number that is never 0, as in KlEvent. */
static inline uint32_t kl_point_id_pack(KlPointId id) {
  return id.number * KL_POINT_KIND_COUNT + id.kind;
}

static inline KlPointId kl_point_id_unpack(uint32_t packed) {
  return (KlPointId){ packed % KL_POINT_KIND_COUNT, packed / KL_POINT_KIND_COUNT };
}
