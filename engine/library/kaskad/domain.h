/* What Каскад's functions do about an input that they have no result for. */
#pragma once

#include "engine/library/call.h"

/* Sets GET_ERROR, and logs the translated `reason` the first time. */
static inline void kl_call_domain_error(const KlCall *call, const char *reason) {
  kl_image_set_soft_error(call->image, KL_SOFT_ERROR_DOMAIN);
  kl_call_warn(call, "%s: %s", call->site->name, reason);
}
