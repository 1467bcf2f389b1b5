#include "simio/drivers/hart/frame.h"

#include "engine/library/hart.h"

#include <string.h>

enum { PREAMBLE = 0xFF, PREAMBLES_HEARD = 2 }; /* a modem loses the first few */
enum { BURST = 0x01, REQUEST = 0x02, REPLY = 0x06, LONG_ADDRESS = 0x80 }; /* delimiters */
enum { PRIMARY_MASTER = 0x80 };
enum { COMMUNICATION_ERROR = 0x80, BAD_CHECK_BYTE = 0x08, BUSY = 32 }; /* the first status byte */
enum { IDENTITY_MARK = 254 };

/* The command follows it, and then the count. */
static size_t get_address_end(const KlHartFrame *frame) {
  return (frame->bytes[0] & LONG_ADDRESS) != 0 ? 6 : 2;
}

static uint8_t add_up(const KlHartFrame *frame) {
  uint8_t sum = 0;
  for (size_t i = 0; i < frame->size; i++)
    sum ^= frame->bytes[i];
  return sum;
}

KlHartFrame kl_hart_frame_request(const KlDriverHartRequest *request, bool is_primary) {
  KlHartFrame frame = { .bytes = { REQUEST, (uint8_t)request->short_address } };
  if (request->command != 0) {
    frame.bytes[0] |= LONG_ADDRESS;
    memcpy(frame.bytes + 1, request->long_address, sizeof request->long_address);
  }
  frame.bytes[1] = (frame.bytes[1] & KL_HART_ADDRESS_MASK) | (is_primary ? PRIMARY_MASTER : 0);
  frame.size = get_address_end(&frame);
  frame.bytes[frame.size++] = request->command;
  frame.bytes[frame.size++] = 0;
  frame.bytes[frame.size] = add_up(&frame);
  frame.size++;
  return frame;
}

static bool starts_frame(KlHartReceiver *self, uint8_t byte, bool is_damaged) {
  int kind = byte & ~LONG_ADDRESS;
  bool is_start = !is_damaged && self->preambles == PREAMBLES_HEARD &&
                  (kind == BURST || kind == REQUEST || kind == REPLY);
  self->preambles = byte == PREAMBLE ? MIN(self->preambles + 1, PREAMBLES_HEARD) : 0;
  self->has_noise |= !is_start && byte != PREAMBLE;
  return is_start;
}

static bool take_character(KlHartReceiver *self, uint8_t byte, bool is_damaged) {
  KlHartFrame *frame = &self->frame;
  if (self->is_whole) {
    frame->size = 0;
    frame->is_damaged = self->is_whole = false;
  }
  if (frame->size == 0 && !starts_frame(self, byte, is_damaged))
    return false;
  frame->bytes[frame->size++] = byte;
  frame->is_damaged |= is_damaged;
  size_t head = get_address_end(frame) + 2;
  self->is_whole = frame->size > head && frame->size == head + frame->bytes[head - 1] + 1;
  return self->is_whole;
}

bool kl_hart_receiver_take(KlHartReceiver *self, uint8_t byte) {
  if ((self->escape == 0 && byte == 0xFF) || (self->escape == 1 && byte == 0)) {
    self->escape++;
    return false;
  }
  bool is_damaged = self->escape == 2;
  self->escape = 0;
  return take_character(self, byte, is_damaged);
}

bool kl_hart_receiver_is_busy(const KlHartReceiver *self) {
  return self->preambles > 0 || (self->frame.size > 0 && !self->is_whole);
}

static bool is_answer_to(const KlHartFrame *frame, const KlHartFrame *request) {
  /* The command is compared along with the rest of the address. */
  return get_address_end(frame) == get_address_end(request) &&
         ((frame->bytes[1] ^ request->bytes[1]) & KL_HART_ADDRESS_MASK) == 0 &&
         memcmp(frame->bytes + 2, request->bytes + 2, get_address_end(frame) - 1) == 0;
}

int kl_hart_frame_judge(const KlHartFrame *frame, const KlHartFrame *request,
                        KlDriverHartReply *reply) {
  if ((frame->bytes[0] & ~LONG_ADDRESS) != REPLY ||
      ((frame->bytes[1] ^ request->bytes[1]) & PRIMARY_MASTER) != 0)
    return KL_HART_NOT_OURS;
  if (frame->is_damaged)
    return KL_HART_FRAMING;
  if (add_up(frame) != 0)
    return KL_HART_CHECKSUM;
  const uint8_t *command = frame->bytes + get_address_end(frame);
  const uint8_t *status = command + 2;
  size_t count = command[1];
  if (count < sizeof reply->status)
    return KL_HART_BAD_REPLY;
  /* The device may have misheard the command too. */
  if ((status[0] & COMMUNICATION_ERROR) != 0)
    return status[0] == (COMMUNICATION_ERROR | BAD_CHECK_BYTE) ? KL_HART_CHECKSUM : KL_HART_FRAMING;
  const uint8_t *data = status + sizeof reply->status;
  size_t size = count - sizeof reply->status;
  if (!is_answer_to(frame, request) || status[0] == BUSY ||
      (*command == 0 && size > 0 && data[0] != IDENTITY_MARK))
    return KL_HART_BAD_REPLY;
  *reply = (KlDriverHartReply){ .status = { status[0], status[1] }, .data = data, .size = size };
  return KL_HART_OK;
}
