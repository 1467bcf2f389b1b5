/* The frame decoder, on what a pseudo-terminal cannot give: parity errors, and every damage. */
#include "simio/drivers/hart/frame.h"

#include "engine/library/hart.h"

#include <string.h>

/* Command 1 of the device 26 06 01 02 03: unit 32, and a value with an FF in it. */
static const uint8_t sound[] = { 0x86, 0xA6, 0x06, 0x01, 0x02, 0x03, 0x01, 0x07,
                                 0x00, 0x00, 0x20, 0x41, 0xFF, 0x00, 0x00, 0xBE };

/* The byte at `marked` comes with a parity error. */
static int hear(const uint8_t *bytes, size_t size, size_t marked, KlHartReceiver *receiver,
                KlDriverHartReply *reply) {
  const KlDriverHartRequest asked = { .command = 1, .long_address = { 0x26, 6, 1, 2, 3 } };
  const KlHartFrame request = kl_hart_frame_request(&asked, true);
  *receiver = (KlHartReceiver){ 0 };
  for (int i = 0; i < 4; i++)
    kl_hart_receiver_take(receiver, 0xFF);
  for (size_t i = 0; i < size; i++) {
    if (i == marked || bytes[i] == 0xFF)
      kl_hart_receiver_take(receiver, 0xFF);
    if (i == marked)
      kl_hart_receiver_take(receiver, 0);
    if (kl_hart_receiver_take(receiver, bytes[i]))
      return kl_hart_frame_judge(&receiver->frame, &request, reply);
  }
  return KL_HART_NOT_OURS;
}

static void test_parity(void) {
  KlHartReceiver receiver;
  KlDriverHartReply reply = { 0 };
  g_assert_cmpint(hear(sound, sizeof sound, SIZE_MAX, &receiver, &reply), ==, KL_HART_OK);
  g_assert_cmpmem(reply.data, reply.size, sound + 10, 5);
  for (size_t i = 1; i < sizeof sound; i++)
    g_assert_cmpint(hear(sound, sizeof sound, i, &receiver, &reply), ==, KL_HART_FRAMING);
}

static void test_damage(void) {
  KlHartReceiver receiver;
  KlDriverHartReply reply;
  uint8_t bytes[2 * KL_HART_MAX_FRAME];
  for (size_t bit = 0; bit < 8 * sizeof sound; bit++) {
    memcpy(bytes, sound, sizeof sound);
    bytes[bit / 8] ^= 1 << bit % 8;
    g_assert_cmpint(hear(bytes, sizeof sound, SIZE_MAX, &receiver, &reply), !=, KL_HART_OK);
  }
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < 1000; round++) {
    for (size_t i = 1 + round % 7; i < sizeof bytes; i++)
      bytes[i] = (uint8_t)g_rand_int(random);
    memcpy(bytes, sound, 1 + round % 7);
    hear(bytes, sizeof bytes, SIZE_MAX, &receiver, &reply);
    g_assert_true(receiver.is_whole);
    g_assert_cmpuint(receiver.frame.size, ==, 9U + bytes[7]);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/hart/parity", test_parity);
  g_test_add_func("/hart/damage", test_damage);
  return g_test_run();
}
