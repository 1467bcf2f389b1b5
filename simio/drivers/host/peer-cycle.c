/* What the cycle's thread takes from a peer, and gives to it. */
#include "simio/drivers/host/peer.h"

#include <float.h>
#include <math.h>

enum { MOST_SPARE_CHANGES = 4096 };

/* Towards the controller */

void kl_links_enter(KlRuntime *runtime, GBytes *command) {
  g_autoptr(GBytes) bytes = command;
  kl_runtime_command(runtime, &kl_links_service, g_bytes_get_data(bytes, NULL),
                     g_bytes_get_size(bytes));
}

float kl_wire_unscale(const KlWire *wire, double number) {
  double value = number * wire->scale + wire->shift;
  if (kl_point_kind_type(wire->id.kind) == KL_TYPE_BOOL && !isnan(value))
    return value != 0 ? 1.0F : 0.0F;
  return fabs(value) <= FLT_MAX ? (float)value : NAN;
}

static KlDriverSample take_received(KlWire *wire) {
  if (wire->edge_count == 0) {
    wire->is_edge = false;
    return wire->received;
  }
  KlDriverSample oldest = wire->edges[0];
  memmove(wire->edges, wire->edges + 1, --wire->edge_count * sizeof oldest);
  return oldest;
}

static KlLinkSample make_sample(const KlWire *wire, KlDriverSample received, bool is_heard) {
  KlLinkSample sample = { .value = kl_wire_unscale(wire, received.value),
                          .number = (uint16_t)wire->id.number,
                          .kind = (uint8_t)wire->id.kind,
                          .time_us = is_heard ? received.time_us : 0 };
  if (is_heard && received.quality != KL_DRIVER_BAD && !isnan(sample.value)) {
    if (received.quality == KL_DRIVER_GOOD)
      sample.feed = wire->is_signal ? KL_FEED_SIGNAL : KL_FEED_VALUE;
    else
      sample.feed = wire->is_signal ? KL_FEED_UNCERTAIN_SIGNAL : KL_FEED_UNCERTAIN_VALUE;
  } else if (wire->has_fallback) {
    sample.feed = is_heard ? KL_FEED_BAD_FALLBACK : KL_FEED_LOST_FALLBACK;
    sample.value = wire->fallback;
  } else {
    sample.feed = is_heard ? KL_FEED_BAD : KL_FEED_LOST;
    sample.value = wire->entered.value;
  }
  return sample;
}

static GArray *list_new_samples(KlPeer *self, bool is_first) {
  GArray *samples = g_array_new(FALSE, FALSE, sizeof(KlLinkSample));
  for (size_t i = 0; !self->status.is_server && i < self->device.channel_count; i++) {
    KlWire *wire = &self->wires[i];
    if (!self->device.channels[i].is_received)
      continue;
    KlLinkSample sample = make_sample(wire, take_received(wire), wire->is_heard && !self->is_hung);
    if (is_first || sample.value != wire->entered.value || sample.feed != wire->entered.feed ||
        sample.time_us != wire->entered.time_us)
      g_array_append_val(samples, sample);
    wire->entered = sample;
  }
  return samples;
}

/* A pulse must last a cycle, so a contact takes one change in each. */
static void take_writes(KlPeer *self, const uint8_t *image, GQueue *taken) {
  for (GList *item = self->writes.head, *next = NULL; item != NULL; item = next) {
    next = item->next;
    const KlDriverChange *write = item->data;
    KlWire *wire = &self->wires[write->channel];
    if (wire->is_taken)
      continue;
    const KlPassport *passport = (const void *)(image + wire->offset);
    wire->is_taken = self->device.channels[write->channel].is_discrete &&
                     passport->discrete != (write->sample.value != 0);
    g_queue_unlink(&self->writes, item);
    g_queue_push_tail_link(taken, item);
  }
}

/* Each cycle makes an output's signal from its value, so that is where a signal has to go. */
static void write_output_signal(KlRuntime *runtime, const KlWire *wire, float signal) {
  const KlPassport *passport = (const void *)(kl_runtime_get_image(runtime) + wire->offset);
  if (passport->regulator.type == KL_REGULATOR_PULSE) {
    KlPlace more = { wire->offset + offsetof(KlPassport, regulator.more), KL_TYPE_BOOL };
    KlPlace less = { wire->offset + offsetof(KlPassport, regulator.less), KL_TYPE_BOOL };
    kl_runtime_write(runtime, more, kl_value_integer(KL_TYPE_BOOL, signal > 0));
    kl_runtime_write(runtime, less, kl_value_integer(KL_TYPE_BOOL, signal < 0));
    return;
  }
  double part = ((double)signal - passport->signal_min) /
                ((double)passport->signal_max - passport->signal_min);
  double value = passport->min + CLAMP(part, 0, 1) * ((double)passport->max - passport->min);
  if (!isnan(value))
    kl_runtime_write(runtime, (KlPlace){ wire->offset, KL_TYPE_F32 },
                     kl_value_real(KL_TYPE_F32, value));
}

static void enter_write(KlPeer *self, KlRuntime *runtime, const KlDriverChange *write) {
  KlWire *wire = &self->wires[write->channel];
  wire->is_taken = false;
  float value = kl_wire_unscale(wire, write->sample.value);
  bool is_raw = wire->is_signal && kl_point_kind_is_input(wire->id.kind);
  KlPlace place = { wire->offset + (is_raw ? offsetof(KlPassport, raw) : 0),
                    kl_point_kind_type(wire->id.kind) };
  if (wire->is_signal && wire->id.kind == KL_POINT_ANALOG_OUTPUT)
    write_output_signal(runtime, wire, value);
  else
    kl_runtime_write(runtime, place, kl_value_real(KL_TYPE_F32, value));
}

static void tell_state(KlPeer *self, KlRuntime *runtime, const KlLinkStatus *status) {
  if (self->index < 0)
    return;
  if (status->losses != self->losses_told && !self->is_told_down) {
    kl_links_enter(runtime, kl_links_command_tell((guint)self->index, status->reason));
    self->is_told_down = true;
  }
  self->losses_told = status->losses;
  if (self->is_told_down && status->state == KL_LINK_UP) {
    kl_links_enter(runtime, kl_links_command_tell((guint)self->index, NULL));
    self->is_told_down = false;
  }
}

static void take_troubles(KlPeer *self, GQueue *commands) {
  int64_t now_us = g_get_monotonic_time();
  bool is_over = false;
  for (char *text; (text = kl_troubles_take_news(self->troubles, now_us, &is_over)) != NULL;) {
    if (self->index >= 0)
      g_queue_push_tail(commands, kl_links_command_warn((guint)self->index, text, is_over));
    g_free(text);
  }
}

void kl_peer_enter_news(KlPeer *self, KlRuntime *runtime, bool is_first) {
  GQueue writes = G_QUEUE_INIT;
  g_mutex_lock(&self->lock);
  KlLinkStatus status = self->status;
  status.state = self->is_hung ? KL_LINK_DOWN : status.state;
  g_autoptr(GArray) samples = list_new_samples(self, is_first);
  take_writes(self, kl_runtime_get_image(runtime), &writes);
  GQueue commands = self->hart_answers;
  g_queue_init(&self->hart_answers);
  take_troubles(self, &commands);
  g_mutex_unlock(&self->lock);

  if (is_first) {
    self->is_told_down = false;
    self->losses_told = status.losses - (status.state == KL_LINK_DOWN);
  }
  tell_state(self, runtime, &status);
  if (samples->len > 0)
    kl_links_enter(runtime, kl_links_command_take((const void *)samples->data, samples->len));
  while (commands.length > 0)
    kl_links_enter(runtime, g_queue_pop_head(&commands));
  for (const GList *item = writes.head; item != NULL; item = item->next)
    enter_write(self, runtime, item->data);
  g_queue_clear_full(&writes, g_free);
}

/* Towards the driver */

static void push_change(KlPeer *self, KlDriverChange change) {
  g_queue_push_tail(&self->changes, g_memdup2(&change, sizeof change));
}

static void keep_only_latest(KlPeer *self) {
  g_queue_clear_full(&self->changes, g_free);
  for (size_t i = 0; i < self->device.channel_count; i++)
    if (self->wires[i].has_sent)
      push_change(self, (KlDriverChange){ .channel = i, .sample = self->wires[i].sent });
}

static void finish_sending(KlPeer *self) {
  if (self->changes.length > self->device.channel_count + MOST_SPARE_CHANGES)
    keep_only_latest(self);
  if (self->changes.length > 0)
    kl_peer_wake(self);
}

static KlDriverSample read_passport(const KlPeer *self, const KlWire *wire,
                                    const KlPassport *passport) {
  double value = kl_passport_get_value(passport, wire->id.kind);
  if (wire->is_signal)
    value = kl_point_kind_type(wire->id.kind) == KL_TYPE_BOOL ? (float)passport->raw_discrete
                                                              : passport->raw;
  else if (!self->status.is_server && wire->id.kind == KL_POINT_ANALOG_OUTPUT)
    value = CLAMP(value, MIN(passport->min, passport->max), MAX(passport->min, passport->max));
  KlDriverSample sample = { (value - wire->shift) / wire->scale, KL_DRIVER_GOOD,
                            kl_passport_get_time_us(passport) };
  if (!self->status.is_server)
    return sample;
  if (passport->quality < KL_QUALITY_UNCERTAIN || !isfinite(value))
    sample.quality = KL_DRIVER_BAD;
  else if (passport->quality < KL_QUALITY_GOOD)
    sample.quality = KL_DRIVER_UNCERTAIN;
  return sample;
}

static void send_sample(KlPeer *self, size_t channel, KlDriverSample sample) {
  KlWire *wire = &self->wires[channel];
  bool is_same =
      wire->has_sent && sample.quality == wire->sent.quality &&
      (sample.value == wire->sent.value || (isnan(sample.value) && isnan(wire->sent.value)));
  if (is_same)
    return;
  wire->sent = sample;
  wire->has_sent = true;
  push_change(self, (KlDriverChange){ .channel = channel, .sample = sample });
}

void kl_peer_send_values(KlPeer *self, const uint8_t *image) {
  KL_PEER_LOCKED(self);
  for (size_t i = 0; i < self->device.channel_count; i++) {
    const KlWire *wire = &self->wires[i];
    if (!self->device.channels[i].is_sent)
      continue;
    KlDriverSample sample = read_passport(self, wire, (const void *)(image + wire->offset));
    /* An actuator stays where it is rather than get a NaN. */
    if (self->status.is_server || !isnan(sample.value))
      send_sample(self, i, sample);
  }
  if (self->has_outputs)
    self->live_until_us =
        g_get_monotonic_time() + kl_image_header(image)->period_us + self->watchdog_us;
  if (!self->has_values)
    kl_peer_wake(self);
  self->has_values = true;
  finish_sending(self);
}

void kl_peer_send_safe_values(KlPeer *self) {
  if (self->status.is_server)
    return;
  self->live_until_us = 0;
  for (size_t i = 0; i < self->device.channel_count; i++) {
    KlWire *wire = &self->wires[i];
    if (self->device.channels[i].is_sent && !wire->keeps_value) {
      wire->sent = (KlDriverSample){ wire->safe, KL_DRIVER_GOOD, g_get_real_time() };
      wire->has_sent = true;
    }
  }
  /* What the programs wanted earlier must not go out first. */
  keep_only_latest(self);
  finish_sending(self);
}

G_STATIC_ASSERT(offsetof(KlWire, id) == 0);

void kl_peer_send_passport(KlPeer *self, const KlSentPassport *sent) {
  if (!self->status.is_server || self->device.channel_count == 0)
    return;
  const KlWire *wire = bsearch(&sent->id, self->wires, self->device.channel_count, sizeof *wire,
                               kl_point_id_compare);
  if (wire == NULL)
    return;
  KL_PEER_LOCKED(self);
  push_change(self, (KlDriverChange){ (size_t)(wire - self->wires),
                                      read_passport(self, wire, &sent->passport), true });
  finish_sending(self);
}

void kl_peer_ask_hart(KlPeer *self, const KlHartRequest *request) {
  KL_PEER_LOCKED(self);
  g_queue_push_tail(&self->hart_requests, g_memdup2(request, sizeof *request));
  if (!self->role->has_hart)
    kl_peer_finish_hart(self, &(KlDriverHartReply){ .error = KL_HART_NO_MEZZANINE });
  else if (kl_peer_is_down(self))
    kl_peer_finish_hart(self, &(KlDriverHartReply){ .error = KL_HART_MODULE_ACCESS });
  else
    kl_peer_wake(self);
}
