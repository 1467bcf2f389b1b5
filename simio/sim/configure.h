/* The parts of <simulation> that scenarios have too. */
#pragma once

#include "simio/sim/sim.h"

/* As kl_program_find_writable(), for a variable that a generator can drive. */
bool kl_sim_find_drivable(const KlProgram *program, const char *name, KlPlace *place,
                          GError **error);
/* Reads a <hart>. */
bool kl_sim_parse_transmitter(const KlXmlElement *element, KlTransmitter *transmitter,
                              GError **error);
