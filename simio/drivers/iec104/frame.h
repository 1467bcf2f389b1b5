/* An APDU of IEC 60870-5-104: 0x68, a length, four control bytes and, in an I frame, an ASDU. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { KL_IEC_MAX_ASDU = 249, KL_IEC_MODULUS = 32768 };

typedef enum {
  KL_IEC_I = 0x00,
  KL_IEC_S = 0x01,
  KL_IEC_STARTDT_ACT = 0x07,
  KL_IEC_STARTDT_CON = 0x0B,
  KL_IEC_STOPDT_ACT = 0x13,
  KL_IEC_STOPDT_CON = 0x23,
  KL_IEC_TESTFR_ACT = 0x43,
  KL_IEC_TESTFR_CON = 0x83,
} KlIecFrameKind;

typedef struct {
  KlIecFrameKind kind;
  uint16_t sent, received; /* N(S) of an I frame; N(R) of an I or S frame */
  const uint8_t *asdu;
  size_t asdu_size;
} KlIecFrame;

/* The size of the frame that `bytes` start with; 0 if more must come; -1 if it is malformed. */
int kl_iec_frame_read(const uint8_t *bytes, size_t size, KlIecFrame *frame);
void kl_iec_frame_write(const KlIecFrame *frame, GByteArray *output);

/* Every number of the protocol is little-endian, of up to four bytes. */
static inline uint32_t kl_iec_get(const uint8_t *bytes, size_t size) {
  uint32_t number = 0;
  while (size-- > 0)
    number = number << 8 | bytes[size];
  return number;
}

static inline void kl_iec_put(uint8_t *bytes, size_t size, uint32_t number) {
  for (size_t i = 0; i < size; i++)
    bytes[i] = (uint8_t)(number >> 8 * i);
}
