/* What the HART functions ask of the I/O: each board's modem runs one command at a time. */
#pragma once

#include "engine/library/function.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  int16_t board, channel;
  uint8_t command;
  int16_t short_address;   /* for command 0 */
  uint8_t long_address[5]; /* for the others */
} KlHartRequest;

enum { KL_HART_MAX_DATA = 32 };

typedef struct {
  int16_t error; /* 0, or a code of the manual's section 16.11 */
  uint8_t command;
  uint8_t status[2];
  uint8_t data_size;
  uint8_t data[KL_HART_MAX_DATA]; /* as on the wire */
} KlHartReply;

/* The error codes of section 16.11, as KL_CODE() elements. */
extern const KlBit kl_hart_errors[];
