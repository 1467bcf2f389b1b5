/* The parts of the Modbus driver that are pure: formats, merging, and the server's frames. */
#include "simio/drivers/modbus/blocks.h"
#include "simio/drivers/modbus/request.h"

#include <glib.h>
#include <math.h>

static KlModbusPlace make_place(KlModbusFormat format, unsigned order, int address) {
  return (KlModbusPlace){
    .span = { KL_MODBUS_HOLDING_REGISTERS, address, kl_modbus_format_width(format) },
    .format = format,
    .order = order,
  };
}

/* The reals' bits are from Python's struct.pack(). */
static void test_formats(void) {
  static const struct {
    KlModbusFormat format;
    unsigned order;
    double written;
    uint16_t cells[KL_MODBUS_WIDEST];
    double read;
  } cases[] = {
    { KL_MODBUS_I16, 0, -2.5, { 0xFFFD }, -3 },
    { KL_MODBUS_I16, 0, 1e9, { 0x7FFF }, 32767 },
    { KL_MODBUS_I16, 0, -INFINITY, { 0x8000 }, -32768 },
    { KL_MODBUS_I16, 2, 0x1234, { 0x3412 }, 0x1234 },
    { KL_MODBUS_U16, 0, -1, { 0 }, 0 },
    { KL_MODBUS_U16, 0, 65535.5, { 0xFFFF }, 65535 },
    { KL_MODBUS_U16, 0, NAN, { 0 }, 0 },
    { KL_MODBUS_I32, 0, -2, { 0xFFFF, 0xFFFE }, -2 },
    { KL_MODBUS_I32, 0, 3e9, { 0x7FFF, 0xFFFF }, 2147483647 },
    { KL_MODBUS_U32, 0, 0xAABBCCDD, { 0xAABB, 0xCCDD }, 0xAABBCCDD },
    { KL_MODBUS_U32, 1, 0xAABBCCDD, { 0xCCDD, 0xAABB }, 0xAABBCCDD },
    { KL_MODBUS_U32, 2, 0xAABBCCDD, { 0xBBAA, 0xDDCC }, 0xAABBCCDD },
    { KL_MODBUS_U32, 3, 0xAABBCCDD, { 0xDDCC, 0xBBAA }, 0xAABBCCDD },
    { KL_MODBUS_F32, 0, 21.5, { 0x41AC, 0 }, 21.5 },
    { KL_MODBUS_F32, 0, 1e300, { 0x7F7F, 0xFFFF }, G_MAXFLOAT },
    { KL_MODBUS_F64, 1, 0.1, { 0x999A, 0x9999, 0x9999, 0x3FB9 }, 0.1 },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    KlModbusPlace place = make_place(cases[i].format, cases[i].order, 0);
    uint16_t cells[KL_MODBUS_WIDEST] = { 0 };
    kl_modbus_encode(&place, cases[i].written, cells);
    g_assert_cmpmem(cells, sizeof cells, cases[i].cells, sizeof cells);
    g_assert_cmpfloat(kl_modbus_decode(&place, cells), ==, cases[i].read);
  }
}

static void check_block(KlModbusBlock block, int gap, int most) {
  KlModbusSpan span = kl_modbus_block_get_span(block);
  g_assert_true(span.count <= most || block.count == 1);
  for (size_t i = 1; i < block.count; i++)
    g_assert_cmpint(block.places[i].span.address - kl_modbus_span_end(block.places[i - 1].span), <=,
                    gap);
  g_assert_cmpuint(kl_modbus_block_halve(block), ==, block.count / 2);
}

static void test_blocks_are_longest_within_limits(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(502);
  for (int round = 0; round < 200; round++) {
    KlModbusPlace places[100];
    for (int i = 0, address = 0; i < (int)G_N_ELEMENTS(places); i++) {
      places[i] = make_place(g_rand_int_range(random, 0, KL_MODBUS_BIT), 0,
                             address + g_rand_int_range(random, 0, 5));
      address = kl_modbus_span_end(places[i].span);
    }
    int gap = g_rand_int_range(random, 0, 6), most = g_rand_int_range(random, 1, 126);
    for (KlModbusBlock rest = { places, G_N_ELEMENTS(places) }; rest.count > 0;) {
      KlModbusBlock block = kl_modbus_block_take(rest, gap, most);
      check_block(block, gap, most);
      rest = kl_modbus_block_skip(rest, block.count);
      KlModbusSpan span = kl_modbus_block_get_span(block);
      g_assert_true(rest.count == 0 || rest.places->span.address > kl_modbus_span_end(span) + gap ||
                    kl_modbus_span_end(rest.places->span) - span.address > most);
    }
  }
}

/* Ten coils from address 19. */
static const uint8_t WRITE_COILS[] = { 0, 7, 0, 0, 0, 9, 1, 15, 0, 19, 0, 10, 2, 0xCD, 0x01 };

static void test_frame_comes_in_pieces(void) {
  KlModbusRequest request;
  for (size_t size = 0; size < sizeof WRITE_COILS; size++)
    g_assert_cmpint(kl_modbus_request_read(WRITE_COILS, size, &request), ==, 0);
  g_assert_cmpint(kl_modbus_request_read(WRITE_COILS, sizeof WRITE_COILS, &request), ==, 15);
  const uint16_t coils[] = { 1, 0, 1, 1, 0, 0, 1, 1, 1, 0 };
  g_assert_cmpmem(request.cells, sizeof coils, coils, sizeof coils);
  const uint8_t expected[] = { 0, 7, 0, 0, 0, 6, 1, 15, 0, 19, 0, 10 };
  uint8_t reply[KL_MODBUS_LONGEST_FRAME];
  size_t size = kl_modbus_reply_write(&request, reply);
  g_assert_cmpmem(reply, size, expected, sizeof expected);
}

static void test_damaged_frames(void) {
  static const uint8_t read_registers[] = { 0, 1, 0, 0, 0, 6, 1, 3, 0xFF, 0x80, 0, 125 };
  g_autoptr(GRand) random = g_rand_new_with_seed(503);
  int accepted = 0, refused = 0;
  for (int round = 0; round < 20000; round++) {
    int size = round % 2 == 0 ? sizeof WRITE_COILS : sizeof read_registers;
    g_autofree uint8_t *bytes = g_memdup2(round % 2 == 0 ? WRITE_COILS : read_registers, size);
    for (int i = g_rand_int_range(random, 1, 4); i > 0; i--)
      bytes[g_rand_int_range(random, 0, size)] =
          (uint8_t)g_rand_int_range(random, 0, g_rand_boolean(random) ? 17 : 256);
    KlModbusRequest request;
    int used = kl_modbus_request_read(bytes, size, &request);
    g_assert_cmpint(used, <=, size);
    if (used <= 0)
      continue;
    uint8_t reply[KL_MODBUS_LONGEST_FRAME];
    size_t reply_size = kl_modbus_reply_write(&request, reply);
    g_assert_cmpuint(reply_size, <=, sizeof reply);
    g_assert_cmpuint(reply[5] + 6, ==, reply_size);
    bool is_accepted = request.exception == KL_MODBUS_ACCEPTED;
    g_assert_true(!is_accepted || kl_modbus_span_end(request.span) <= KL_MODBUS_ADDRESSES);
    accepted += is_accepted;
    refused += !is_accepted;
  }
  g_assert_cmpint(MIN(accepted, refused), >, 1000);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/modbus/formats", test_formats);
  g_test_add_func("/modbus/blocks", test_blocks_are_longest_within_limits);
  g_test_add_func("/modbus/frame-in-pieces", test_frame_comes_in_pieces);
  g_test_add_func("/modbus/damaged-frames", test_damaged_frames);
  return g_test_run();
}
