/* The variable database at work: input processing, time stamps, alarms and their acknowledgement.
 * A program has this service if it has any point. */
#pragma once

#include "engine/base/service.h"
#include "engine/points/point-table.h"
#include "engine/points/sensor.h"

extern const KlServiceClass kl_database_service;

/* Event 1 of system dictionary 301: the limit, then the value. */
#define KL_HIGH_WARNING_FORMAT "ВПГ=%-.4f значение ПРМ=%-.4f"

/* The service's setup: kl_program_get_setup(program, &kl_database_service). */
typedef struct KlDatabase KlDatabase;

/* NULL if neither the table nor a program names the point, or `database` is NULL. */
const KlPlacedPoint *kl_database_find(const KlDatabase *database, KlPointId id);

/* Its points, in no order that matters. `database` may be NULL. */
guint kl_database_count(const KlDatabase *database);
const KlPlacedPoint *kl_database_get(const KlDatabase *database, guint index);

static inline const KlPassport *kl_placed_point_get_passport(const KlPlacedPoint *point,
                                                             const uint8_t *image) {
  return (const KlPassport *)(const void *)(image + point->offset);
}

/* What events call a point: the position in its `row`, which may be NULL, or else its name. */
char *kl_point_format_position(KlPointId id, const KlPointRow *row);

/* The one command, for kl_runtime_command() and its like: acknowledges a point's violations. */
typedef struct {
  uint32_t point; /* as in KlEvent; KL_ALL_POINTS for all */
} KlAcknowledgement;

enum { KL_ALL_POINTS = 0 };

/* For library functions and other services. NULL if there is no such point. */
KlPassport *kl_host_find_passport(const KlHost *host, KlPointId id);
/* By the table's column “point”; NULL if no row has the number. */
const KlPlacedPoint *kl_host_find_numbered_point(const KlHost *host, int32_t number);
/* False if there is no such point. */
bool kl_host_acknowledge(KlHost *host, KlPointId id);
/* The KlAlarm flags that any point has yet to have acknowledged. */
int kl_host_get_new_alarms(KlHost *host);

/* For the simulator, after `place` was written from outside. If it is the value of a polled input,
 * the channel gets the signal that reads as that value. */
void kl_host_simulate_write(KlHost *host, KlPlace place);
/* For the plant: the quantity that a ВА or ВД measures is now `value`. A channel gets the signal
 * that reads so, even if it is not polled. */
void kl_host_simulate_quantity(KlHost *host, KlPointId id, double value);
/* What a real device says of a ВА or ВД. Recorded runs hold these numbers. */
typedef enum {
  KL_FEED_NONE,
  KL_FEED_SIGNAL, /* to go through the sensor's curve */
  KL_FEED_VALUE,  /* in the variable's own unit */
  KL_FEED_UNCERTAIN_SIGNAL,
  KL_FEED_UNCERTAIN_VALUE,
  KL_FEED_BAD,          /* by the device's own word */
  KL_FEED_BAD_FALLBACK, /* and the variable is to read the given value */
  KL_FEED_LOST,         /* with the link, which has an event of its own */
  KL_FEED_LOST_FALLBACK,
  KL_FEED_COUNT,
} KlFeed;

/* For this cycle's input processing, over any simulated signal. `time_us` is a time tag, or 0. */
void kl_host_feed_input(KlHost *host, KlPointId id, KlFeed feed, float value, int64_t time_us);
/* What the channel of a ВА would make of this signal. */
KlSensorReading kl_host_read_signal(KlHost *host, KlPointId id, double signal);
/* Zeroes the signal of a counting ВА, in a way that is not taken for an overflow. */
void kl_host_clear_count(KlHost *host, KlPointId id);
