#include "simio/drivers/modbus/request.h"

#include <string.h>

/* Offsets in a frame. Its length counts from the unit. */
enum { TRANSACTION = 0, PROTOCOL = 2, LENGTH = 4, UNIT = 6, FUNCTION = 7, BODY = 8 };
enum { EXCEPTION_FLAG = 0x80, COIL_ON = 0xFF00 };

typedef enum { UNKNOWN, READ, WRITE_ONE, WRITE_MANY } Action;

typedef struct {
  Action action;
  KlModbusTable table;
} Function;

static Function find_function(uint8_t code) {
  static const Function functions[] = {
    [1] = { READ, KL_MODBUS_COILS },
    [2] = { READ, KL_MODBUS_DISCRETE_INPUTS },
    [3] = { READ, KL_MODBUS_HOLDING_REGISTERS },
    [4] = { READ, KL_MODBUS_INPUT_REGISTERS },
    [5] = { WRITE_ONE, KL_MODBUS_COILS },
    [6] = { WRITE_ONE, KL_MODBUS_HOLDING_REGISTERS },
    [15] = { WRITE_MANY, KL_MODBUS_COILS },
    [16] = { WRITE_MANY, KL_MODBUS_HOLDING_REGISTERS },
  };
  return functions[code < sizeof functions / sizeof *functions ? code : 0];
}

static uint16_t get_word(const uint8_t *bytes) { return (uint16_t)(bytes[0] << 8 | bytes[1]); }

static void put_word(uint8_t *bytes, int word) {
  bytes[0] = (uint8_t)(word >> 8);
  bytes[1] = (uint8_t)word;
}

static size_t count_bytes(KlModbusSpan span) {
  return (size_t)(kl_modbus_table_has_bits(span.table) ? (span.count + 7) / 8 : 2 * span.count);
}

static bool read_one(KlModbusRequest *request, uint16_t word) {
  bool is_coil = request->span.table == KL_MODBUS_COILS;
  request->span.count = 1;
  request->cells[0] = is_coil ? word == COIL_ON : word;
  return !is_coil || word == 0 || word == COIL_ON;
}

/* `data` starts with its count of bytes. */
static bool read_many(KlModbusRequest *request, const uint8_t *data, size_t size) {
  KlModbusSpan span = request->span;
  if (span.count > kl_modbus_most_written(span.table) || size != 1 + count_bytes(span) ||
      data[0] != count_bytes(span))
    return false;
  for (size_t i = 0; i < (size_t)span.count; i++)
    request->cells[i] =
        span.table == KL_MODBUS_COILS ? data[1 + i / 8] >> i % 8 & 1 : get_word(data + 1 + 2 * i);
  return true;
}

static KlModbusException read_body(KlModbusRequest *request, const uint8_t *body, size_t size) {
  Function function = find_function(request->function);
  if (function.action == UNKNOWN)
    return KL_MODBUS_ILLEGAL_FUNCTION;
  if (function.action == WRITE_MANY ? size <= 4 : size != 4)
    return KL_MODBUS_ILLEGAL_VALUE;
  request->is_write = function.action != READ;
  request->span = (KlModbusSpan){ function.table, get_word(body), get_word(body + 2) };
  bool is_sound = function.action == WRITE_ONE ? read_one(request, get_word(body + 2))
                  : function.action == WRITE_MANY
                      ? read_many(request, body + 4, size - 4)
                      : request->span.count <= kl_modbus_most_read(function.table);
  if (!is_sound || request->span.count == 0)
    return KL_MODBUS_ILLEGAL_VALUE;
  return kl_modbus_span_end(request->span) > KL_MODBUS_ADDRESSES ? KL_MODBUS_ILLEGAL_ADDRESS
                                                                 : KL_MODBUS_ACCEPTED;
}

int kl_modbus_request_read(const uint8_t *bytes, size_t size, KlModbusRequest *request) {
  if (size < UNIT)
    return 0;
  size_t whole = (size_t)UNIT + get_word(bytes + LENGTH);
  if (get_word(bytes + PROTOCOL) != 0 || whole < BODY || whole > KL_MODBUS_LONGEST_FRAME)
    return -1;
  if (size < whole)
    return 0;
  *request = (KlModbusRequest){ .transaction = get_word(bytes + TRANSACTION),
                                .unit = bytes[UNIT],
                                .function = bytes[FUNCTION] };
  request->exception = read_body(request, bytes + BODY, whole - BODY);
  return (int)whole;
}

static size_t write_cells(const KlModbusRequest *request, uint8_t *body) {
  size_t size = count_bytes(request->span);
  body[0] = (uint8_t)size;
  memset(body + 1, 0, size);
  for (size_t i = 0; i < (size_t)request->span.count; i++) {
    if (kl_modbus_table_has_bits(request->span.table))
      body[1 + i / 8] |= (uint8_t)((request->cells[i] != 0) << i % 8);
    else
      put_word(body + 1 + 2 * i, request->cells[i]);
  }
  return 1 + size;
}

static size_t write_body(const KlModbusRequest *request, uint8_t *body) {
  if (request->exception != KL_MODBUS_ACCEPTED) {
    body[0] = (uint8_t)request->exception;
    return 1;
  }
  if (!request->is_write)
    return write_cells(request, body);
  int one = request->cells[0] * (request->span.table == KL_MODBUS_COILS ? COIL_ON : 1);
  put_word(body, request->span.address);
  put_word(body + 2,
           find_function(request->function).action == WRITE_ONE ? one : request->span.count);
  return 4;
}

size_t kl_modbus_reply_write(const KlModbusRequest *request, uint8_t *frame) {
  size_t size = BODY + write_body(request, frame + BODY);
  put_word(frame + TRANSACTION, request->transaction);
  put_word(frame + PROTOCOL, 0);
  put_word(frame + LENGTH, (int)size - UNIT);
  frame[UNIT] = request->unit;
  frame[FUNCTION] =
      request->function | (request->exception != KL_MODBUS_ACCEPTED ? EXCEPTION_FLAG : 0);
  return size;
}
