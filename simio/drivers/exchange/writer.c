/* Writes a device's outputs or a server's variables. Each file appears whole, by a rename. */
#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "simio/drivers/exchange/exchange.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Outputs go out when they change, but a disk is no place for every cycle. */
enum { SHORTEST_GAP_US = 100000 };

/* The description */

static KlExchangeType choose_type(const KlDriverChannel *channel) {
  if (channel->settings[KL_EXCHANGE_TYPE].text != NULL)
    return (KlExchangeType)channel->settings[KL_EXCHANGE_TYPE].number;
  if (channel->settings[KL_EXCHANGE_WORD].text != NULL)
    return KL_EXCHANGE_STR;
  return channel->is_discrete ? KL_EXCHANGE_BIT : KL_EXCHANGE_FLT4;
}

/* A bit shares a byte with its own mark of invalidity and three other such pairs. Any other value
 * is followed by a byte for its mark. Returns the number of bits now used. */
static guint place(KlExchangeSignal *signal, guint used, guint length) {
  if (signal->type == KL_EXCHANGE_BIT) {
    signal->value = (KlExchangeAddress){ used / 8, used % 8 };
    signal->invalid = (KlExchangeAddress){ used / 8, used % 8 + 1 };
    return used + 2;
  }
  signal->value =
      (KlExchangeAddress){ (used + 7) / 8, signal->type == KL_EXCHANGE_STR ? length : 0 };
  signal->invalid.offset = signal->value.offset + kl_exchange_signal_get_size(signal);
  return (signal->invalid.offset + 1) * 8;
}

static char *make_one_line(char *text) { return g_strstrip(g_strdelimit(text, "\r\n\t", ' ')); }

/* NULL if the data would be too long. */
static char *compose(const KlExchange *self, uint8_t version) {
  const KlDevice *device = self->device;
  g_autofree char *system = make_one_line(g_strdup(device->name));
  GString *out = g_string_new(NULL);
  g_string_printf(out, "%d\n%s\n\n\n\n", version, system);
  guint used = 0;
  for (size_t i = 0; i < device->channel_count; i++) {
    const KlDriverChannel *channel = &device->channels[i];
    g_autofree char *text = g_strconcat(channel->position, " ", channel->name, NULL);
    KlExchangeSignal signal = { .id = self->bindings[i].id,
                                .text = make_one_line(text),
                                .type = choose_type(channel) };
    used = place(&signal, used, (guint)channel->settings[KL_EXCHANGE_LENGTH].number);
    kl_exchange_signal_append(out, &signal);
  }
  return g_string_free(out, used > KL_EXCHANGE_MAX_DATA * 8);
}

static GBytes *encode(const KlExchange *self, uint8_t version, GError **error) {
  static const KlEncoding encodings[] = { KL_ENCODING_CP1251, KL_ENCODING_CP866, KL_ENCODING_KOI8R,
                                          KL_ENCODING_UTF8 };
  g_autofree char *text = compose(self, version);
  if (text == NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT,
                _("the variables need more than the limit of %d bytes of data"),
                KL_EXCHANGE_MAX_DATA);
    return NULL;
  }
  int choice = (int)self->device->settings[KL_EXCHANGE_ENCODING].number;
  const KlTextFormat format = { .encoding = encodings[choice], .line_end = KL_LINE_END_CRLF };
  return kl_text_encode(text, format, error);
}

/* Other signals get the next version, so that nobody reads them with the old description. */
static bool describe(const KlExchange *self, GError **error) {
  const char *path = kl_exchange_get_path(self, KL_EXCHANGE_DESCRIPTION);
  g_autoptr(KlDiagnostics) ignored = kl_diagnostics_new();
  g_autoptr(KlExchangeDescription) old = kl_exchange_description_read(path, ignored);
  struct stat status;
  if (old == NULL && stat(path, &status) == 0 && status.st_size > 0) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                        _("this is not a description, so it is not replaced"));
    return false;
  }
  if (old != NULL) {
    g_autoptr(GBytes) present = kl_file_read(path, KL_MAX_SOURCE_BYTES, NULL);
    g_autoptr(GBytes) same = encode(self, old->version, NULL);
    if (present != NULL && same != NULL && g_bytes_equal(present, same))
      return true;
  }
  g_autoptr(GBytes) bytes = encode(self, old != NULL ? (uint8_t)(old->version + 1) : 1, error);
  return bytes != NULL && kl_file_write(path, bytes, error);
}

/* The data */

/* With no file yet, `data` stays as it is. A mistyped name must not cost the user a file. */
static bool read_previous(const char *path, GBytes **file, KlExchangeData *data, GError **error) {
  if (!g_file_test(path, G_FILE_TEST_EXISTS))
    return true;
  *file = kl_file_read(path, KL_EXCHANGE_MAX_FILE, error);
  if (*file == NULL)
    return false;
  size_t size = g_bytes_get_size(*file);
  if (size == 0 ||
      (kl_exchange_data_parse(*file, data) && size == KL_EXCHANGE_HEADER_SIZE + data->size))
    return true;
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                      _("this is not a data file, so it is not replaced"));
  return false;
}

static void fill(const KlExchange *self, uint8_t *bytes, const KlExchangeData *previous,
                 bool is_last) {
  const KlDevice *device = self->device;
  g_autofree KlDriverSample *samples = g_new0(KlDriverSample, device->channel_count);
  g_autoptr(GHashTable) written = g_hash_table_new(NULL, NULL);
  device->host->get(device, 0, device->channel_count, samples);
  for (size_t i = 0; i < device->channel_count; i++) {
    const KlExchangeBinding *binding = &self->bindings[i];
    if (binding->signal == NULL)
      continue;
    /* Readers need not wait for their timers to learn that the server is gone. */
    if (self->is_server && is_last)
      samples[i].quality = KL_DRIVER_BAD;
    else if (!self->is_server && samples[i].quality == KL_DRIVER_BAD &&
             previous->version == self->description->version)
      samples[i] = kl_exchange_data_get(previous, binding->signal, binding->word);
    kl_exchange_data_put(bytes, binding->signal, binding->word, samples[i]);
    g_hash_table_add(written, (void *)binding->signal);
  }
  const GPtrArray *signals = self->description->signals;
  for (guint i = 0; i < signals->len; i++) {
    if (!g_hash_table_contains(written, signals->pdata[i]))
      kl_exchange_data_put(bytes, signals->pdata[i], NULL, (KlDriverSample){ .value = NAN });
  }
}

static bool write_data(const KlExchange *self, bool is_last, GError **error) {
  const char *path = kl_exchange_get_path(self, KL_EXCHANGE_DATA);
  g_autoptr(GBytes) old = NULL;
  KlExchangeData previous = { 0 };
  if (!read_previous(path, &old, &previous, error))
    return false;
  guint size = self->description->data_size;
  uint8_t *bytes =
      kl_exchange_data_new(self->description->version, (uint8_t)(previous.stamp + 1), size);
  fill(self, bytes + KL_EXCHANGE_HEADER_SIZE, &previous, is_last);
  g_autoptr(GBytes) file = g_bytes_new_take(bytes, KL_EXCHANGE_HEADER_SIZE + size);
  return kl_file_write(path, file, error);
}

static bool take_changes(const KlDevice *device) {
  KlDriverChange change;
  bool has_any = false;
  while (device->host->take_change(device, &change))
    has_any = true;
  return has_any;
}

static void wait_for_turn(const KlExchange *self, int64_t written_us) {
  const KlDevice *device = self->device;
  int64_t end_us = written_us + kl_exchange_get_duration_us(self, KL_EXCHANGE_PERIOD);
  while (!device->host->is_stopping(device) && g_get_monotonic_time() < end_us) {
    if (take_changes(device) && !self->is_server)
      end_us = MIN(end_us, written_us + SHORTEST_GAP_US);
    device->host->wait(device, end_us - g_get_monotonic_time());
  }
}

bool kl_exchange_write(KlExchange *self, GError **error) {
  const KlDevice *device = self->device;
  if (device->settings[KL_EXCHANGE_DESCRIBE].number != 0 && !describe(self, error))
    return kl_exchange_blame(self, KL_EXCHANGE_DESCRIPTION, error);
  for (bool is_last = false; !is_last;) {
    int64_t start_us = g_get_monotonic_time();
    is_last = device->host->is_stopping(device);
    take_changes(device);
    if (!kl_exchange_follow_description(self, error))
      return false;
    if (!write_data(self, is_last, error)) {
      device->host->count(device, KL_COUNT_ERRORS, 1);
      return kl_exchange_blame(self, KL_EXCHANGE_DATA, error);
    }
    device->host->count(device, KL_COUNT_SENT, 1);
    device->host->connect(device);
    wait_for_turn(self, start_us);
  }
  return true;
}
