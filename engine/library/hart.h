/* What the HART functions ask of the I/O: each board's modem runs one command at a time. */
#pragma once

#include "engine/library/function.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct KlHartRequest {
  int16_t board, channel;
  uint8_t command;
  int16_t short_address;   /* for command 0 */
  uint8_t long_address[5]; /* for the others */
} KlHartRequest;

/* The codes of the manual's section 16.11. */
enum {
  KL_HART_OK,
  KL_HART_NO_ANSWER,
  KL_HART_FRAMING,
  KL_HART_CHECKSUM,
  KL_HART_BAD_REPLY,
  KL_HART_NO_MEZZANINE,
  KL_HART_MEZZANINE_FAULT,
  KL_HART_LINE_BREAK,
  KL_HART_MASTER_ACCESS = 100,
  KL_HART_MODULE_ACCESS,
  KL_HART_DICTIONARY_ACCESS,
  KL_HART_TIMEOUT,
  KL_HART_UNDEFINED,
  KL_HART_WRONG_FIRMWARE,
  KL_HART_INTERNAL,
  KL_HART_STANDBY,
};

enum {
  KL_HART_MAX_DATA = 32,
  KL_HART_ADDRESS_MASK = 0x3F, /* of an address's first byte; the other bits are the master's */
  KL_HART_NO_COMMAND = 0xFF,   /* in the reply of a board that has not run one */
};

typedef struct KlHartReply {
  int16_t error; /* 0, or a code of the manual's section 16.11 */
  uint8_t command;
  uint8_t status[2];
  uint8_t data_size;
  uint8_t data[KL_HART_MAX_DATA]; /* as on the wire */
} KlHartReply;

/* The error codes of section 16.11, as KL_CODE() elements. */
extern const KlBit kl_hart_errors[];
