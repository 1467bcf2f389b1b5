/* The two things that the Modbus driver can be: a client of a device, and a server. */
#pragma once

#include <klapan/driver.h>

extern const KlDriverRole kl_modbus_device, kl_modbus_server;
