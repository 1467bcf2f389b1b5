/* A TCP connection or a serial line, and one request at a time on it. */
#pragma once

#include "simio/drivers/modbus/place.h"

#include <klapan/driver.h>

typedef struct {
  const char *host; /* or NULL, for a serial line */
  int port;
  const char *serial;
  int baud, stop_bits;
  char parity; /* N, E or O */
  int64_t timeout_us;
} KlModbusLineSettings;

typedef enum {
  KL_MODBUS_DONE,
  KL_MODBUS_REFUSED,  /* an exception that may be about some of the addresses */
  KL_MODBUS_DEFERRED, /* the unit is busy */
  KL_MODBUS_SILENT,   /* no sound answer from this unit; the others may be well */
  KL_MODBUS_BROKEN,   /* the connection or the port itself has failed */
} KlModbusOutcome;

typedef enum { KL_MODBUS_READ, KL_MODBUS_WRITE_ONE, KL_MODBUS_WRITE_MANY } KlModbusAction;

typedef struct {
  int unit;
  KlModbusAction action;
  KlModbusSpan span;
  uint16_t *cells;
  int attempts;
} KlModbusQuery;

typedef struct KlModbusLine KlModbusLine;

/* It opens when it is first asked. `settings` must outlast it. */
KlModbusLine *kl_modbus_line_new(const KlDevice *device, const KlModbusLineSettings *settings);
void kl_modbus_line_free(KlModbusLine *self);
KlModbusOutcome kl_modbus_line_ask(KlModbusLine *self, const KlModbusQuery *query);
/* Why the last request that failed did so. */
const char *kl_modbus_line_get_reason(const KlModbusLine *self);
