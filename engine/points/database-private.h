/* What the files of the database service share. */
#pragma once

#include "engine/base/pid.h"
#include "engine/points/database.h"
#include "engine/points/debounce.h"
#include "engine/points/profile.h"

/* Why a point's value cannot be trusted. */
typedef enum {
  KL_FAULT_NONE = KL_SIGNAL_GOOD,
  KL_FAULT_BREAK = KL_SIGNAL_BREAK,
  KL_FAULT_OVERLOAD = KL_SIGNAL_OVERLOAD,
  KL_FAULT_CHATTER,
  KL_FAULT_SENSOR_TYPE,
  KL_FAULT_DECLARED, /* by a program or a user, through the quality */
  KL_FAULT_DEVICE,
  KL_FAULT_LINK,
} KlFault;

typedef struct {
  KlSensorMemory sensor;
  float good;                /* the last good value */
  float asked, asked_signal; /* the value that the simulator was given, and the signal it made */
  float asked_junction;
} KlAnalogMemory;

/* What a point remembers besides its passport, in the image. */
typedef struct {
  uint32_t stamped_bits; /* the value and the quality at the time stamp */
  int16_t stamped_quality;
  bool was_off_poll, was_over_scale;
  float previous; /* the value a cycle ago */
  bool has_previous;
  bool is_asked;         /* `analog.asked` still stands */
  bool has_new_events;   /* in the log, waiting to be acknowledged */
  bool is_set : 1;       /* from outside, at least once */
  bool has_begun : 1;    /* its first cycle is past the inputs */
  bool is_cut_off : 1;   /* it went bad with its link, and so with no event */
  uint8_t feed : 4;      /* KlFeed, until this cycle's input processing */
  bool has_time_tag : 1; /* likewise */
  union {
    KlAnalogMemory analog;
    KlDebounce debounce;
  };
} KlPointMemory;

/* An АВ has this after its KlPointMemory. */
typedef struct {
  KlPid pid;
  int64_t pulse_us; /* the length of the current pulse so far */
  bool has_started;
} KlRegulatorMemory;

typedef struct {
  KlPlacedPoint placed;
  const KlSensorType *sensor; /* of a ВА, as the table has it; NULL if unknown */
  uint32_t memory;            /* the offset of its KlPointMemory */
  int16_t sensor_number;      /* that `sensor` was found by */
} KlDatabasePoint;

/* Points to visit in each cycle. Those past `usual` are plain, and are left alone unless a program
 * reads time stamps or one of them is written from outside. */
typedef struct {
  GPtrArray *points;
  guint usual;
} KlRound;

struct KlDatabase {
  GArray *points; /* KlDatabasePoint, by offset */
  GHashTable *by_id, *by_number;
  KlRound before_programs, after_programs;
  const KlProfile *profile;
  bool reads_stamps, runs_regulators;
  uint32_t summary; /* the offset of the KlSummary */
};

typedef struct {
  int new_alarms; /* of all points */
  bool is_stale;  /* `new_alarms` may have flags that are gone */
  bool visits_all;
} KlSummary;

/* It has only the defaults, and no program looks beyond its value. */
static inline bool kl_placed_point_is_plain(const KlPlacedPoint *point) {
  return point->row == NULL && !point->has_attributes;
}

/* A point in a running controller. */
typedef struct {
  KlHost *host;
  const KlDatabase *database;
  const KlDatabasePoint *point;
  KlPassport *passport;
  KlPointMemory *memory;
} KlVisit;

static inline KlVisit kl_visit(KlHost *host, const KlDatabase *database,
                               const KlDatabasePoint *point) {
  return (KlVisit){ host, database, point, (void *)(host->image + point->placed.offset),
                    (void *)(host->image + point->memory) };
}

static inline KlPointKind kl_visit_get_kind(const KlVisit *visit) {
  return visit->point->placed.id.kind;
}

static inline int64_t kl_visit_get_period_us(const KlVisit *visit) {
  return kl_image_header(visit->host->image)->period_us;
}

static inline KlSummary *kl_database_get_summary(const KlDatabase *database, const KlHost *host) {
  return (KlSummary *)(void *)(host->image + database->summary);
}

/* Whether a channel gives the point its value. */
static inline bool kl_visit_is_polled(const KlVisit *visit) {
  return kl_point_kind_is_input(kl_visit_get_kind(visit)) && visit->passport->board != 0 &&
         !visit->passport->is_off_poll;
}

static inline bool kl_passport_is_bad(const KlPassport *passport) {
  return passport->quality < KL_QUALITY_UNCERTAIN || (passport->alarms & KL_ALARM_BAD) != 0;
}

/* database-setup.c */
void *kl_database_prepare(const KlPreparation *preparation);
void kl_database_free(gpointer data);

/* database.c: the passport of the ВА that a link names, or NULL. */
const KlPassport *kl_visit_follow(const KlVisit *visit, int16_t link);

/* channels.c */
void kl_channel_start(const KlVisit *visit);
/* Sets the value and the quality of a polled point. */
KlFault kl_channel_read(const KlVisit *visit);
void kl_channel_feed(const KlVisit *visit, KlFeed feed, float value);
void kl_channel_write(const KlVisit *visit);
/* Gives an input the signal that reads as `value`. */
void kl_channel_simulate(const KlVisit *visit, float value);
KlSensorReading kl_channel_try_signal(const KlVisit *visit, double signal);
void kl_channel_acknowledge(const KlVisit *visit);

/* alarms.c */
void kl_alarms_tell_acknowledged(const KlVisit *visit);
/* After the point was removed from polling, or returned to it. */
void kl_alarms_switch_polling(const KlVisit *visit);
void kl_alarms_check_fault(const KlVisit *visit, KlFault fault);
void kl_alarms_check_limits(const KlVisit *visit);
/* Once a cycle. */
void kl_alarms_check_rate(const KlVisit *visit);
void kl_alarms_check_regulator(const KlVisit *visit);

/* regulator.c */
void kl_regulator_read_position(const KlVisit *visit);
void kl_regulator_step(const KlVisit *visit);
