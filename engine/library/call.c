#include "engine/library/call.h"

void kl_call_zero_outputs(const KlCall *call) {
  const KlPin *outputs = call->site->function->outputs;
  int count = (int)kl_pin_count(outputs);
  for (int i = 0; i < count; i++)
    memset(kl_out(call, i), 0,
           kl_type_size(kl_type_in_variant(outputs[i].type, call->site->variant)));
  kl_call_withhold_outputs(call, false);
}

void kl_call_log(const KlCall *call, KlStatus status, const char *text) {
  call->host->log(
      call->host,
      (KlEvent){ .status = status, .origin = call->site->origin, .text = (char *)text });
}

bool kl_warning_count(uint8_t *image, uint32_t counter) {
  uint32_t *count = (uint32_t *)(void *)(image + counter);
  if (*count < UINT32_MAX)
    ++*count;
  return *count == 1;
}

static void log_counted(KlHost *host, KlOrigin origin, uint32_t counter, const char *text) {
  host->log(host, (KlEvent){ .status = KL_STATUS_DIAGNOSTIC,
                             .origin = origin,
                             .counter = counter,
                             .text = (char *)text });
}

void kl_warning_log(KlHost *host, KlOrigin origin, uint32_t counter, const char *text) {
  g_autofree char *message = kl_origin_append_to(origin, text);
  log_counted(host, origin, counter, message);
}

void kl_call_warn(const KlCall *call, const char *format, ...) {
  if (!kl_warning_count(call->image, call->site->counter))
    return;
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  kl_warning_log(call->host, call->site->origin, call->site->counter, text);
}

void kl_call_warn_verbatim(const KlCall *call, const char *text) {
  if (kl_warning_count(call->image, call->site->counter))
    log_counted(call->host, call->site->origin, call->site->counter, text);
}
