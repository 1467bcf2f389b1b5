/* The simulated HART boards: a modem on each, and a transmitter on each of its channels. */
#pragma once

#include "simio/sim/sim.h"

typedef struct {
  int64_t done_us;
  KlHartReply reply;
  bool has_run;
} KlHartModem;

typedef struct {
  KlTransmitter transmitter;
  bool is_set; /* else a program has only addressed it, and it follows the default */
} KlHartSlot;

/* Part of the state image. */
typedef struct {
  KlHartModem modems[KL_SIM_MAX_BOARD];
  KlHartSlot fallback;
  KlHartSlot slots[KL_SIM_MAX_TRANSMITTERS];
  uint32_t slot_count;
} KlHartBus;

void kl_hart_bus_set(KlHartBus *bus, KlTransmitter transmitter);
/* The transmitter at that place follows the default again. */
void kl_hart_bus_unset(KlHartBus *bus, int16_t board, int16_t channel);
bool kl_hart_bus_is_set(const KlHartBus *bus, int16_t board, int16_t channel);
/* Whether a run can have left it so. */
bool kl_hart_bus_is_sound(const KlHartBus *bus);
KlTransmitter kl_hart_bus_get(const KlHartBus *bus, int16_t board, int16_t channel);

/* See KlHost. */
int16_t kl_hart_bus_start(KlHartBus *bus, int64_t now_us, const KlHartRequest *request);
bool kl_hart_bus_poll(const KlHartBus *bus, int64_t now_us, int16_t board, KlHartReply *reply);
