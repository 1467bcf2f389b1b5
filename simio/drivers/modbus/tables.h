/* A server's four tables: what requests read from its variables, and write to them. */
#pragma once

#include "simio/drivers/modbus/request.h"

#include <klapan/driver.h>

extern const KlDriverOption kl_modbus_served_options[];

typedef struct KlModbusTables KlModbusTables;

/* With `is_bad_nan`, a real of bad quality reads as NaN. */
KlModbusTables *kl_modbus_tables_new(const KlDevice *device, unsigned order, bool is_bad_nan);
void kl_modbus_tables_free(KlModbusTables *self);
/* A read gets its cells. A write is taken whole or not at all. */
KlModbusException kl_modbus_tables_answer(KlModbusTables *self, KlModbusRequest *request);
