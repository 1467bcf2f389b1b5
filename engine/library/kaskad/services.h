/* What goes on between the calls of Каскад's blocks. */
#pragma once

#include "engine/base/service.h"

/* Grows the variables that TSTART has started. */
extern const KlServiceClass kl_stopwatch_service;
/* Holds the mode that ProcessMode sets, under that name. */
extern const KlServiceClass kl_process_mode_service;
