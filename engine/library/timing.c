#include "engine/library/timing.h"

static const char *name_of_input(const KlCall *call, int pin) {
  return kl_pin_get_name(&call->site->function->inputs[pin]);
}

void kl_call_warn_bad_time(const KlCall *call, int pin) {
  kl_call_warn(call, _("%s: “%s” is negative or not a number"), call->site->name,
               name_of_input(call, pin));
}

void kl_call_warn_not_finite(const KlCall *call, int pin) {
  kl_call_warn(call, _("%s: “%s” is not a finite number"), call->site->name,
               name_of_input(call, pin));
}
