/* One simulated HART transmitter: what it answers, and how long that takes on the line. */
#pragma once

#include "simio/sim/sim.h"

/* Fills in all of `reply`, and returns the microseconds until the modem has it. */
int64_t kl_hart_device_exchange(KlTransmitter device, const KlHartRequest *request,
                                KlHartReply *reply);
