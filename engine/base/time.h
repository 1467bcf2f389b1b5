/* An instant is microseconds since 1970 in UTC; a duration is microseconds. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* "100ms", "1.5s", "90m", "1h30m", "2d". */
bool kl_duration_parse(const char *text, int64_t *duration_us, GError **error);
/* Каскад's form: days, hours and minutes if any, then seconds and milliseconds, as in "1h10s0". */
bool kl_kaskad_duration_parse(const char *text, size_t length, int64_t *duration_us);
/* A cycle's period: a duration from 1ms to 1d. */
bool kl_period_parse(const char *text, int64_t *period_us, GError **error);
/* In the largest unit that divides it; kl_duration_parse() reads it back. */
char *kl_duration_format(int64_t duration_us);

/* The first cycle that starts no sooner than so long after cycle 1. */
static inline uint64_t kl_cycle_at(int64_t elapsed_us, int64_t period_us) {
  return (uint64_t)(elapsed_us / period_us + (elapsed_us % period_us > 0)) + 1;
}

/* Of a run in virtual time. */
#define KL_DEFAULT_START "2026-01-01T00:00:00"

/* Local time, as in "2026-03-01T23:59:58". */
bool kl_time_parse(const char *text, int64_t *time_us, GError **error);
/* Local time, as in "2026-03-01T23:59:58.000". */
char *kl_time_format(int64_t time_us);
/* NULL outside the years 1 to 9999. */
GDateTime *kl_time_to_local(int64_t time_us);
int64_t kl_time_from_local(GDateTime *time);
