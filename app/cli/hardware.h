/* A run's devices and servers: the options that ask for them, and starting and stopping them. */
#pragma once

#include "app/cli/job.h"
#include "simio/drivers/host/hub.h"

typedef struct {
  gboolean has_hardware, is_plant_only;
  char *modbus_port, *iec104_port; /* as typed, or NULL */
  char **servers, **overrides;
} KlHardwareOptions;

void kl_hardware_options_clear(KlHardwareOptions *options);
/* Whether the option fills one of them. */
bool kl_hardware_options_own(const KlHardwareOptions *options, const GOptionEntry *entry);
/* Whether they ask for anything. Such a run is in real time. */
bool kl_hardware_is_wanted(const KlHardwareOptions *options);

/* Opens nothing yet. `hub` stays NULL if none is wanted. */
KlExit kl_hardware_prepare(const KlHardwareOptions *options, const KlJob *job, KlHub **hub);
/* False after saying why. */
bool kl_hardware_start(KlHub *hub);
void kl_hardware_stop(KlHub *hub);
