#include "app/cli/hardware.h"

#include <glib/gi18n-lib.h>

void kl_hardware_options_clear(KlHardwareOptions *options) {
  g_free(options->modbus_port);
  g_free(options->iec104_port);
  g_strfreev(options->servers);
  g_strfreev(options->overrides);
}

bool kl_hardware_options_own(const KlHardwareOptions *options, const GOptionEntry *entry) {
  return (uintptr_t)entry->arg_data - (uintptr_t)options < sizeof *options;
}

bool kl_hardware_is_wanted(const KlHardwareOptions *options) {
  return options->has_hardware || options->is_plant_only || options->modbus_port != NULL ||
         options->iec104_port != NULL || options->servers != NULL || options->overrides != NULL;
}

KlExit kl_hardware_prepare(const KlHardwareOptions *options, const KlJob *job, KlHub **hub) {
  if (!kl_hardware_is_wanted(options))
    return KL_EXIT_SUCCESS;
  const char *const ports[][2] = { { "modbus", options->modbus_port },
                                   { "iec104", options->iec104_port } };
  KlServeRequest served[G_N_ELEMENTS(ports) + 1] = { 0 };
  for (size_t i = 0, count = 0; i < G_N_ELEMENTS(ports); i++) {
    guint64 port = 0;
    if (ports[i][1] == NULL)
      continue;
    if (!g_ascii_string_to_unsigned(ports[i][1], 10, 0, UINT16_MAX, &port, NULL))
      return kl_cli_usage_error(_("--serve-%s: “%s” is not a port from 0 to 65535"), ports[i][0],
                                ports[i][1]);
    served[count++] = (KlServeRequest){ ports[i][0], (int)port };
  }
  const KlHubRequest request = { options->has_hardware, options->is_plant_only,
                                 (const char *const *)options->servers, served,
                                 (const char *const *)options->overrides };
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(GError) error = NULL;
  *hub = kl_hub_new(job->program, &request, diagnostics, &error);
  kl_cli_print_diagnostics(diagnostics);
  if (error != NULL)
    kl_cli_error("%s", error->message);
  return *hub != NULL ? KL_EXIT_SUCCESS : KL_EXIT_ERROR;
}

bool kl_hardware_start(KlHub *hub) {
  g_autoptr(GError) error = NULL;
  if (!kl_hub_start(hub, &error)) {
    kl_cli_error("%s", error->message);
    return false;
  }
  for (guint i = 0; i < kl_hub_count(hub); i++) {
    KlLinkStatus status = kl_hub_get_status(hub, i);
    if (status.endpoint[0] != '\0')
      fprintf(stderr, _("klapan: %s: listening on %s\n"), status.name, status.endpoint);
  }
  kl_hub_wait_for_devices(hub);
  return true;
}

void kl_hardware_stop(KlHub *hub) {
  kl_hub_stop(hub);
  for (guint i = 0; i < kl_hub_count(hub); i++) {
    KlLinkStatus status = kl_hub_get_status(hub, i);
    g_autofree char *problem = kl_link_status_explain_stop(&status);
    if (problem != NULL)
      kl_cli_error("%s", problem);
  }
}
