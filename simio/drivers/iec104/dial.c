#include "simio/drivers/iec104/dial.h"

#include "simio/drivers/iec104/connection.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <netdb.h>
#include <sys/socket.h>
#include <unistd.h>

enum { PAUSE_US = 100000, LAST_ATTEMPT_MS = 3000 };

/* True if the socket, unless that is -1, became writable in that time and before a stop. */
static bool await(const KlDevice *device, int fd, int64_t duration_us) {
  int64_t end_us = g_get_monotonic_time() + duration_us;
  GPollFD files[2] = { { .fd = fd, .events = G_IO_OUT } };
  while (files[0].revents == 0 && g_get_monotonic_time() < end_us &&
         !device->host->is_stopping(device))
    kl_iec_sleep(device, files, 1, end_us);
  return files[0].revents != 0;
}

/* An attempt that begins after the stop is for the safe values, so the stop must not end it. */
static bool await_connection(const KlIecStation *station, int fd) {
  int64_t t0_us = kl_iec_station_get_duration(station, KL_IEC_T0);
  if (!station->device->host->is_stopping(station->device))
    return await(station->device, fd, t0_us);
  GPollFD file = { .fd = fd, .events = G_IO_OUT };
  return g_poll(&file, 1, (int)MIN(t0_us / 1000, LAST_ATTEMPT_MS)) > 0;
}

/* NULL, or why it failed. */
static const char *connect_within_t0(const KlIecStation *station, int fd,
                                     const struct addrinfo *address) {
  if (connect(fd, address->ai_addr, address->ai_addrlen) != 0 && errno != EINPROGRESS)
    return g_strerror(errno);
  if (!await_connection(station, fd)) {
    kl_iec_station_count(station, KL_COUNT_TIMEOUTS, 1);
    return _("no connection within t0");
  }
  int problem = 0;
  getsockopt(fd, SOL_SOCKET, SO_ERROR, &problem, &(socklen_t){ sizeof problem });
  return problem != 0 ? g_strerror(problem) : NULL;
}

static int attempt(const KlIecStation *station, const char *host, const char *port,
                   const char **reason) {
  const struct addrinfo hints = { .ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV };
  struct addrinfo *addresses = NULL;
  int fd = -1, problem = getaddrinfo(host, port, &hints, &addresses);
  if (problem != 0) {
    *reason = gai_strerror(problem);
    return -1;
  }
  for (const struct addrinfo *item = addresses; item != NULL && fd < 0; item = item->ai_next) {
    fd = socket(item->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    *reason = fd >= 0 ? connect_within_t0(station, fd, item) : g_strerror(errno);
    if (fd >= 0 && *reason != NULL) {
      close(fd);
      fd = -1;
    }
  }
  freeaddrinfo(addresses);
  return fd;
}

int kl_iec_dial(const KlIecStation *station) {
  const KlDevice *device = station->device;
  const char *host = device->settings[KL_IEC_HOST].text, *reason = "";
  g_autofree char *port = g_strdup_printf("%d", (int)device->settings[KL_IEC_PORT].number);
  bool is_last = device->host->is_stopping(device);
  for (int left = is_last ? 1 : (int)device->settings[KL_IEC_ATTEMPTS].number; left > 0; left--) {
    int fd = attempt(station, host, port, &reason);
    if (fd >= 0)
      return fd;
    await(device, -1, left > 1 ? PAUSE_US : 0);
    if (!is_last && device->host->is_stopping(device))
      return -1;
  }
  g_autofree char *text = g_strdup_printf("%s:%s: %s", host, port, reason);
  device->host->fail(device, text);
  return -1;
}
