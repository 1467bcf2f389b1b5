/* A stream of requests to the Modbus TCP server. Replies to our own requests are libmodbus's to
 * read, but the values in them are ours to decode. */
#include "simio/drivers/modbus/request.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/target.h"

#include <math.h>

static void check_values(const uint16_t *cells, unsigned order) {
  for (KlModbusFormat format = KL_MODBUS_I16; format < KL_MODBUS_BIT; format++) {
    int width = kl_modbus_format_width(format);
    const KlModbusPlace place = { .span = { KL_MODBUS_HOLDING_REGISTERS, 0, width },
                                  .format = format,
                                  .order = order };
    uint16_t again[KL_MODBUS_WIDEST] = { 0 };
    double value = kl_modbus_decode(&place, cells);
    kl_modbus_encode(&place, value, again);
    if (isfinite(value))
      g_assert_cmpmem(again, width * sizeof *again, cells, width * sizeof *cells);
  }
}

static void check_request(const KlModbusRequest *request) {
  uint8_t reply[KL_MODBUS_LONGEST_FRAME];
  size_t size = kl_modbus_reply_write(request, reply);
  g_assert_cmpuint(size, ==, 6 + (reply[4] << 8 | reply[5]));
  g_assert_cmpuint(reply[0] << 8 | reply[1], ==, request->transaction);
  if (request->exception != KL_MODBUS_ACCEPTED)
    return;
  KlModbusSpan span = request->span;
  g_assert_true(span.count >= 1 && span.count <= kl_modbus_most_read(span.table));
  g_assert_true(span.address >= 0 && kl_modbus_span_end(span) <= KL_MODBUS_ADDRESSES);
  g_assert_true(!request->is_write || kl_modbus_table_is_writable(span.table));
  if (request->is_write && span.count >= KL_MODBUS_WIDEST)
    check_values(request->cells, request->unit % 4);
}

static bool run(void *fixture, KlFuzzInput input) {
  bool is_accepted = false;
  KlModbusRequest request;
  for (int size; (size = kl_modbus_request_read(input.bytes, input.size, &request)) > 0;) {
    g_assert_cmpuint(size, <=, input.size);
    check_request(&request);
    is_accepted = request.exception == KL_MODBUS_ACCEPTED;
    g_assert_cmpint(kl_modbus_request_read(input.bytes, size - 1, &request), ==, 0);
    input = (KlFuzzInput){ input.bytes + size, input.size - size };
  }
  return is_accepted;
}

static void add_seeds(GPtrArray *seeds) {
  kl_seeds_add_hex(seeds, "0001 0000 0006 01 01 0000 0013  0002 0000 0006 01 02 0010 07D0",
                   "0003 0000 0006 01 03 FFF0 0010  0004 0000 0006 FF 04 0000 007D",
                   "0005 0000 0006 01 05 0007 FF00  0006 0000 0006 01 06 0001 1234",
                   "0007 0000 0009 01 0F 0002 000A 02 5502",
                   "0008 0000 000F 02 10 0000 0004 08 4148 0000 C000 0001", NULL);
}

const KlFuzzTarget kl_fuzz_modbus = { "modbus", true, add_seeds, .run = run };
