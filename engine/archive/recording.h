/* The recorders at work. All that they remember lies in the state image. */
#pragma once

#include "engine/archive/recorders.h"

/* Gives the recorders and pens their `state`. */
void kl_recording_allocate(KlRecorders *recorders, const KlPreparation *preparation);
/* A derived pen takes up what earlier runs recorded in its present period. */
void kl_recording_start(const KlRecorders *recorders, KlHost *host);
void kl_recording_end_cycle(const KlRecorders *recorders, KlHost *host);
