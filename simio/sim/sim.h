/* The simulator as an I/O back end. All its state is in the image, and it changes only through
 * requests in the journal. */
#pragma once

#include "engine/project/project.h"
#include "engine/runtime/io.h"
#include "engine/runtime/journal.h"
#include "simio/sim/counter-boards.h"
#include "simio/sim/generator.h"

/* A request for one more than these is ignored. */
enum { KL_SIM_MAX_GENERATORS = 256, KL_SIM_MAX_TRANSMITTERS = 64 };

/* Boards count from 1; channels and short addresses from 0. */
enum { KL_SIM_MAX_BOARD = 255, KL_SIM_MAX_CHANNEL = 255, KL_SIM_MAX_SHORT_ADDRESS = 63 };

enum { KL_SIM_DEFAULT_PERCENT = 50 };

/* A simulated HART transmitter. The one at board 0, channel 0 stands for all that are not set. */
typedef struct {
  int16_t board, channel;
  int16_t short_address;
  int16_t error; /* 0, or the code of section 16.11 that every command is to give */
  float percent; /* of its range; the loop current follows */
} KlTransmitter;

typedef enum { KL_SIM_SET_GENERATOR, KL_SIM_SET_TRANSMITTER, KL_SIM_SET_PULSES } KlSimRequestKind;

/* For kl_runtime_request() and its like. Make one with the functions below. It has no padding, so
 * equal requests are equal bytes. */
typedef struct {
  KlSimRequestKind kind;
  KlTransmitter transmitter;
  KlPlace place;
  KlWave wave;
  uint32_t reserved;
  double low, high;
  int64_t period_us;
  KlPulseSource pulses;
} KlSimRequest;

KlIo *kl_sim_new(void);

/* KL_WAVE_NONE takes the generator off. A wave's period counts from the cycle that follows. */
KlSimRequest kl_sim_request_generator(KlPlace place, KlGenerator generator);
KlSimRequest kl_sim_request_transmitter(KlTransmitter transmitter);
KlSimRequest kl_sim_request_pulses(KlPulseSource pulses);

/* Adds, for cycle 1, the requests that the project's <simulation> stands for. Returns false after
 * reporting errors. */
bool kl_sim_configure(const KlProject *project, const KlProgram *program, KlJournal *journal,
                      KlDiagnostics *diagnostics);

/* These read the simulator's part of a state image, which starts at the I/O offset. */
KlGenerator kl_sim_get_generator(const void *state, KlPlace place);
KlTransmitter kl_sim_get_transmitter(const void *state, int16_t board, int16_t channel);
bool kl_sim_is_transmitter_set(const void *state, int16_t board, int16_t channel);
/* KlTransmitter: those that are set, and those that programs have addressed so far. */
GArray *kl_sim_list_transmitters(const void *state);
