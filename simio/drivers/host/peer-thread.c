/* A driver's thread: starting it, trying again, watching over it and stopping it. */
#include "simio/drivers/host/peer.h"

#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gi18n-lib.h>
#include <signal.h>

enum { FIRST_RETRY_US = 100000, STEADY_LINK_US = G_USEC_PER_SEC, BACKLOG = 16 };

KlLinkStatus kl_peer_get_status(KlPeer *self) {
  KL_PEER_LOCKED(self);
  KlLinkStatus status = self->status;
  if (self->is_hung && status.state != KL_LINK_STOPPED)
    status.state = KL_LINK_DOWN;
  return status;
}

static bool is_stopping(KlPeer *self) { return kl_driver_host.is_stopping(&self->device); }

static void rest(KlPeer *self, int64_t duration_us) {
  int64_t end_us = g_get_monotonic_time() + duration_us;
  while (!is_stopping(self) && g_get_monotonic_time() < end_us)
    kl_driver_host.wait(&self->device, end_us - g_get_monotonic_time());
}

/* Before cycle 1 a server has only zeros, which a protocol with no quality would pass as true. */
static bool is_ready(KlPeer *self) {
  KL_PEER_LOCKED(self);
  return !self->status.is_server || self->has_values;
}

static void run_driver(KlPeer *self) {
  g_mutex_lock(&self->lock);
  g_queue_clear_full(&self->changes, g_free);
  g_mutex_unlock(&self->lock);
  self->role->run(self->state);
  /* Even after the driver's own `fail`, since no value that it has put since will be renewed. */
  KlLinkStatus status = kl_peer_get_status(self);
  if (!is_stopping(self))
    kl_driver_host.fail(&self->device,
                        status.state == KL_LINK_DOWN ? status.reason : _("the driver has stopped"));
}

static void keep_trying(KlPeer *self) {
  int64_t delay_us = 0;
  while (!is_stopping(self)) {
    int64_t losses = kl_peer_get_status(self).losses;
    int64_t start_us = g_get_monotonic_time();
    run_driver(self);
    /* A device that answers and fails again at once is not pressed any harder. */
    bool was_steady = kl_peer_get_status(self).losses != losses &&
                      g_get_monotonic_time() - start_us >= STEADY_LINK_US;
    delay_us = was_steady || delay_us == 0 ? FIRST_RETRY_US : 2 * delay_us;
    delay_us = MIN(delay_us, self->longest_retry_us);
    rest(self, delay_us);
  }
  /* The device may be back by now, with its outputs still on. */
  if (self->has_outputs && kl_peer_get_status(self).state != KL_LINK_UP)
    run_driver(self);
}

static void *serve(void *data) {
  KlPeer *self = data;
  while (!is_ready(self) && !is_stopping(self))
    kl_driver_host.wait(&self->device, G_USEC_PER_SEC);
  keep_trying(self);
  g_mutex_lock(&self->lock);
  self->has_ended = true;
  g_cond_signal(&self->ended);
  g_mutex_unlock(&self->lock);
  kl_peer_unref(self);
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
  KL_PEER_LOCKED(self);
  g_strlcpy(self->status.endpoint, endpoint, sizeof self->status.endpoint);
  self->device.listen_fd = g_socket_get_fd(self->listener);
  self->status.state = KL_LINK_UP;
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

GThread *kl_thread_start_deaf(const char *name, GThreadFunc func, void *data) {
  static const int numbers[] = { SIGPIPE, SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1 };
  sigset_t blocked;
  sigset_t usual;
  sigemptyset(&blocked);
  for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++)
    sigaddset(&blocked, numbers[i]);
  pthread_sigmask(SIG_BLOCK, &blocked, &usual);
  GThread *thread = g_thread_new(name, func, data);
  pthread_sigmask(SIG_SETMASK, &usual, NULL);
  return thread;
}

void kl_peer_start(KlPeer *self) {
  self->alive_us = g_get_monotonic_time();
  self->thread = kl_thread_start_deaf("klapan-driver", serve, g_atomic_rc_box_acquire(self));
}

/* A driver may sleep for as long as nothing happens, but it must wake when it is asked to. */
static void watch_driver(KlPeer *self, int64_t now_us) {
  int64_t quiet_us = self->watchdog_us / 4;
  if (self->is_hung || now_us - self->alive_us < quiet_us)
    return;
  if (self->prodded_us == 0) {
    self->prodded_us = now_us;
    kl_peer_wake(self);
  } else if (now_us - self->prodded_us >= self->watchdog_us - quiet_us) {
    kl_peer_note_loss(self, _("the driver does not respond"));
    self->is_hung = true;
  }
}

void kl_peer_watch(KlPeer *self) {
  KL_PEER_LOCKED(self);
  int64_t now_us = g_get_monotonic_time();
  watch_driver(self, now_us);
  if (self->live_until_us != 0 && now_us > self->live_until_us)
    kl_peer_send_safe_values(self);
}

void kl_peer_ask_to_stop(KlPeer *self) {
  KL_PEER_LOCKED(self);
  self->is_stopping = true;
  kl_peer_wake(self);
}

void kl_peer_close_files(KlPeer *self) {
  g_clear_object(&self->listener);
  if (self->wake_writer >= 0) {
    close(self->wake_writer);
    close(self->device.wake_fd);
  }
  self->wake_writer = self->device.wake_fd = self->device.listen_fd = -1;
}

/* False if the driver is left to itself, with the files that it may still use. */
static bool wait_for_end(KlPeer *self, int64_t end_us) {
  KL_PEER_LOCKED(self);
  while (!self->has_ended && g_cond_wait_until(&self->ended, &self->lock, end_us))
    continue;
  self->status.is_abandoned = !self->has_ended;
  self->status.is_left_unsafe =
      self->has_outputs && (!self->has_ended || self->status.state != KL_LINK_UP);
  return self->has_ended;
}

void kl_peer_close(KlPeer *self, int64_t asked_us) {
  if (self->thread != NULL && wait_for_end(self, asked_us + self->watchdog_us))
    g_thread_join(g_steal_pointer(&self->thread));
  g_clear_pointer(&self->thread, g_thread_unref);
  KL_PEER_LOCKED(self);
  if (!self->status.is_abandoned)
    kl_peer_close_files(self);
  self->status.state = KL_LINK_STOPPED;
}

bool kl_peer_is_settled(KlPeer *self) {
  KL_PEER_LOCKED(self);
  if (self->status.is_server || self->status.losses > 0)
    return true;
  for (size_t i = 0; i < self->device.channel_count; i++)
    if (self->device.channels[i].is_received && !self->wires[i].is_heard)
      return false;
  return self->status.state == KL_LINK_UP;
}
