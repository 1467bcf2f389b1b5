/* The exchange with a device's units. */
#pragma once

#include "simio/drivers/modbus/line.h"

#include <glib.h>

#define KL_MODBUS_WRITINGS "auto|single|multiple"
typedef enum { KL_WRITING_AUTO, KL_WRITING_SINGLE, KL_WRITING_MULTIPLE } KlModbusWriting;

typedef struct {
  const KlDevice *device;
  KlModbusLineSettings line;
  GArray *inputs, *outputs; /* KlModbusPlace, sorted */
  int64_t poll_us, refresh_us;
  int attempts, gap, most_registers, most_bits;
  KlModbusWriting writing;
} KlModbusPlan;

/* Returns on a stop, or when no unit answers. */
void kl_modbus_poll(const KlModbusPlan *plan);
