#include "simio/drivers/iec104/apci.h"

#include <glib/gi18n-lib.h>

/* Data waits while this much is unwritten. Only answers to a peer that sends but does not read can
 * then reach the second limit. */
enum { BUSY_OUTPUT = 16384, MOST_OUTPUT = 65536 };

void kl_apci_init(KlApci *self, KlApciLimits limits, bool is_server, int64_t now_us) {
  *self = (KlApci){ .limits = limits,
                    .is_server = is_server,
                    .input = g_byte_array_new(),
                    .output = g_byte_array_new(),
                    .flight_ends_us = g_new(int64_t, limits.k),
                    .switch_end_us = KL_IEC_NEVER,
                    .test_end_us = KL_IEC_NEVER,
                    .owed_end_us = KL_IEC_NEVER,
                    .idle_end_us = now_us + limits.t3_us };
}

void kl_apci_clear(KlApci *self) {
  g_byte_array_unref(self->input);
  g_byte_array_unref(self->output);
  g_free(self->flight_ends_us);
}

void kl_apci_fail(KlApci *self, const char *reason) {
  if (self->failure == NULL)
    self->failure = reason;
}

/* Sending */

static void emit(KlApci *self, KlIecFrame frame) {
  if (frame.kind == KL_IEC_I || frame.kind == KL_IEC_S) {
    frame.received = self->next_received;
    self->owed = 0;
    self->owed_end_us = KL_IEC_NEVER;
  }
  kl_iec_frame_write(&frame, self->output);
  self->frames_sent++;
  if (self->output->len > MOST_OUTPUT)
    kl_apci_fail(self, _("the other side does not read what is sent to it"));
}

static void emit_control(KlApci *self, KlIecFrameKind kind) {
  emit(self, (KlIecFrame){ .kind = kind });
}

static void acknowledge(KlApci *self) {
  if (self->owed > 0)
    emit_control(self, KL_IEC_S);
}

void kl_apci_start(KlApci *self, int64_t now_us) {
  emit_control(self, KL_IEC_STARTDT_ACT);
  self->state = KL_APCI_STARTING;
  self->switch_end_us = now_us + self->limits.t1_us;
}

void kl_apci_stop(KlApci *self, int64_t now_us) {
  acknowledge(self);
  emit_control(self, KL_IEC_STOPDT_ACT);
  self->state = KL_APCI_STOPPING;
  self->switch_end_us = now_us + self->limits.t1_us;
}

bool kl_apci_can_send(const KlApci *self) {
  return self->failure == NULL && self->state == KL_APCI_STARTED &&
         self->in_flight < self->limits.k && self->output->len < BUSY_OUTPUT;
}

void kl_apci_send(KlApci *self, const uint8_t *asdu, size_t size, int64_t now_us) {
  g_assert(kl_apci_can_send(self) && size <= KL_IEC_MAX_ASDU);
  emit(self, (KlIecFrame){ KL_IEC_I, self->next_sent, .asdu = asdu, .asdu_size = size });
  self->next_sent = (self->next_sent + 1) % KL_IEC_MODULUS;
  self->flight_ends_us[(self->oldest + self->in_flight++) % self->limits.k] =
      now_us + self->limits.t1_us;
}

/* Receiving */

static void take_acknowledgement(KlApci *self, unsigned received) {
  unsigned left = (self->next_sent - received) % KL_IEC_MODULUS;
  if (left > self->in_flight) {
    kl_apci_fail(self, _("the other side acknowledged a frame that was not sent"));
    return;
  }
  self->oldest = (self->oldest + self->in_flight - left) % self->limits.k;
  self->in_flight = left;
}

static void take_data(KlApci *self, const KlIecFrame *frame, int64_t now_us) {
  if (self->is_server && self->state != KL_APCI_STARTED)
    kl_apci_fail(self, _("data came before STARTDT"));
  if (frame->sent != self->next_received)
    kl_apci_fail(self, _("a frame came out of sequence"));
  take_acknowledgement(self, frame->received);
  if (self->failure != NULL)
    return;
  self->next_received = (self->next_received + 1) % KL_IEC_MODULUS;
  if (self->owed++ == 0)
    self->owed_end_us = now_us + self->limits.t2_us;
  /* A server confirms STOPDT only once all its frames are acknowledged. */
  if (self->owed >= self->limits.w || self->state == KL_APCI_STOPPING)
    acknowledge(self);
}

static void take_switch(KlApci *self, KlIecFrameKind kind) {
  if (!self->is_server) {
    kl_apci_fail(self, _("the other side is a client too"));
  } else if (kind == KL_IEC_STARTDT_ACT) {
    self->state = KL_APCI_STARTED;
    emit_control(self, KL_IEC_STARTDT_CON);
  } else {
    self->state = KL_APCI_STOPPING;
    acknowledge(self);
  }
}

static void finish_switch(KlApci *self, KlApciState awaiting, KlApciState next) {
  if (self->is_server || self->state != awaiting)
    return;
  self->state = next;
  self->switch_end_us = KL_IEC_NEVER;
}

static void take_frame(KlApci *self, const KlIecFrame *frame, int64_t now_us) {
  self->frames_received++;
  self->idle_end_us = now_us + self->limits.t3_us;
  switch (frame->kind) {
  case KL_IEC_I:
    take_data(self, frame, now_us);
    break;
  case KL_IEC_S:
    take_acknowledgement(self, frame->received);
    break;
  case KL_IEC_STARTDT_ACT:
  case KL_IEC_STOPDT_ACT:
    take_switch(self, frame->kind);
    break;
  case KL_IEC_STARTDT_CON:
    finish_switch(self, KL_APCI_STARTING, KL_APCI_STARTED);
    break;
  case KL_IEC_STOPDT_CON:
    finish_switch(self, KL_APCI_STOPPING, KL_APCI_STOPPED);
    break;
  case KL_IEC_TESTFR_ACT:
    emit_control(self, KL_IEC_TESTFR_CON);
    break;
  case KL_IEC_TESTFR_CON:
    self->test_end_us = KL_IEC_NEVER;
    break;
  }
  if (self->is_server && self->state == KL_APCI_STOPPING && self->in_flight == 0) {
    self->state = KL_APCI_STOPPED;
    emit_control(self, KL_IEC_STOPDT_CON);
  }
}

void kl_apci_feed(KlApci *self, const uint8_t *bytes, size_t size, int64_t now_us,
                  KlApciHandler handler, void *data) {
  g_byte_array_append(self->input, bytes, size);
  size_t used = 0;
  while (self->failure == NULL && used < self->input->len) {
    KlIecFrame frame;
    int length = kl_iec_frame_read(self->input->data + used, self->input->len - used, &frame);
    if (length < 0)
      kl_apci_fail(self, _("a malformed frame came"));
    if (length <= 0)
      break;
    used += length;
    take_frame(self, &frame, now_us);
    if (frame.kind == KL_IEC_I && self->failure == NULL)
      handler(data, frame.asdu, frame.asdu_size);
  }
  g_byte_array_remove_range(self->input, 0, used);
}

/* Time */

static int64_t get_flight_end(const KlApci *self) {
  return self->in_flight > 0 ? self->flight_ends_us[self->oldest] : KL_IEC_NEVER;
}

static int64_t get_t1_end(const KlApci *self) {
  int64_t control_end_us = MIN(self->switch_end_us, self->test_end_us);
  return MIN(control_end_us, get_flight_end(self));
}

static int64_t get_t3_end(const KlApci *self) {
  return self->test_end_us == KL_IEC_NEVER ? self->idle_end_us : KL_IEC_NEVER;
}

static const char *describe_silence(const KlApci *self, int64_t now_us) {
  if (now_us >= get_flight_end(self))
    return _("no acknowledgement within t1");
  if (now_us >= self->test_end_us)
    return _("no answer to TESTFR within t1");
  return self->state == KL_APCI_STARTING ? _("no answer to STARTDT within t1")
                                         : _("no answer to STOPDT within t1");
}

void kl_apci_tick(KlApci *self, int64_t now_us) {
  if (self->failure != NULL)
    return;
  if (now_us >= get_t1_end(self)) {
    self->has_timed_out = true;
    kl_apci_fail(self, describe_silence(self, now_us));
    return;
  }
  if (now_us >= self->owed_end_us)
    acknowledge(self);
  if (now_us >= get_t3_end(self)) {
    emit_control(self, KL_IEC_TESTFR_ACT);
    self->test_end_us = now_us + self->limits.t1_us;
  }
}

int64_t kl_apci_get_deadline(const KlApci *self) {
  int64_t end_us = MIN(get_t1_end(self), get_t3_end(self));
  return MIN(end_us, self->owed_end_us);
}
