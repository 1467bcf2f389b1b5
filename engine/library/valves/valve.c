#include "engine/library/valves/valve.h"

#define NUMBER_SIGN "№"

const KlBit kl_direction_codes[] = {
  KL_CODE(KL_DIRECTION_NONE, N_("At rest")),
  KL_CODE(KL_DIRECTION_OPEN, N_("Opening")),
  KL_CODE(KL_DIRECTION_CLOSE, N_("Closing")),
  { 0 },
};

const KlBit kl_valve_position_codes[] = {
  KL_CODE(KL_VALVE_UNKNOWN, N_("Position unknown")),
  KL_CODE(KL_VALVE_OPEN, N_("Fully open")),
  KL_CODE(KL_VALVE_CLOSED, N_("Fully closed")),
  KL_CODE(KL_VALVE_MIDDLE, N_("Part-way")),
  { 0 },
};

static char *format_message(const char *pattern, int number) {
  const char *rest = strstr(pattern, NUMBER_SIGN) + strlen(NUMBER_SIGN);
  return g_strdup_printf("%.*s%d%s", (int)(rest - pattern), pattern, number, rest);
}

void kl_valve_log(const KlCall *call, const char *pattern, int number) {
  g_autofree char *text = format_message(pattern, number);
  kl_call_log(call, KL_STATUS_USER, text);
}

void kl_valve_warn(const KlCall *call, const char *pattern, int number) {
  g_autofree char *text = format_message(pattern, number);
  kl_call_warn_verbatim(call, text);
}
