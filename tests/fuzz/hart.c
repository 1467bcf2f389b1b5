/* What a serial port gives while a HART master waits for its reply. */
#include "simio/drivers/hart/frame.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/target.h"

static bool is_reply(const KlHartFrame *frame, const KlDriverHartRequest *asked) {
  KlHartFrame request = kl_hart_frame_request(asked, true);
  KlDriverHartReply reply = { 0 };
  if (kl_hart_frame_judge(frame, &request, &reply) != 0)
    return false;
  uint8_t check = 0;
  for (size_t i = 0; i < frame->size; i++)
    check ^= frame->bytes[i];
  g_assert_cmpuint(check, ==, 0);
  g_assert_false(frame->is_damaged);
  g_assert_true(reply.data > frame->bytes && reply.data + reply.size < frame->bytes + frame->size);
  return true;
}

static bool run(void *fixture, KlFuzzInput input) {
  static const KlDriverHartRequest by_short = { .command = 0 };
  static const KlDriverHartRequest by_long = { .command = 1, .long_address = { 6, 1, 2, 3, 4 } };
  KlHartReceiver receiver = { 0 };
  int replies = 0;
  for (size_t i = 0; i < input.size; i++) {
    if (!kl_hart_receiver_take(&receiver, input.bytes[i]))
      continue;
    g_assert_cmpuint(receiver.frame.size, <=, KL_HART_MAX_FRAME);
    replies += is_reply(&receiver.frame, &by_short) + is_reply(&receiver.frame, &by_long);
  }
  return replies > 0;
}

/* The port doubles each FF. */
#define PREAMBLE "FFFF FFFF FFFF FFFF FFFF "

static void add_seeds(GPtrArray *seeds) {
  kl_seeds_add_hex(seeds, PREAMBLE "06 80 00 05 0000 FE 26 06 5D",
                   PREAMBLE "02 80 00 00 82 " PREAMBLE "86 8601020304 01 07 0000 20 41480000 2B",
                   PREAMBLE "81 C601020304 01 02 8800 FF00 11", NULL);
}

const KlFuzzTarget kl_fuzz_hart = { "hart", true, add_seeds, .run = run };
