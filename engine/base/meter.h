/* How far long work has come, and whether it is still wanted. Another thread may watch it. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

enum { KL_METER_FULL = 1000 };

typedef struct {
  GCancellable *cancellable;
  int reading; /* atomic; up to KL_METER_FULL, and negative while the share is not known */
} KlMeter;

/* Both fail with G_IO_ERROR_CANCELLED if the work should stop. `meter` may be NULL. */

static inline bool kl_meter_check(const KlMeter *meter, GError **error) {
  return meter == NULL || !g_cancellable_set_error_if_cancelled(meter->cancellable, error);
}

static inline bool kl_meter_report(KlMeter *meter, uint64_t done, uint64_t total, GError **error) {
  if (meter != NULL)
    g_atomic_int_set(&meter->reading, (int)(done * KL_METER_FULL / MAX(total, 1)));
  return kl_meter_check(meter, error);
}
