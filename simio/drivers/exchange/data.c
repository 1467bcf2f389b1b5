#include "simio/drivers/exchange/data.h"

#include "engine/base/number.h"
#include "engine/base/value.h"

#include <math.h>
#include <string.h>

enum { AT_VERSION, AT_STAMP, AT_SIZE };

static uint32_t load(const uint8_t *bytes, guint size) {
  uint32_t number = 0;
  for (guint i = 0; i < size; i++)
    number |= (uint32_t)bytes[i] << 8 * i;
  return number;
}

static void store(uint8_t *bytes, guint size, uint32_t number) {
  for (guint i = 0; i < size; i++)
    bytes[i] = (uint8_t)(number >> 8 * i);
}

bool kl_exchange_data_parse(GBytes *file, KlExchangeData *data) {
  size_t size = 0;
  const uint8_t *bytes = g_bytes_get_data(file, &size);
  if (size < KL_EXCHANGE_HEADER_SIZE)
    return false;
  *data = (KlExchangeData){ bytes[AT_VERSION], bytes[AT_STAMP], load(bytes + AT_SIZE, 2),
                            bytes + KL_EXCHANGE_HEADER_SIZE };
  return data->size <= size - KL_EXCHANGE_HEADER_SIZE;
}

uint8_t *kl_exchange_data_new(uint8_t version, uint8_t stamp, guint size) {
  uint8_t *bytes = g_malloc0(KL_EXCHANGE_HEADER_SIZE + size);
  bytes[AT_VERSION] = version;
  bytes[AT_STAMP] = stamp;
  store(bytes + AT_SIZE, 2, size);
  return bytes;
}

static double get_string(const uint8_t *bytes, guint size, const char *word) {
  g_autofree char *text = g_strstrip(g_strndup((const char *)bytes, size));
  if (word != NULL)
    return g_str_equal(text, word);
  double number = 0;
  return g_str_is_ascii(text) && kl_number_parse(text, &number, NULL) ? number : NAN;
}

static double get_value(const uint8_t *bytes, const KlExchangeSignal *signal, const char *word) {
  guint size = kl_exchange_signal_get_size(signal);
  if (signal->type == KL_EXCHANGE_STR)
    return get_string(bytes, size, word);
  uint32_t bits = load(bytes, size);
  float real;
  switch (signal->type) {
  case KL_EXCHANGE_BIT:
    return bits >> signal->value.bit & 1;
  case KL_EXCHANGE_INT1:
    return bits;
  case KL_EXCHANGE_INT2:
    return (int16_t)bits;
  case KL_EXCHANGE_INT4:
    return (int32_t)bits;
  default:
    memcpy(&real, &bits, sizeof real);
    return real;
  }
}

KlDriverSample kl_exchange_data_get(const KlExchangeData *data, const KlExchangeSignal *signal,
                                    const char *word) {
  if (signal->value.offset + kl_exchange_signal_get_size(signal) > data->size ||
      signal->invalid.offset >= data->size)
    return (KlDriverSample){ .quality = KL_DRIVER_BAD };
  double value = get_value(data->bytes + signal->value.offset, signal, word);
  bool is_invalid = (data->bytes[signal->invalid.offset] >> signal->invalid.bit & 1) != 0;
  return (KlDriverSample){ .value = value,
                           .quality =
                               is_invalid || !isfinite(value) ? KL_DRIVER_BAD : KL_DRIVER_GOOD };
}

/* Each returns whether the value fits. */

static bool put_integer(uint8_t *bytes, guint size, double value, double least, double most) {
  double whole = round(value);
  store(bytes, size, (uint32_t)(int64_t)CLAMP(whole, least, most));
  return whole >= least && whole <= most;
}

static bool put_real(uint8_t *bytes, double value) {
  float real = kl_value_real(KL_TYPE_F32, value).f32;
  uint32_t bits;
  memcpy(&bits, &real, sizeof bits);
  store(bytes, sizeof bits, bits);
  return isfinite(real);
}

static bool put_string(uint8_t *bytes, guint size, const char *word, double value) {
  g_autofree char *text = word != NULL ? g_strdup(value != 0 ? word : "")
                                       : kl_value_format(kl_value_real(KL_TYPE_F32, value));
  size_t length = strlen(text);
  /* A string that fills its place has no zero at its end. */
  if (length <= size)
    memcpy(bytes, text, MIN(length + 1, size));
  return length <= size;
}

static bool put_value(uint8_t *bytes, const KlExchangeSignal *signal, const char *word,
                      double value) {
  guint size = kl_exchange_signal_get_size(signal);
  switch (signal->type) {
  case KL_EXCHANGE_BIT:
    *bytes |= (value != 0) << signal->value.bit;
    return true;
  case KL_EXCHANGE_INT1:
    return put_integer(bytes, size, value, 0, UINT8_MAX);
  case KL_EXCHANGE_INT2:
    return put_integer(bytes, size, value, INT16_MIN, INT16_MAX);
  case KL_EXCHANGE_INT4:
    return put_integer(bytes, size, value, INT32_MIN, INT32_MAX);
  case KL_EXCHANGE_FLT4:
    return put_real(bytes, value);
  default:
    return put_string(bytes, size, word, value);
  }
}

void kl_exchange_data_put(uint8_t *bytes, const KlExchangeSignal *signal, const char *word,
                          KlDriverSample sample) {
  bool fits =
      isfinite(sample.value) && put_value(bytes + signal->value.offset, signal, word, sample.value);
  if (!fits || sample.quality != KL_DRIVER_GOOD)
    bytes[signal->invalid.offset] |= 1 << signal->invalid.bit;
}
