#include "ui/devices/kl-link-text.h"

#include <glib/gi18n-lib.h>

bool kl_link_find_status(KlRunModel *run, const char *name, KlLinkStatus *status) {
  const KlHub *hub = kl_run_model_get_hub(run);
  for (guint i = 0; hub != NULL && i < kl_hub_count(hub); i++) {
    *status = kl_hub_get_status(hub, i);
    if (g_strcmp0(status->name, name) == 0)
      return true;
  }
  return false;
}

const char *kl_link_get_state_text(const KlLinkStatus *status) {
  if (status == NULL || status->state == KL_LINK_STOPPED)
    return _("Not in use");
  if (status->state == KL_LINK_UP)
    return status->is_server ? _("Serving") : _("Connected");
  return status->state == KL_LINK_DOWN ? _("No link") : _("Connecting…");
}

const char *kl_link_get_state_style(const KlLinkStatus *status) {
  static const char *const styles[] = { [KL_LINK_CONNECTING] = "warning",
                                        [KL_LINK_UP] = "success",
                                        [KL_LINK_DOWN] = "error",
                                        [KL_LINK_STOPPED] = "dim-label" };
  return styles[status != NULL ? status->state : KL_LINK_STOPPED];
}

char *kl_link_format_counters(const KlLinkStatus *status) {
  const int64_t *counters = status->counters;
  GString *text = g_string_new(NULL);
  g_string_printf(text, _("Sent: %lld · received: %lld · errors: %lld · time-outs: %lld"),
                  (long long)counters[KL_COUNT_SENT], (long long)counters[KL_COUNT_RECEIVED],
                  (long long)counters[KL_COUNT_ERRORS], (long long)counters[KL_COUNT_TIMEOUTS]);
  g_string_append(text, " · ");
  if (status->is_server)
    g_string_append_printf(text, _("clients: %lld"), (long long)counters[KL_COUNT_CLIENTS]);
  else
    g_string_append_printf(text, _("losses of the link: %lld"), (long long)status->losses);
  if (status->endpoint[0] != '\0')
    g_string_append_printf(text, " · %s", status->endpoint);
  return g_string_free(text, FALSE);
}

char *kl_link_list_troubled(KlRunModel *run) {
  const KlHub *hub = kl_run_model_get_hub(run);
  GString *names = g_string_new(NULL);
  for (guint i = 0; hub != NULL && i < kl_hub_count(hub); i++) {
    KlLinkStatus status = kl_hub_get_status(hub, i);
    if (status.state == KL_LINK_DOWN || status.is_left_unsafe)
      g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", status.name);
  }
  return g_string_free(names, FALSE);
}

char *kl_link_format_pace(const KlPaceFigures *pace) {
  const double ms = G_TIME_SPAN_MILLISECOND;
  return g_strdup_printf(
      _("Cycles: %llu · overruns: %llu · jitter: %.1f ms, at most %.1f · longest cycle: %.1f ms"),
      (unsigned long long)pace->cycles, (unsigned long long)pace->overruns,
      (double)pace->total_jitter_us / (double)MAX(pace->cycles, 1) / ms,
      (double)pace->most_jitter_us / ms, (double)pace->most_work_us / ms);
}
