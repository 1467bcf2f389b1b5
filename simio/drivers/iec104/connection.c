#include "simio/drivers/iec104/connection.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

enum { PIECE_SIZE = 4096 };

void kl_iec_connection_open(KlIecConnection *self, const KlIecStation *station, int fd,
                            bool is_server) {
  *self = (KlIecConnection){ .station = station, .fd = fd };
  fcntl(fd, F_SETFD, FD_CLOEXEC);
  setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
  kl_apci_init(&self->apci, station->limits, is_server, g_get_monotonic_time());
}

void kl_iec_connection_close(KlIecConnection *self) {
  if (self->apci.failure != NULL && !self->has_hung_up)
    kl_iec_station_count(self->station,
                         self->apci.has_timed_out ? KL_COUNT_TIMEOUTS : KL_COUNT_ERRORS, 1);
  close(self->fd);
  kl_apci_clear(&self->apci);
}

static void hang_up(KlIecConnection *self, const char *reason) {
  self->has_hung_up |= self->apci.failure == NULL;
  kl_apci_fail(&self->apci, reason);
}

static void check_errno(KlIecConnection *self) {
  if (errno != EAGAIN && errno != EINTR)
    hang_up(self, g_strerror(errno));
}

void kl_iec_connection_read(KlIecConnection *self, KlApciHandler handler, void *data) {
  uint8_t piece[PIECE_SIZE];
  int64_t now_us = g_get_monotonic_time();
  ssize_t size = recv(self->fd, piece, sizeof piece, MSG_DONTWAIT);
  if (size > 0)
    kl_apci_feed(&self->apci, piece, (size_t)size, g_get_monotonic_time(), handler, data);
  else if (size == 0)
    hang_up(self, _("the other side closed the connection"));
  else
    check_errno(self);
  kl_apci_tick(&self->apci, now_us);
}

void kl_iec_connection_flush(KlIecConnection *self) {
  KlApci *apci = &self->apci;
  kl_iec_station_count(self->station, KL_COUNT_SENT, apci->frames_sent);
  kl_iec_station_count(self->station, KL_COUNT_RECEIVED, apci->frames_received);
  apci->frames_sent = apci->frames_received = 0;
  if (apci->output->len == 0)
    return;
  ssize_t size = send(self->fd, apci->output->data, apci->output->len, MSG_DONTWAIT | MSG_NOSIGNAL);
  if (size >= 0)
    g_byte_array_remove_range(apci->output, 0, (guint)size);
  else
    check_errno(self);
}

void kl_iec_connection_send(KlIecConnection *self, KlAsduHeader header, KlAsduObject object) {
  uint8_t bytes[KL_IEC_MAX_ASDU];
  header.station = self->station->address;
  size_t size = kl_asdu_write(&(KlAsdu){ header, .count = 1, .objects = { object } }, bytes);
  kl_apci_send(&self->apci, bytes, size, g_get_monotonic_time());
}

bool kl_iec_connection_decode(KlIecConnection *self, const uint8_t *bytes, size_t size,
                              KlAsdu *asdu) {
  bool is_sound = kl_asdu_read(bytes, size, asdu);
  if (!is_sound)
    kl_apci_fail(&self->apci, _("a malformed ASDU came"));
  return is_sound;
}

GPollFD kl_iec_connection_watch(const KlIecConnection *self) {
  return (GPollFD){ .fd = self->fd,
                    .events = G_IO_IN | (self->apci.output->len > 0 ? G_IO_OUT : 0) };
}

void kl_iec_sleep(const KlDevice *device, GPollFD *files, guint count, int64_t end_us) {
  int64_t left_us = end_us - g_get_monotonic_time();
  files[count] = (GPollFD){ .fd = device->wake_fd, .events = G_IO_IN };
  g_poll(files, count + 1, left_us > 0 ? (int)MIN(left_us / 1000 + 1, G_MAXINT) : 0);
  if (files[count].revents != 0)
    device->host->wait(device, 0);
}
