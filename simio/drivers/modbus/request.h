/* The frames of a Modbus TCP server. libmodbus's own functions for these block, and so cannot serve
 * several clients in one thread. */
#pragma once

#include "simio/drivers/modbus/place.h"

enum { KL_MODBUS_LONGEST_FRAME = 260 };

typedef enum {
  KL_MODBUS_ACCEPTED = 0,
  KL_MODBUS_ILLEGAL_FUNCTION = 1,
  KL_MODBUS_ILLEGAL_ADDRESS = 2,
  KL_MODBUS_ILLEGAL_VALUE = 3,
  KL_MODBUS_BUSY = 6,
  KL_MODBUS_NO_SUCH_UNIT = 11,
} KlModbusException;

typedef struct {
  uint16_t transaction;
  uint8_t unit, function;
  KlModbusException exception; /* unless it is accepted, what follows means nothing */
  bool is_write;
  KlModbusSpan span;
  uint16_t cells[KL_MODBUS_MOST_CELLS]; /* to be written; 0 for a read, until it is answered */
} KlModbusRequest;

/* Returns the size of the frame that starts the bytes; 0 if more of it must come; -1 if they are
 * not Modbus, so that no later frame can be found either. */
int kl_modbus_request_read(const uint8_t *bytes, size_t size, KlModbusRequest *request);
/* Returns the size of the reply, at most KL_MODBUS_LONGEST_FRAME. */
size_t kl_modbus_reply_write(const KlModbusRequest *request, uint8_t *frame);
