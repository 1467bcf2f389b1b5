#pragma once

#include <klapan/driver.h>

extern const KlDriverRole kl_modbus_device, kl_modbus_server;
