/* The Modbus module's entry point. */
#include "simio/drivers/modbus/roles.h"

#include <glib/gi18n-lib.h>

const KlDriver kl_driver = {
  .interface = KL_DRIVER_INTERFACE,
  .summary = N_("Modbus TCP and RTU client, and Modbus TCP server"),
  .device = &kl_modbus_device,
  .server = &kl_modbus_server,
};
