/* Simulated pulse counters and pipe provers. All of this lies in the state image. */
#pragma once

#include "engine/library/boards.h"

/* A request for one more than these is ignored. */
enum { KL_SIM_MAX_COUNTERS = 64, KL_SIM_MAX_PROVERS = KL_MAX_PROVERS };

/* Steady pulses on an input: a counter's, or those of the flow meter that a prover checks. */
typedef struct {
  int16_t board, input;
  uint32_t is_prover;
  double hertz;
  double first_count;     /* of a counter */
  int64_t fails_after_us; /* of a counter, which then stands until its card is reset; 0 is never */
  int64_t pass_us;        /* of a prover's ball, between the detectors of a pair */
} KlPulseSource;

/* What a prover is unless the project says otherwise. */
#define KL_SIM_DEFAULT_PROVER \
  ((KlPulseSource){ .is_prover = true, .hertz = 1000, .pass_us = 10 * (int64_t)G_USEC_PER_SEC })

typedef struct {
  KlPulseSource source;
  int64_t started_us; /* the card's last start, or the ball's launch */
  double dropped;     /* the pulses since then that a reset took away */
  bool uses_pair[KL_PROVER_PAIRS];
} KlPulseCard;

typedef struct {
  uint32_t counter_count, prover_count;
  KlPulseCard counters[KL_SIM_MAX_COUNTERS], provers[KL_SIM_MAX_PROVERS];
} KlCounterBoards;

void kl_counter_boards_set(KlCounterBoards *boards, int64_t now_us, const KlPulseSource *source);
/* Takes out the card on that input. */
void kl_counter_boards_remove(KlCounterBoards *boards, const KlPulseSource *source);
/* Whether a run can have left them so. */
bool kl_pulse_source_is_sound(const KlPulseSource *source);
bool kl_counter_boards_are_sound(const KlCounterBoards *boards);
/* See KlHost. */
bool kl_counter_boards_command(KlCounterBoards *boards, int64_t now_us,
                               const KlBoardRequest *request, KlBoardReply *reply);
