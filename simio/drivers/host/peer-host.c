/* What a driver may call. */
#include "simio/drivers/host/peer.h"

#include <math.h>
#include <unistd.h>

enum { MOST_SPARE_WRITES = 1024 };

static KlPeer *of(const KlDevice *device) { return (KlPeer *)device; }

/* Locks for a call of the driver's, which shows that it does not hang. */
static GMutexLocker *enter(const KlDevice *device) {
  KlPeer *self = of(device);
  GMutexLocker *locker = g_mutex_locker_new(&self->lock);
  self->alive_us = g_get_monotonic_time();
  self->prodded_us = 0;
  self->is_hung = false;
  return locker;
}

#define ENTERED(device) g_autoptr(GMutexLocker) locker = enter(device)

static void complain(const KlDevice *device, size_t channel, const char *text) {
  KlPeer *self = of(device);
  g_return_if_fail(self->diagnostics != NULL);
  const KlXmlElement *element = self->link->element;
  const char *subject = device->name;
  if (channel < device->channel_count) {
    const KlLinkChannel *bound = &g_array_index(self->link->channels, KlLinkChannel, channel);
    element = bound->element != NULL ? bound->element : element;
    subject = device->channels[channel].name;
  }
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  kl_diagnostics_error(self->diagnostics, element->origin, "bad-setting", "%s: %s", subject, valid);
}

/* A pulse that was given while there was no link must not reach the plant late. */
static void drop_overtaken_changes(KlPeer *self) {
  g_autofree bool *is_changed_later = g_new0(bool, self->device.channel_count + 1);
  for (GList *item = self->changes.tail, *earlier = NULL; item != NULL; item = earlier) {
    earlier = item->prev;
    size_t channel = ((const KlDriverChange *)item->data)->channel;
    if (is_changed_later[channel]) {
      g_free(item->data);
      g_queue_delete_link(&self->changes, item);
    }
    is_changed_later[channel] = true;
  }
}

static void note_connected(const KlDevice *device) {
  KlPeer *self = of(device);
  ENTERED(device);
  if (self->status.state == KL_LINK_UP || self->status.state == KL_LINK_STOPPED)
    return;
  self->status.state = KL_LINK_UP;
  if (!self->status.is_server)
    drop_overtaken_changes(self);
}

void kl_peer_finish_hart(KlPeer *self, const KlDriverHartReply *reply) {
  g_autofree KlHartRequest *request = g_queue_pop_head(&self->hart_requests);
  KlHartReply answer = { .error = (int16_t)reply->error,
                         .command = request->command,
                         .status = { reply->status[0], reply->status[1] },
                         .data_size = (uint8_t)MIN(reply->size, KL_HART_MAX_DATA) };
  if (answer.data_size > 0)
    memcpy(answer.data, reply->data, answer.data_size);
  g_queue_push_tail(&self->hart_answers, kl_links_command_answer_hart(request->board, &answer));
  self->is_hart_taken = false;
}

void kl_peer_note_loss(KlPeer *self, const char *reason) {
  self->status.losses += !kl_peer_is_down(self);
  g_autofree char *valid = g_utf8_make_valid(reason, -1);
  g_strlcpy(self->status.reason, valid, sizeof self->status.reason);
  const char *end = NULL;
  g_utf8_validate(self->status.reason, -1, &end);
  self->status.reason[end - self->status.reason] = '\0';
  while (self->hart_requests.length > 0)
    kl_peer_finish_hart(self, &(KlDriverHartReply){ .error = KL_HART_MODULE_ACCESS });
}

static void fail(const KlDevice *device, const char *reason) {
  KlPeer *self = of(device);
  ENTERED(device);
  if (self->status.state == KL_LINK_STOPPED)
    return;
  kl_peer_note_loss(self, reason != NULL ? reason : "");
  self->status.state = KL_LINK_DOWN;
  self->status.counters[KL_COUNT_CLIENTS] = 0;
  for (size_t i = 0; i < device->channel_count; i++) {
    self->wires[i].is_heard = self->wires[i].is_edge = false;
    self->wires[i].edge_count = 0;
  }
}

static void warn(const KlDevice *device, size_t subject, const char *text) {
  ENTERED(device);
  kl_troubles_note(of(device)->troubles, subject, text);
}

static void count(const KlDevice *device, KlDriverCounter counter, int step) {
  g_return_if_fail(counter <= KL_COUNT_CLIENTS);
  ENTERED(device);
  of(device)->status.counters[counter] += step;
}

/* Each change of a contact gets a cycle of its own. One that chatters loses whole pulses instead,
 * so that it is never far behind. */
static void keep_edge(KlWire *wire) {
  if (wire->is_edge && wire->edge_count == KL_MOST_WAITING_EDGES)
    wire->edge_count--;
  else if (wire->is_edge)
    wire->edges[wire->edge_count++] = wire->received;
  wire->is_edge = true;
}

static void receive(KlWire *wire, bool is_discrete, KlDriverSample sample) {
  if (is_discrete && wire->is_heard && (sample.value != 0) != (wire->received.value != 0))
    keep_edge(wire);
  wire->received = sample;
  wire->is_heard = true;
}

static bool is_received(const KlDevice *device, size_t channel) {
  return channel < device->channel_count && device->channels[channel].is_received;
}

static bool put_all(const KlDevice *device, const KlDriverChange *writes, size_t wanted) {
  KlPeer *self = of(device);
  ENTERED(device);
  if (!self->status.is_server ||
      self->writes.length + wanted > device->channel_count + MOST_SPARE_WRITES)
    return false;
  for (size_t i = 0; i < wanted; i++)
    if (!is_received(device, writes[i].channel) ||
        isnan(kl_wire_unscale(&self->wires[writes[i].channel], writes[i].sample.value)))
      return false;
  for (size_t i = 0; i < wanted; i++)
    g_queue_push_tail(&self->writes, g_memdup2(&writes[i], sizeof *writes));
  return true;
}

static bool put(const KlDevice *device, size_t channel, KlDriverSample sample) {
  KlPeer *self = of(device);
  if (self->status.is_server)
    return put_all(device, &(KlDriverChange){ .channel = channel, .sample = sample }, 1);
  if (!is_received(device, channel))
    return false;
  ENTERED(device);
  receive(&self->wires[channel], device->channels[channel].is_discrete, sample);
  return true;
}

static void get(const KlDevice *device, size_t first, size_t wanted, KlDriverSample *samples) {
  g_return_if_fail(first <= device->channel_count && wanted <= device->channel_count - first);
  ENTERED(device);
  for (size_t i = 0; i < wanted; i++)
    samples[i] = of(device)->wires[first + i].sent;
}

static bool take_change(const KlDevice *device, KlDriverChange *change) {
  ENTERED(device);
  g_autofree KlDriverChange *oldest = g_queue_pop_head(&of(device)->changes);
  if (oldest != NULL)
    *change = *oldest;
  return oldest != NULL;
}

static bool take_hart_request(const KlDevice *device, KlDriverHartRequest *request) {
  KlPeer *self = of(device);
  ENTERED(device);
  const KlHartRequest *oldest = g_queue_peek_head(&self->hart_requests);
  if (oldest == NULL || self->is_hart_taken)
    return false;
  *request = (KlDriverHartRequest){ .board = oldest->board,
                                    .channel = oldest->channel,
                                    .command = oldest->command,
                                    .short_address = oldest->short_address };
  memcpy(request->long_address, oldest->long_address, sizeof request->long_address);
  self->is_hart_taken = true;
  return true;
}

static void answer_hart(const KlDevice *device, const KlDriverHartReply *reply) {
  ENTERED(device);
  if (of(device)->is_hart_taken)
    kl_peer_finish_hart(of(device), reply);
}

static bool is_stopping(const KlDevice *device) {
  ENTERED(device);
  return of(device)->is_stopping;
}

void kl_peer_wake(KlPeer *self) {
  /* A full pipe is awake enough. */
  if (self->wake_writer >= 0 && write(self->wake_writer, "", 1) < 0)
    return;
}

static void wait_for_news(const KlDevice *device, int64_t duration_us) {
  GPollFD wake = { .fd = device->wake_fd, .events = G_IO_IN };
  if (!is_stopping(device) && duration_us > 0)
    g_poll(&wake, 1, (int)MIN(duration_us / 1000 + (duration_us % 1000 > 0), G_MAXINT));
  char bytes[256];
  while (read(device->wake_fd, bytes, sizeof bytes) > 0)
    continue;
}

const KlDriverHost kl_driver_host = {
  .complain = complain,
  .connect = note_connected,
  .fail = fail,
  .count = count,
  .put = put,
  .get = get,
  .take_change = take_change,
  .take_hart_request = take_hart_request,
  .answer_hart = answer_hart,
  .is_stopping = is_stopping,
  .wait = wait_for_news,
  .put_all = put_all,
  .warn = warn,
};
