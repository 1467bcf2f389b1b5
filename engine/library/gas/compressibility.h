/* The compressibility coefficient K, by GOST 30319.2-96. Each method gives 0 outside the standard's
 * ranges, and where its equation has no answer. */
#pragma once

#include "engine/library/gas/properties.h"

double kl_gas_compressibility_nx19(const KlGas *gas);
double kl_gas_compressibility_gerg91(const KlGas *gas);
