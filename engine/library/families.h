/* The library's files, in the catalogue's order. Each defines a list of descriptors that ends with
 * a zeroed one. */
#pragma once

#include "engine/library/function.h"

/* clang-format off */
#define KL_KRUGOL_FAMILIES(X) \
  X(logic) \
  X(bits) \
  X(arithmetic) \
  X(maths) \
  X(rounding) \
  X(comparisons) \
  X(conversions) \
  X(switching) \
  X(calendar) \
  X(dynamics) \
  X(regulators) \
  X(timers) \
  X(stopwatches) \
  X(bud2) \
  X(bud3) \
  X(buz) \
  X(fzadv) \
  X(fzadv2) \
  X(standby) \
  X(running_hours) \
  X(voting) \
  X(sequence) \
  X(database) \
  X(messages) \
  X(sounds) \
  X(retained) \
  X(trends) \
  X(documents) \
  X(hart) \
  X(nonlinearity) \
  X(server) \
  X(programs) \
  X(boards) \
  /* end of the list */

#define KL_KASKAD_FAMILIES(X) \
  X(kaskad_conversions) \
  X(kaskad_maths) \
  X(kaskad_selection) \
  X(kaskad_stopwatch) \
  X(kaskad_dates) \
  X(kaskad_schedules) \
  X(kaskad_points) \
  X(kaskad_system) \
  X(kaskad_signals) \
  X(gas) \
  /* end of the list */

#define KL_IEC_FAMILIES(X) \
  X(iec_operators) \
  X(iec_maths) \
  X(iec_selection) \
  X(iec_shifts) \
  X(iec_strings) \
  X(iec_times) \
  X(iec_conversions) \
  X(iec_latches) \
  X(iec_timers) \
  X(iec_counters) \
  X(iec_regulators) \
  /* end of the list */
/* clang-format on */

#define KL_DECLARE_FAMILY(name) extern const KlFunction kl_lib_##name[];
KL_KRUGOL_FAMILIES(KL_DECLARE_FAMILY)
KL_KASKAD_FAMILIES(KL_DECLARE_FAMILY)
KL_IEC_FAMILIES(KL_DECLARE_FAMILY)
