/* The server's loop: one thread for all clients, which waits for none of them. */
#include "simio/drivers/iec104/server.h"

#include "simio/drivers/iec104/roles.h"

#include <errno.h>
#include <math.h>
#include <sys/socket.h>
#include <unistd.h>

enum { ACCEPT_PAUSE_US = 100000 };

static void free_session(gpointer data) {
  KlIecSession *session = data;
  kl_iec_station_count(session->server->station, KL_COUNT_CLIENTS, -1);
  kl_iec_backlog_clear(&session->backlog);
  kl_iec_connection_close(&session->connection);
  g_free(session);
}

static void accept_client(KlIecServer *self) {
  const KlDevice *device = self->station->device;
  int fd = accept(device->listen_fd, NULL, NULL);
  if (fd < 0) {
    /* With no file to spare the socket stays readable, and the loop would spin. */
    if (errno != EAGAIN)
      self->accept_us = g_get_monotonic_time() + ACCEPT_PAUSE_US;
    return;
  }
  if ((int)self->sessions->len >= device->most_clients) {
    kl_iec_station_count(self->station, KL_COUNT_ERRORS, 1);
    close(fd);
    return;
  }
  KlIecSession *session = g_new0(KlIecSession, 1);
  session->server = self;
  session->backlog.object_count = device->channel_count;
  kl_iec_connection_open(&session->connection, self->station, fd, true);
  g_ptr_array_add(self->sessions, session);
  kl_iec_station_count(self->station, KL_COUNT_CLIENTS, 1);
}

static bool is_news(const KlIecServer *self, const KlDriverChange *change) {
  const KlDevice *device = self->station->device;
  const KlDriverChannel *channel = &device->channels[change->channel];
  const KlDriverSetting *own = &channel->settings[KL_IEC_CHANNEL_DEADBAND];
  double band = own->text != NULL ? own->number : device->settings[KL_IEC_DEADBAND].number;
  const KlDriverSample *reported = &self->reported[change->channel];
  return change->is_passport || change->sample.quality != reported->quality ||
         fabs(change->sample.value - reported->value) > (channel->is_discrete ? 0 : band);
}

static void report_changes(KlIecServer *self) {
  const KlDevice *device = self->station->device;
  /* Cycles may make changes as fast as they are taken, and the clients need their turn. */
  size_t left = device->channel_count + KL_IEC_SPARE_REPORTS;
  for (KlDriverChange change; left > 0 && device->host->take_change(device, &change); left--) {
    self->latest[change.channel] = change.sample;
    if (!is_news(self, &change))
      continue;
    self->reported[change.channel] = change.sample;
    for (guint i = 0; i < self->sessions->len; i++) {
      KlIecSession *session = self->sessions->pdata[i];
      if (session->has_started)
        kl_iec_session_report(session, (KlAsduHeader){ .cause = KL_CAUSE_SPONTANEOUS },
                              change.channel);
    }
  }
  self->is_behind = left == 0;
}

static void serve(KlIecSession *session) {
  KlApci *apci = &session->connection.apci;
  kl_iec_connection_read(&session->connection, kl_iec_session_answer, session);
  kl_iec_session_note_start(session);
  uint8_t bytes[KL_IEC_MAX_ASDU];
  while (kl_apci_can_send(apci) && session->backlog.items.length > 0)
    kl_apci_send(apci, bytes, kl_iec_backlog_take(&session->backlog, bytes),
                 g_get_monotonic_time());
  kl_iec_connection_flush(&session->connection);
}

/* True if a client is knocking. */
static bool sleep_until_needed(const KlIecServer *self, GPollFD *files) {
  const KlDevice *device = self->station->device;
  bool is_accepting = g_get_monotonic_time() >= self->accept_us;
  int64_t end_us = is_accepting ? KL_IEC_NEVER : self->accept_us;
  files[0] = (GPollFD){ .fd = is_accepting ? device->listen_fd : -1, .events = G_IO_IN };
  for (guint i = 0; i < self->sessions->len; i++) {
    const KlIecSession *session = self->sessions->pdata[i];
    const KlApci *apci = &session->connection.apci;
    bool has_more = session->backlog.items.length > 0 && kl_apci_can_send(apci);
    files[1 + i] = kl_iec_connection_watch(&session->connection);
    end_us = has_more ? 0 : MIN(end_us, kl_apci_get_deadline(apci));
  }
  kl_iec_sleep(device, files, 1 + self->sessions->len, self->is_behind ? 0 : end_us);
  return files[0].revents != 0;
}

void kl_iec_run_server(void *data) {
  const KlIecStation *station = data;
  const KlDevice *device = station->device;
  g_autoptr(GPtrArray) sessions = g_ptr_array_new_with_free_func(free_session);
  g_autofree KlDriverSample *latest = g_new(KlDriverSample, device->channel_count);
  device->host->get(device, 0, device->channel_count, latest);
  g_autofree KlDriverSample *reported = g_memdup2(latest, device->channel_count * sizeof *latest);
  g_autofree GPollFD *files = g_new(GPollFD, device->most_clients + 2);
  KlIecServer self = { station, sessions, latest, .reported = reported };

  device->host->connect(device);
  while (!device->host->is_stopping(device)) {
    bool has_caller = sleep_until_needed(&self, files);
    report_changes(&self);
    for (guint i = sessions->len; i-- > 0;) {
      KlIecSession *session = sessions->pdata[i];
      serve(session);
      if (session->connection.apci.failure != NULL)
        g_ptr_array_remove_index(sessions, i);
    }
    if (has_caller)
      accept_client(&self);
  }
  /* They refer to `self`. */
  g_ptr_array_set_size(sessions, 0);
}
