/* CP56Time2a: a calendar time from 2000 to 2099, to the millisecond. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uint8_t bytes[7];
} KlIecTime;

/* A time outside those years is marked invalid. */
KlIecTime kl_iec_time_make(int64_t time_us, GTimeZone *zone);
/* Microseconds since 1970 in UTC; 0 if it is marked invalid, or is no date. */
int64_t kl_iec_time_read(KlIecTime tag, GTimeZone *zone);
