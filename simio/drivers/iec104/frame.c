#include "simio/drivers/iec104/frame.h"

enum { START = 0x68, CONTROL_SIZE = 4, HEAD_SIZE = 2 + CONTROL_SIZE };

static bool is_sound(const KlIecFrame *frame, uint32_t control) {
  bool is_count_even = (control & 0x10000) == 0;
  switch (frame->kind) {
  case KL_IEC_I:
    return frame->asdu_size > 0 && is_count_even;
  case KL_IEC_S:
    return frame->asdu_size == 0 && is_count_even && (control & 0xFF00) == 0;
  case KL_IEC_STARTDT_ACT:
  case KL_IEC_STARTDT_CON:
  case KL_IEC_STOPDT_ACT:
  case KL_IEC_STOPDT_CON:
  case KL_IEC_TESTFR_ACT:
  case KL_IEC_TESTFR_CON:
    return frame->asdu_size == 0 && control >> 8 == 0;
  default:
    return false;
  }
}

int kl_iec_frame_read(const uint8_t *bytes, size_t size, KlIecFrame *frame) {
  if (size > 0 && bytes[0] != START)
    return -1;
  if (size < 2)
    return 0;
  size_t length = bytes[1];
  if (length < CONTROL_SIZE || length > CONTROL_SIZE + KL_IEC_MAX_ASDU)
    return -1;
  if (size < 2 + length)
    return 0;
  uint32_t control = kl_iec_get(bytes + 2, CONTROL_SIZE);
  bool has_data = (control & 1) == 0;
  *frame = (KlIecFrame){ .kind = has_data ? KL_IEC_I : (KlIecFrameKind)bytes[2],
                         .sent = has_data ? (control & 0xFFFF) >> 1 : 0,
                         .received = control >> 17,
                         .asdu = bytes + HEAD_SIZE,
                         .asdu_size = length - CONTROL_SIZE };
  return is_sound(frame, control) ? 2 + (int)length : -1;
}

void kl_iec_frame_write(const KlIecFrame *frame, GByteArray *output) {
  uint8_t head[HEAD_SIZE] = { START, (uint8_t)(CONTROL_SIZE + frame->asdu_size) };
  kl_iec_put(head + 2, 2, frame->kind == KL_IEC_I ? frame->sent * 2U : frame->kind);
  kl_iec_put(head + 4, 2, frame->received * 2U);
  g_byte_array_append(output, head, sizeof head);
  if (frame->asdu_size > 0)
    g_byte_array_append(output, frame->asdu, frame->asdu_size);
}
