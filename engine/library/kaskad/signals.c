/* TS_01: what to report, and when to act, on a discrete signal. */
#include "engine/library/call.h"
#include "engine/library/families.h"
#include "engine/points/point.h"

#include <glib/gi18n-lib.h>

enum { TRIPPED = 1 << 0, SENSOR_BAD = 1 << 1, NO_LINK = 1 << 2 };

static void signal_step(KlCall *call) {
  enum { BEFORE, SENSOR, STATUS, IS_LINK_DOWN, WATCHES_LINK };
  enum { AFTER, REPORT, ACT };
  int32_t before = kl_in_i32(call, BEFORE) & (TRIPPED | SENSOR_BAD | NO_LINK);
  int32_t after = kl_in_bool(call, SENSOR) ? TRIPPED : 0;
  if (kl_in_bool(call, WATCHES_LINK) && kl_in_bool(call, IS_LINK_DOWN))
    after = before | NO_LINK;
  else if (kl_in_i32(call, STATUS) < KL_QUALITY_UNCERTAIN)
    after = (before & TRIPPED) | SENSOR_BAD;
  kl_out_i32(call, AFTER, after);
  kl_out_bool(call, REPORT, after != before);
  kl_out_bool(call, ACT, (after & ~before & TRIPPED) != 0);
}

static const KlBit states[] = {
  KL_BIT(0, N_("The sensor has tripped")),
  KL_BIT(1, N_("The sensor is bad")),
  KL_BIT(2, N_("There is no link")),
  { 0 },
};

const KlFunction kl_lib_kaskad_signals[] = {
  {
      .name_en = "TS_01",
      .group = N_("Каскад discrete signals"),
      .section = "3.11",
      .summary = N_("Tells when a discrete signal calls for a message or an action."),
      .help = N_("The manual names only the pins. Here I and J are one variable, which starts at "
                 "0 and holds the signal's state. X is not believed while S is below 64, and "
                 "neither X nor S while R and CD are TRUE; their bits then stay as they were. M "
                 "is TRUE for the one call in which the state changes, and E for the one in which "
                 "the sensor is seen to trip."),
      .fidelity = KL_FIDELITY_RECONSTRUCTED,
      .inputs = KL_PINS(
          KL_PIN("Было", "I", KL_TYPE_I32, N_("J of the call before"), .fed_by = 1, .bits = states),
          KL_PIN("Датчик", "X", KL_TYPE_BOOL, N_("The sensor has tripped")),
          KL_PIN("Статус", "S", KL_TYPE_I32, N_("The sensor's status, as Get_STATUS gives it"),
                 .initial = KL_QUALITY_GOOD),
          KL_PIN("НетСвязи", "CD", KL_TYPE_BOOL, N_("There is no link")),
          KL_PIN("УчётСвязи", "R", KL_TYPE_BOOL, N_("Take CD into account"))),
      .outputs =
          KL_PINS(KL_PIN("Стало", "J", KL_TYPE_I32, N_("The signal's state"), .bits = states),
                  KL_PIN("Сообщение", "M", KL_TYPE_BOOL, N_("A message is due")),
                  KL_PIN("Воздействие", "E", KL_TYPE_BOOL, N_("An action is due"))),
      .step = signal_step,
  },
  { 0 },
};
