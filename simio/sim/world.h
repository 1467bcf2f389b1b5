/* The simulator and the plant, as scenarios reach them. */
#pragma once

#include "engine/scenario/suite.h"

extern const KlScenarioWorld kl_sim_world;
