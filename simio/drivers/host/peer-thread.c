/* A driver's thread, and what the driver may call. */
#include "simio/drivers/host/peer.h"

#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <signal.h>

enum { FIRST_RETRY_US = 100000, MOST_SPARE_WRITES = 1024, BACKLOG = 16 };

#define LOCKED(self) g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&(self)->lock)

static KlPeer *of(const KlDevice *device) { return (KlPeer *)device; }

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

static void note_connected(const KlDevice *device) {
  LOCKED(of(device));
  of(device)->status.state = KL_LINK_UP;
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

static void fail(const KlDevice *device, const char *reason) {
  KlPeer *self = of(device);
  g_autofree char *valid = g_utf8_make_valid(reason, -1);
  LOCKED(self);
  self->status.losses += self->status.state != KL_LINK_DOWN;
  self->status.state = KL_LINK_DOWN;
  self->status.counters[KL_COUNT_CLIENTS] = 0;
  const char *end = NULL;
  g_strlcpy(self->status.reason, valid, sizeof self->status.reason);
  g_utf8_validate(self->status.reason, -1, &end);
  *(char *)end = '\0';
  for (size_t i = 0; i < device->channel_count; i++)
    self->wires[i].is_heard = false;
  while (self->hart_requests.length > 0)
    kl_peer_finish_hart(self, &(KlDriverHartReply){ .error = KL_HART_MODULE_ACCESS });
}

static void count(const KlDevice *device, KlDriverCounter counter, int step) {
  g_return_if_fail(counter <= KL_COUNT_CLIENTS);
  LOCKED(of(device));
  of(device)->status.counters[counter] += step;
}

static bool put(const KlDevice *device, size_t channel, KlDriverSample sample) {
  KlPeer *self = of(device);
  if (channel >= device->channel_count || !device->channels[channel].is_received)
    return false;
  LOCKED(self);
  if (!self->status.is_server) {
    self->wires[channel].received = sample;
    self->wires[channel].is_heard = true;
    return true;
  }
  if (!isfinite(sample.value) || self->writes.length >= device->channel_count + MOST_SPARE_WRITES)
    return false;
  KlDriverChange write = { .channel = channel, .sample = sample };
  g_queue_push_tail(&self->writes, g_memdup2(&write, sizeof write));
  return true;
}

static void get(const KlDevice *device, size_t first, size_t wanted, KlDriverSample *samples) {
  g_return_if_fail(first <= device->channel_count && wanted <= device->channel_count - first);
  LOCKED(of(device));
  for (size_t i = 0; i < wanted; i++)
    samples[i] = of(device)->wires[first + i].sent;
}

static bool take_change(const KlDevice *device, KlDriverChange *change) {
  LOCKED(of(device));
  g_autofree KlDriverChange *oldest = g_queue_pop_head(&of(device)->changes);
  if (oldest != NULL)
    *change = *oldest;
  return oldest != NULL;
}

static bool take_hart_request(const KlDevice *device, KlDriverHartRequest *request) {
  KlPeer *self = of(device);
  LOCKED(self);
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
  LOCKED(of(device));
  if (of(device)->is_hart_taken)
    kl_peer_finish_hart(of(device), reply);
}

static bool is_stopping(const KlDevice *device) {
  LOCKED(of(device));
  return of(device)->is_stopping;
}

void kl_peer_wake(KlPeer *self) {
  /* A full pipe is awake enough. */
  if (self->wake_writer >= 0 && write(self->wake_writer, "", 1) < 0)
    return;
}

static void wait_for_news(const KlDevice *device, int64_t duration_us) {
  GPollFD wake = { .fd = device->wake_fd, .events = G_IO_IN };
  if (duration_us > 0 && !is_stopping(device))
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
};

KlLinkStatus kl_peer_get_status(KlPeer *self) {
  LOCKED(self);
  return self->status;
}

static void forget_changes(KlPeer *self) {
  LOCKED(self);
  g_queue_clear_full(&self->changes, g_free);
}

static void *serve(void *data) {
  KlPeer *self = data;
  const KlDevice *device = &self->device;
  /* A peer that hangs up is then an error of the write, and a stop interrupts no exchange. */
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGPIPE);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &signals, NULL);

  int64_t delay_us = 0;
  while (!is_stopping(device)) {
    int64_t losses = kl_peer_get_status(self).losses;
    forget_changes(self);
    self->role->run(self->state);
    if (kl_peer_get_status(self).state != KL_LINK_DOWN && !is_stopping(device))
      fail(device, _("the driver has stopped"));
    bool was_up = kl_peer_get_status(self).losses != losses;
    delay_us = MIN(was_up ? FIRST_RETRY_US : 2 * delay_us, self->longest_retry_us);
    int64_t end_us = g_get_monotonic_time() + delay_us;
    while (!is_stopping(device) && g_get_monotonic_time() < end_us)
      wait_for_news(device, end_us - g_get_monotonic_time());
  }
  return NULL;
}

static bool listen_on_port(KlPeer *self, GError **error) {
  g_autoptr(GSocketAddress) address =
      g_inet_socket_address_new_from_string(self->address, (guint)self->port);
  self->listener = g_socket_new(g_socket_address_get_family(address), G_SOCKET_TYPE_STREAM,
                                G_SOCKET_PROTOCOL_TCP, error);
  if (self->listener == NULL)
    return false;
  g_socket_set_listen_backlog(self->listener, BACKLOG);
  if (!g_socket_bind(self->listener, address, TRUE, error) ||
      !g_socket_listen(self->listener, error))
    return false;
  g_autoptr(GSocketAddress) bound = g_socket_get_local_address(self->listener, error);
  if (bound == NULL)
    return false;
  g_autofree char *endpoint = g_socket_connectable_to_string(G_SOCKET_CONNECTABLE(bound));
  LOCKED(self);
  g_strlcpy(self->status.endpoint, endpoint, sizeof self->status.endpoint);
  self->device.listen_fd = g_socket_get_fd(self->listener);
  return true;
}

bool kl_peer_open(KlPeer *self, GError **error) {
  int ends[2];
  if (!g_unix_open_pipe(ends, FD_CLOEXEC, error))
    return false;
  self->device.wake_fd = ends[0];
  self->wake_writer = ends[1];
  return g_unix_set_fd_nonblocking(ends[0], TRUE, error) &&
         g_unix_set_fd_nonblocking(ends[1], TRUE, error) &&
         (self->address == NULL || listen_on_port(self, error));
}

void kl_peer_start(KlPeer *self) { self->thread = g_thread_new("klapan-driver", serve, self); }

void kl_peer_ask_to_stop(KlPeer *self) {
  LOCKED(self);
  self->is_stopping = true;
  kl_peer_wake(self);
}

void kl_peer_close(KlPeer *self) {
  bool has_run = self->thread != NULL;
  g_clear_pointer(&self->thread, g_thread_join);
  g_clear_object(&self->listener);
  LOCKED(self);
  if (self->wake_writer >= 0) {
    close(self->wake_writer);
    close(self->device.wake_fd);
  }
  self->wake_writer = self->device.wake_fd = self->device.listen_fd = -1;
  self->status.is_left_unsafe |= has_run && self->has_outputs && self->status.state != KL_LINK_UP;
  self->status.state = KL_LINK_STOPPED;
}

bool kl_peer_is_settled(KlPeer *self) {
  LOCKED(self);
  if (self->status.is_server || self->status.losses > 0)
    return true;
  for (size_t i = 0; i < self->device.channel_count; i++)
    if (self->device.channels[i].is_received && !self->wires[i].is_heard)
      return false;
  return self->status.state == KL_LINK_UP;
}
