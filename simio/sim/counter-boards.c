#include "simio/sim/counter-boards.h"

#include "engine/points/sensor.h"

#include <math.h>
#include <string.h>

/* The ball's way to the first detector, and the second pair's lag, as parts of a pass. */
enum { RUN_UP_DIVISOR = 10, LAG_DIVISOR = 20 };

static KlPulseCard *find_card(KlPulseCard *cards, uint32_t count, int board, int input) {
  for (uint32_t i = 0; i < count; i++)
    if (cards[i].source.board == board && cards[i].source.input == input)
      return &cards[i];
  return NULL;
}

/* NULL if there is no room. */
static KlPulseCard *set_card(KlCounterBoards *boards, int64_t now_us, const KlPulseSource *source) {
  KlPulseCard *cards = source->is_prover ? boards->provers : boards->counters;
  uint32_t *count = source->is_prover ? &boards->prover_count : &boards->counter_count;
  KlPulseCard *card = find_card(cards, *count, source->board, source->input);
  if (card == NULL && *count == (source->is_prover ? KL_SIM_MAX_PROVERS : KL_SIM_MAX_COUNTERS))
    return NULL;
  if (card == NULL)
    card = &cards[(*count)++];
  card->source = *source;
  card->started_us = now_us;
  card->dropped = -floor(source->first_count);
  return card;
}

void kl_counter_boards_set(KlCounterBoards *boards, int64_t now_us, const KlPulseSource *source) {
  set_card(boards, now_us, source);
}

void kl_counter_boards_remove(KlCounterBoards *boards, const KlPulseSource *source) {
  KlPulseCard *cards = source->is_prover ? boards->provers : boards->counters;
  uint32_t *count = source->is_prover ? &boards->prover_count : &boards->counter_count;
  KlPulseCard *card = find_card(cards, *count, source->board, source->input);
  if (card == NULL)
    return;
  memmove(card, &cards[--*count], sizeof *card);
  memset(&cards[*count], 0, sizeof *card);
}

bool kl_pulse_source_is_sound(const KlPulseSource *source) {
  return kl_bounds_hold(KL_BOUNDS(KL_TIMES(KlPulseSource, fails_after_us, pass_us)), source);
}

static bool are_sound(const KlPulseCard *cards, uint32_t count, uint32_t most) {
  const KlBound *bounds =
      KL_BOUNDS(KL_TIME(KlPulseCard, started_us), KL_FLAG(KlPulseCard, uses_pair));
  for (uint32_t i = 0; i < most; i++)
    if (!kl_pulse_source_is_sound(&cards[i].source) || !kl_bounds_hold(bounds, &cards[i]))
      return false;
  return count <= most;
}

bool kl_counter_boards_are_sound(const KlCounterBoards *boards) {
  return are_sound(boards->counters, boards->counter_count, KL_SIM_MAX_COUNTERS) &&
         are_sound(boards->provers, boards->prover_count, KL_SIM_MAX_PROVERS);
}

static bool has_failed(const KlPulseCard *card, int64_t now_us) {
  return card->source.fails_after_us > 0 &&
         now_us - card->started_us >= card->source.fails_after_us;
}

static double count_pulses(const KlPulseCard *card, int64_t now_us) {
  int64_t time_us =
      has_failed(card, now_us) ? card->source.fails_after_us : now_us - card->started_us;
  /* At 0.29 Hz, the 29th pulse must not be lost to rounding. */
  return floor(card->source.hertz * (double)time_us / G_USEC_PER_SEC + 1e-9);
}

static void read_counter(const KlPulseCard *card, int64_t now_us, KlBoardReply *reply) {
  reply->count = fmod(count_pulses(card, now_us) - card->dropped, KL_COUNTER_MODULUS);
  reply->hertz = has_failed(card, now_us) ? 0 : card->source.hertz;
}

static void read_prover(const KlPulseCard *card, int64_t now_us, KlBoardReply *reply) {
  int64_t pass_us = card->source.pass_us;
  int expected = 0;
  for (int i = 0; i < KL_PROVER_PAIRS; i++) {
    if (!card->uses_pair[i])
      continue;
    int64_t past_start_us =
        now_us - card->started_us - pass_us / RUN_UP_DIVISOR - i * (pass_us / LAG_DIVISOR);
    expected += 2;
    reply->passed += (past_start_us >= 0) + (past_start_us >= pass_us);
    reply->pairs[i].seconds = (double)pass_us / G_USEC_PER_SEC;
    reply->pairs[i].pulses = card->source.hertz * reply->pairs[i].seconds;
  }
  reply->is_over = reply->passed == expected;
  reply->has_results = reply->is_over && expected > 0;
}

/* Any input has a prover for whoever asks, as any channel has a HART transmitter. */
static bool start_prover(KlCounterBoards *boards, KlPulseCard *card, int64_t now_us,
                         const KlBoardRequest *request) {
  KlPulseSource source = card != NULL ? card->source : KL_SIM_DEFAULT_PROVER;
  source.board = request->board;
  source.input = request->input;
  card = set_card(boards, now_us, &source);
  for (int i = 0; card != NULL && i < KL_PROVER_PAIRS; i++)
    card->uses_pair[i] = request->uses_pair[i];
  return card != NULL;
}

static void reset_cards(KlPulseCard *counter, KlPulseCard *prover, int64_t now_us) {
  if (counter != NULL) {
    counter->started_us = now_us;
    counter->dropped = 0;
  }
  for (int i = 0; prover != NULL && i < KL_PROVER_PAIRS; i++)
    prover->uses_pair[i] = false;
}

bool kl_counter_boards_command(KlCounterBoards *boards, int64_t now_us,
                               const KlBoardRequest *request, KlBoardReply *reply) {
  KlPulseCard *counter =
      find_card(boards->counters, boards->counter_count, request->board, request->input);
  KlPulseCard *prover =
      find_card(boards->provers, boards->prover_count, request->board, request->input);
  switch (request->command) {
  case KL_BOARD_READ_COUNTER:
    if (counter != NULL)
      read_counter(counter, now_us, reply);
    return counter != NULL;
  case KL_BOARD_RESET_COUNTER:
    if (counter != NULL)
      counter->dropped = count_pulses(counter, now_us);
    return counter != NULL;
  case KL_BOARD_RESET_MEZZANINE:
    reset_cards(counter, prover, now_us);
    return counter != NULL || prover != NULL;
  case KL_BOARD_START_PROVER:
    return start_prover(boards, prover, now_us, request);
  case KL_BOARD_READ_PROVER:
    if (prover != NULL)
      read_prover(prover, now_us, reply);
    return prover != NULL;
  }
  g_assert_not_reached();
}
