/* One connection's transport, for either side: start, stop, tests, numbering and time-outs. It has
 * no socket and no clock: bytes and the time are handed in, and bytes pile up in `output`. */
#pragma once

#include "simio/drivers/iec104/frame.h"

#define KL_IEC_NEVER INT64_MAX

typedef struct {
  int64_t t1_us, t2_us, t3_us;
  unsigned k, w;
} KlApciLimits;

typedef enum { KL_APCI_STOPPED, KL_APCI_STARTING, KL_APCI_STARTED, KL_APCI_STOPPING } KlApciState;

typedef struct {
  KlApciLimits limits;
  bool is_server;
  KlApciState state;
  const char *failure; /* why the connection must be closed, for people; or NULL */
  bool has_timed_out;
  GByteArray *input, *output;
  int frames_sent, frames_received; /* for the owner to count and clear */

  uint16_t next_sent, next_received;
  unsigned in_flight, owed; /* I frames that the peer, and we, have yet to acknowledge */
  int64_t *flight_ends_us;  /* a ring of k: when t1 runs out for each frame in flight */
  unsigned oldest;
  int64_t switch_end_us, test_end_us, owed_end_us, idle_end_us;
} KlApci;

typedef void (*KlApciHandler)(void *data, const uint8_t *asdu, size_t size);

void kl_apci_init(KlApci *self, KlApciLimits limits, bool is_server, int64_t now_us);
void kl_apci_clear(KlApci *self);
/* Only the first reason is kept. It must outlive `self`. */
void kl_apci_fail(KlApci *self, const char *reason);

/* A client's STARTDT and STOPDT. */
void kl_apci_start(KlApci *self, int64_t now_us);
void kl_apci_stop(KlApci *self, int64_t now_us);

/* Takes any piece of the stream, and calls `handler` for each ASDU that it completes. */
void kl_apci_feed(KlApci *self, const uint8_t *bytes, size_t size, int64_t now_us,
                  KlApciHandler handler, void *data);
bool kl_apci_can_send(const KlApci *self);
void kl_apci_send(KlApci *self, const uint8_t *asdu, size_t size, int64_t now_us);

/* Acts on the time-outs. It is next needed at the deadline. */
void kl_apci_tick(KlApci *self, int64_t now_us);
int64_t kl_apci_get_deadline(const KlApci *self);
