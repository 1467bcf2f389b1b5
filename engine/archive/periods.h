/* Recorders keep local time: periods count from local midnight. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The last time at or before `time_us` at which a period begins. The period divides a day. */
int64_t kl_period_floor(int64_t time_us, int64_t period_us);
/* The first such time after `time_us`. */
int64_t kl_period_next(int64_t time_us, int64_t period_us);

/* The time of a sample as ЧтТр addresses it: `index` periods into the storage interval (a minute,
 * an hour, a day or a month) that is `back` before the present one. False if there is no such. */
bool kl_period_address(int64_t now_us, int64_t period_us, int back, int index, int64_t *time_us);

/* A local time as programs hold it: ДДММГГ, ЧЧММСС and milliseconds. */
typedef struct {
  float date, time, milliseconds;
} KlStamp;

/* False unless it is a real date and time. */
bool kl_stamp_to_time(KlStamp stamp, int64_t *time_us);
KlStamp kl_stamp_of_time(int64_t time_us);
