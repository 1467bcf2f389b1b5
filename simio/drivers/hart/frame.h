/* HART frames, from bytes and to bytes. */
#pragma once

#include <klapan/driver.h>

enum {
  KL_HART_LEAST_PREAMBLES = 5,
  KL_HART_MOST_PREAMBLES = 20,
  KL_HART_LAST_SHORT_ADDRESS = 63,
  /* The delimiter, a long address, the command, the count, the data and the check byte. */
  KL_HART_MAX_FRAME = 1 + 5 + 2 + UINT8_MAX + 1,
  KL_HART_NOT_OURS = -1,
};

/* With no preamble. */
typedef struct {
  uint8_t bytes[KL_HART_MAX_FRAME];
  size_t size;
  bool is_damaged; /* the port found a parity or framing error in it */
} KlHartFrame;

/* It starts zeroed. */
typedef struct {
  KlHartFrame frame;
  int preambles;
  int escape;     /* how much of a mark has come */
  bool is_whole;  /* the frame */
  bool has_noise; /* bytes have come that are in no frame */
} KlHartReceiver;

KlHartFrame kl_hart_frame_request(const KlDriverHartRequest *request, bool is_primary);

/* Takes bytes as a terminal gives them with PARMRK: FF FF is FF, and FF 00 marks the next byte as
 * damaged. True if this one ends a frame. */
bool kl_hart_receiver_take(KlHartReceiver *self, uint8_t byte);
/* Whether a frame or its preamble has begun and not ended. */
bool kl_hart_receiver_is_busy(const KlHartReceiver *self);

/* What a whole frame is to a request: KL_HART_NOT_OURS for an echo, a burst or another master's
 * traffic; else 0 or an error code. With 0, `reply` points into the frame. */
int kl_hart_frame_judge(const KlHartFrame *frame, const KlHartFrame *request,
                        KlDriverHartReply *reply);
