/* A client's attempts to connect. */
#pragma once

#include "simio/drivers/iec104/station.h"

/* Returns a socket; or -1, on a stop or after telling the host why. */
int kl_iec_dial(const KlIecStation *station);
