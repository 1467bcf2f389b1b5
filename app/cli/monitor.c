#include "app/cli/monitor.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define OVERRUN_SILENCE_US G_TIME_SPAN_MINUTE

struct KlMonitor {
  const KlHub *hub;
  KlPaceFigures figures;
  int64_t silent_until_us; /* about overruns */

  int manager; /* a socket for sd_notify(3)'s messages, or -1 */
  struct sockaddr_un address;
  socklen_t address_size;
  int64_t feed_interval_us, next_feed_us; /* the first is 0 if there is no watchdog */
};

static void find_manager(KlMonitor *self) {
  const char *path = g_getenv("NOTIFY_SOCKET");
  if (path == NULL || (*path != '/' && *path != '@') ||
      strlen(path) >= sizeof self->address.sun_path)
    return;
  self->address.sun_family = AF_UNIX;
  g_strlcpy(self->address.sun_path, path, sizeof self->address.sun_path);
  if (*path == '@')
    self->address.sun_path[0] = '\0';
  self->address_size = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + strlen(path));
  self->manager = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  const char *limit = g_getenv("WATCHDOG_USEC");
  gint64 limit_us = 0;
  if (limit != NULL && g_ascii_string_to_signed(limit, 10, 1, INT64_MAX, &limit_us, NULL))
    self->feed_interval_us = limit_us / 4;
}

static void notify(const KlMonitor *self, const char *message) {
  if (self->manager >= 0)
    sendto(self->manager, message, strlen(message), 0, (const struct sockaddr *)&self->address,
           self->address_size);
}

KlMonitor *kl_monitor_new(const KlHub *hub) {
  KlMonitor *self = g_new(KlMonitor, 1);
  *self = (KlMonitor){ .hub = hub, .manager = -1 };
  find_manager(self);
  return self;
}

void kl_monitor_free(KlMonitor *self) {
  if (self->manager >= 0)
    close(self->manager);
  g_free(self);
}

static double to_ms(int64_t duration_us) { return (double)duration_us / 1000; }

void kl_monitor_note_cycle(KlMonitor *self, const KlPacer *pacer, int64_t due_us,
                           int64_t start_us) {
  if (self == NULL)
    return;
  int64_t end_us = g_get_monotonic_time();
  bool is_overrun = kl_pace_figures_add(&self->figures, pacer, due_us, start_us, end_us);
  if (self->figures.cycles == 1)
    notify(self, "READY=1");
  if (!is_overrun || end_us < self->silent_until_us)
    return;
  self->silent_until_us = end_us + OVERRUN_SILENCE_US;
  fprintf(
      stderr,
      _("klapan: overrun: a cycle started %.1f ms late and took %.1f ms; overruns so far: %llu\n"),
      to_ms(start_us - due_us), to_ms(end_us - start_us),
      (unsigned long long)self->figures.overruns);
}

void kl_monitor_show_life(KlMonitor *self) {
  if (self == NULL || self->feed_interval_us == 0 || g_get_monotonic_time() < self->next_feed_us)
    return;
  self->next_feed_us = g_get_monotonic_time() + self->feed_interval_us;
  notify(self, "WATCHDOG=1");
}

void kl_monitor_note_stopping(const KlMonitor *self) { notify(self, "STOPPING=1"); }

static void report_link(const KlLinkStatus *status) {
  static const char *const states[] = {
    [KL_LINK_CONNECTING] = NC_("link", "connecting"),
    [KL_LINK_UP] = NC_("link", "up"),
    [KL_LINK_DOWN] = NC_("link", "down"),
    [KL_LINK_STOPPED] = NC_("link", "stopped"),
  };
  const int64_t *counters = status->counters;
  g_autoptr(GString) line = g_string_new(NULL);
  g_string_printf(line, _("%s; sent %lld, received %lld, errors %lld, time-outs %lld, losses %lld"),
                  g_dpgettext2(GETTEXT_PACKAGE, "link", states[status->state]),
                  (long long)counters[KL_COUNT_SENT], (long long)counters[KL_COUNT_RECEIVED],
                  (long long)counters[KL_COUNT_ERRORS], (long long)counters[KL_COUNT_TIMEOUTS],
                  (long long)status->losses);
  if (status->is_server)
    g_string_append_printf(line, _(", clients %lld"), (long long)counters[KL_COUNT_CLIENTS]);
  if (status->losses > 0)
    g_string_append_printf(line, _("; last failure: %s"), status->reason);
  fprintf(stderr, "klapan: %s: %s\n", status->name, line->str);
}

void kl_monitor_report(const KlMonitor *self) {
  const KlPaceFigures *figures = &self->figures;
  double count = (double)MAX(figures->cycles, 1);
  fprintf(stderr,
          _("klapan: cycles %llu, overruns %llu; jitter %.3f ms mean, %.3f ms most; "
            "work %.3f ms mean, %.3f ms most; lost in stalls %.0f ms\n"),
          (unsigned long long)figures->cycles, (unsigned long long)figures->overruns,
          to_ms(figures->total_jitter_us) / count, to_ms(figures->most_jitter_us),
          to_ms(figures->total_work_us) / count, to_ms(figures->most_work_us),
          to_ms(figures->lost_us));
  for (guint i = 0; i < kl_hub_count(self->hub); i++) {
    KlLinkStatus status = kl_hub_get_status(self->hub, i);
    report_link(&status);
  }
}
