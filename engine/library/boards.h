/* Counter boards and provers, as programs command them through the I/O interface. */
#pragma once

#include "engine/base/service.h"

/* Carries the boards' counts and measurements to the database variables. */
extern const KlServiceClass kl_boards_service;

enum { KL_PROVER_PAIRS = 2, KL_PROVER_DETECTORS = 2 * KL_PROVER_PAIRS, KL_MAX_PROVERS = 16 };

typedef enum {
  KL_BOARD_READ_COUNTER,
  KL_BOARD_RESET_COUNTER,
  KL_BOARD_RESET_MEZZANINE,
  KL_BOARD_START_PROVER,
  KL_BOARD_READ_PROVER,
} KlBoardCommand;

typedef struct KlBoardRequest {
  KlBoardCommand command;
  int16_t board, input;
  bool uses_pair[KL_PROVER_PAIRS]; /* to start a prover */
} KlBoardRequest;

typedef struct KlBoardReply {
  double count, hertz; /* of a counter; the count starts again at KL_COUNTER_MODULUS */

  int passed;   /* how many of a prover's detectors the ball has passed */
  bool is_over; /* the run has ended, with these results unless it was cut short */
  bool has_results;
  struct {
    double pulses, seconds;
  } pairs[KL_PROVER_PAIRS];
} KlBoardReply;
