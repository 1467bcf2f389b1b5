/* Reads another system's data file for as long as it stays fresh. */
#include "engine/base/error.h"
#include "engine/base/time.h"
#include "simio/drivers/exchange/exchange.h"

#include <glib/gi18n-lib.h>

typedef struct {
  KlExchange *exchange;
  GBytes *taken; /* the file that gave the values; NULL until the link is up */
} Reader;

/* What may be so for a moment while the other system writes. */
static bool is_passing(const GError *error) {
  return g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOENT) ||
         g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_AGAIN);
}

static GBytes *read_whole(const char *path, struct stat *status, GError **error) {
  g_autoptr(GBytes) file = kl_file_read(path, KL_EXCHANGE_MAX_FILE, error);
  KlExchangeData data;
  if (file == NULL)
    return NULL;
  if (kl_exchange_data_parse(file, &data) && stat(path, status) == 0)
    return g_steal_pointer(&file);
  g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_AGAIN,
                      _("the file is shorter than its header says"));
  return NULL;
}

/* A file that is overwritten in place has its full length all the while, so only a second look
 * tells. One that has been replaced meanwhile is written elsewhere and then renamed. */
static GBytes *read_settled(const Reader *reader, struct stat *status, GError **error) {
  const KlExchange *self = reader->exchange;
  const char *path = kl_exchange_get_path(self, KL_EXCHANGE_DATA);
  g_autoptr(GBytes) first = read_whole(path, status, error);
  if (first == NULL || (reader->taken != NULL && g_bytes_equal(first, reader->taken)))
    return g_steal_pointer(&first);
  ino_t inode = status->st_ino;
  kl_exchange_sleep_until(self, g_get_monotonic_time() +
                                    kl_exchange_get_duration_us(self, KL_EXCHANGE_SETTLE));
  g_autoptr(GBytes) second = read_whole(path, status, error);
  if (second == NULL || g_bytes_equal(first, second) || status->st_ino != inode)
    return g_steal_pointer(&second);
  g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_AGAIN,
                      _("the file keeps changing while it is read"));
  return NULL;
}

/* At the first sight of a file, only its date tells how old it is. */
static void note_stamp(KlExchange *self, uint8_t stamp, const struct stat *status) {
  if (self->has_stamp && stamp == self->stamp)
    return;
  double age_us = (double)g_get_real_time() - (double)status->st_mtim.tv_sec * G_USEC_PER_SEC -
                  (double)status->st_mtim.tv_nsec / 1000;
  double stale_us = (double)kl_exchange_get_duration_us(self, KL_EXCHANGE_STALE);
  self->stamped_us =
      g_get_monotonic_time() - (self->has_stamp ? 0 : (int64_t)CLAMP(age_us, 0, stale_us));
  self->stamp = stamp;
  self->has_stamp = true;
}

static int64_t get_expiry_us(const KlExchange *self) {
  return self->stamped_us + kl_exchange_get_duration_us(self, KL_EXCHANGE_STALE);
}

static bool check_data(KlExchange *self, const KlExchangeData *data, const struct stat *status,
                       GError **error) {
  if (data->version != self->description->version) {
    self->device->host->count(self->device, KL_COUNT_ERRORS, 1);
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("the data are of version %d, but the description is of version %d"),
                data->version, self->description->version);
    return false;
  }
  note_stamp(self, data->stamp, status);
  if (g_get_monotonic_time() < get_expiry_us(self))
    return true;
  g_autofree char *stale = kl_duration_format(kl_exchange_get_duration_us(self, KL_EXCHANGE_STALE));
  self->device->host->count(self->device, KL_COUNT_TIMEOUTS, 1);
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("the data have not been renewed for %s"), stale);
  return false;
}

static void take(Reader *reader, GBytes *file, const KlExchangeData *data) {
  const KlDevice *device = reader->exchange->device;
  for (size_t i = 0; i < device->channel_count; i++) {
    const KlExchangeBinding *binding = &reader->exchange->bindings[i];
    device->host->put(device, i, kl_exchange_data_get(data, binding->signal, binding->word));
  }
  device->host->connect(device);
  if (reader->taken == NULL || !g_bytes_equal(file, reader->taken))
    device->host->count(device, KL_COUNT_RECEIVED, 1);
  g_clear_pointer(&reader->taken, g_bytes_unref);
  reader->taken = g_bytes_ref(file);
}

static bool look(Reader *reader, GError **error) {
  KlExchange *self = reader->exchange;
  struct stat status;
  g_autoptr(GError) flaw = NULL;
  g_autoptr(GBytes) file = read_settled(reader, &status, &flaw);
  if (!kl_exchange_follow_description(self, error))
    return false;
  if (file == NULL) {
    self->device->host->count(self->device, KL_COUNT_ERRORS, 1);
    if (is_passing(flaw) && reader->taken != NULL && g_get_monotonic_time() < get_expiry_us(self))
      return true;
    g_propagate_error(error, g_steal_pointer(&flaw));
    return kl_exchange_blame(self, KL_EXCHANGE_DATA, error);
  }
  KlExchangeData data;
  kl_exchange_data_parse(file, &data);
  if (!check_data(self, &data, &status, error))
    return kl_exchange_blame(self, KL_EXCHANGE_DATA, error);
  take(reader, file, &data);
  return true;
}

bool kl_exchange_read(KlExchange *self, GError **error) {
  Reader reader = { .exchange = self };
  bool is_up = true;
  while (is_up && !self->device->host->is_stopping(self->device)) {
    int64_t next_us =
        g_get_monotonic_time() + kl_exchange_get_duration_us(self, KL_EXCHANGE_PERIOD);
    is_up = look(&reader, error);
    if (is_up)
      kl_exchange_sleep_until(self, MIN(next_us, get_expiry_us(self)));
  }
  g_clear_pointer(&reader.taken, g_bytes_unref);
  return is_up;
}
