/* The file exchange of КРУГ-2000: its settings, and the binding of variables to signals. */
#include "engine/base/error.h"
#include "engine/base/name.h"
#include "simio/drivers/exchange/exchange.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* clang-format off */
#define FILE_OPTIONS                                                                              \
  { "description", KL_OPTION_PATH, N_("The text file that lists the signals"),                    \
    .is_required = true },                                                                        \
  { "data", KL_OPTION_PATH, N_("The binary file of their values"), .is_required = true },         \
  { "period", KL_OPTION_DURATION, N_("How often the data are read or written"), "1s",             \
    .least = 0.01, .most = 3600 },                                                                \
  { "describe", KL_OPTION_FLAG, N_("Write the description too, rather than follow it"),           \
    .usual = "no" },                                                                              \
  { "encoding", KL_OPTION_CHOICE, N_("That of strings, and of a description that is written"),    \
    "windows-1251", .choices = "windows-1251|cp866|koi8-r|utf-8" }
/* clang-format on */

static const KlDriverOption server_options[] = { FILE_OPTIONS, { 0 } };

static const KlDriverOption device_options[] = {
  FILE_OPTIONS,
  { "stale", KL_OPTION_DURATION, N_("The link is lost if the data are not renewed for this long"),
    "5m", .least = 0.01, .most = 31 * 86400 },
  { "settle", KL_OPTION_DURATION, N_("How long a file must stay the same to count as written"),
    "50ms", .least = 0, .most = 60 },
  { 0 },
};

static const KlDriverOption channel_options[] = {
  { "id", KL_OPTION_TEXT, .summary = N_("The signal’s ID, if it is not the variable’s position") },
  { "word", KL_OPTION_TEXT, .summary = N_("The text of a string that stands for 1") },
  { "type", KL_OPTION_CHOICE, N_("The signal’s type in a description that is written"),
    .choices = KL_EXCHANGE_TYPE_NAMES },
  { "length", KL_OPTION_INTEGER, N_("A string’s length in a description that is written"), "16",
    .least = 1, .most = UINT8_MAX },
  { 0 },
};

const char *kl_exchange_get_path(const KlExchange *self, int option) {
  return self->device->settings[option].text;
}

int64_t kl_exchange_get_duration_us(const KlExchange *self, int option) {
  return llround(self->device->settings[option].number * G_USEC_PER_SEC);
}

bool kl_exchange_blame(const KlExchange *self, int option, GError **error) {
  g_autofree char *name = g_filename_display_basename(kl_exchange_get_path(self, option));
  g_prefix_error(error, "%s: ", name);
  return false;
}

void kl_exchange_sleep_until(const KlExchange *self, int64_t end_us) {
  const KlDevice *device = self->device;
  while (!device->host->is_stopping(device) && g_get_monotonic_time() < end_us)
    device->host->wait(device, end_us - g_get_monotonic_time());
}

/* The description */

static KlExchangeDescription *read_description(const char *path, GError **error) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlExchangeDescription *description = kl_exchange_description_read(path, diagnostics);
  const GPtrArray *all = kl_diagnostics_get_sorted(diagnostics);
  for (guint i = 0; description == NULL && i < all->len; i++) {
    const KlDiagnostic *fault = all->pdata[i];
    if (fault->severity == KL_SEVERITY_ERROR) {
      g_autofree char *place = kl_origin_describe(fault->origin);
      g_set_error(error, KL_ERROR, KL_ERROR_INVALID, "%s: %s", place, fault->message);
      break;
    }
  }
  return description;
}

static bool find_signal(KlExchange *self, size_t index, const KlExchangeDescription *description,
                        GHashTable *written, GError **error) {
  const KlDriverChannel *channel = &self->device->channels[index];
  KlExchangeBinding *binding = &self->bindings[index];
  const KlExchangeSignal *signal = kl_exchange_description_find(description, binding->id);
  binding->signal = signal;
  if (signal == NULL && self->is_server && channel->settings[KL_EXCHANGE_ID].text == NULL)
    return true;
  if (signal == NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("there is no signal “%s” for %s"),
                binding->id, channel->name);
  else if (binding->word != NULL && signal->type != KL_EXCHANGE_STR)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("%s has a word, but “%s” is not a string"),
                channel->name, binding->id);
  else if (channel->is_sent && !g_hash_table_add(written, (void *)signal))
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("%s is the second variable to write “%s”"),
                channel->name, binding->id);
  else
    return true;
  return false;
}

static bool is_same_file(const struct stat *a, const struct stat *b) {
  return a->st_ino == b->st_ino && a->st_size == b->st_size &&
         a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}

bool kl_exchange_follow_description(KlExchange *self, GError **error) {
  const char *path = kl_exchange_get_path(self, KL_EXCHANGE_DESCRIPTION);
  struct stat status = { 0 };
  if (stat(path, &status) == 0 && self->description != NULL &&
      is_same_file(&status, &self->described))
    return true;
  g_clear_pointer(&self->description, kl_exchange_description_free);
  g_autoptr(KlExchangeDescription) description = read_description(path, error);
  if (description == NULL)
    return false;
  g_autoptr(GHashTable) written = g_hash_table_new(NULL, NULL);
  for (size_t i = 0; i < self->device->channel_count; i++) {
    if (!find_signal(self, i, description, written, error))
      return kl_exchange_blame(self, KL_EXCHANGE_DESCRIPTION, error);
  }
  if (self->is_server && g_hash_table_size(written) == 0) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                        _("no signal’s ID is the position of a variable"));
    return kl_exchange_blame(self, KL_EXCHANGE_DESCRIPTION, error);
  }
  self->description = g_steal_pointer(&description);
  self->described = status;
  return true;
}

/* Settings */

static bool is_describing(const KlDevice *device) {
  return device->settings[KL_EXCHANGE_DESCRIBE].number != 0;
}

static char *choose_id(const KlDevice *device, const KlDriverChannel *channel) {
  static const char *const suffixes[] = {
    [KL_CHANNEL_ANALOG_INPUT] = "AI",  [KL_CHANNEL_DISCRETE_INPUT] = "DI",
    [KL_CHANNEL_MANUAL_INPUT] = "MI",  [KL_CHANNEL_DISCRETE_OUTPUT] = "DO",
    [KL_CHANNEL_ANALOG_OUTPUT] = "AO",
  };
  if (channel->settings[KL_EXCHANGE_ID].text != NULL)
    return g_strstrip(g_strdup(channel->settings[KL_EXCHANGE_ID].text));
  return is_describing(device)
             ? g_strdup_printf("KL%05u%s", channel->number, suffixes[channel->kind])
             : g_strdup(channel->position);
}

static bool is_fit_to_write(const char *id) {
  for (const char *at = id; *at != '\0'; at++) {
    if (!g_ascii_isprint(*at) || strchr(",;\"", *at) != NULL)
      return false;
  }
  return *id != '\0' && strlen(id) <= KL_EXCHANGE_ID_LENGTH;
}

/* NULL if there is none. */
static const char *find_fault(const KlExchange *self, size_t index, GHashTable *ids) {
  const KlDevice *device = self->device;
  const KlDriverChannel *channel = &device->channels[index];
  const KlExchangeBinding *binding = &self->bindings[index];
  if (channel->is_sent != device->channels[0].is_sent)
    return _("a device either reads its files or writes them; put the outputs on a board of "
             "another device");
  if (self->is_server && channel->is_received)
    return _("nothing can be written through a server’s files; read them with a device");
  if (channel->settings[KL_EXCHANGE_WORD].text != NULL && binding->word == NULL)
    return _("“word” has a character that the encoding lacks");
  if (!is_describing(device)) {
    if (channel->settings[KL_EXCHANGE_TYPE].text != NULL)
      return _("the type comes from the description, unless describe=\"yes\"");
    return *binding->id == '\0' && !self->is_server
               ? _("it needs its signal’s ID, as its position or as the channel’s “id”")
               : NULL;
  }
  if (!is_fit_to_write(binding->id))
    return _("“id” must be from 1 to 9 ASCII characters, with no comma, semicolon or quote");
  return g_hash_table_add(ids, kl_name_key(binding->id, -1)) ? NULL
                                                             : _("another variable has this “id”");
}

static bool is_reading(const KlExchange *self) {
  return !self->is_server && (self->device->channel_count == 0 || !self->device->channels->is_sent);
}

static void check_files(const KlExchange *self) {
  const KlDevice *device = self->device;
  if (g_str_equal(kl_exchange_get_path(self, KL_EXCHANGE_DESCRIPTION),
                  kl_exchange_get_path(self, KL_EXCHANGE_DATA)))
    device->host->complain(device, KL_WHOLE_DEVICE,
                           _("“description” and “data” must be different files"));
  if (is_reading(self) && is_describing(device))
    device->host->complain(device, KL_WHOLE_DEVICE,
                           _("only a device that has outputs can write a description"));
}

static KlExchange *prepare(const KlDevice *device, bool is_server) {
  KlExchange *self = g_new(KlExchange, 1);
  *self = (KlExchange){ .device = device,
                        .is_server = is_server,
                        .bindings = g_new0(KlExchangeBinding, device->channel_count) };
  check_files(self);
  g_autoptr(GHashTable) ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (size_t i = 0; i < device->channel_count; i++) {
    const char *word = device->channels[i].settings[KL_EXCHANGE_WORD].text;
    self->bindings[i].id = choose_id(device, &device->channels[i]);
    if (word != NULL)
      self->bindings[i].word = g_convert(word, -1, device->settings[KL_EXCHANGE_ENCODING].text,
                                         "UTF-8", NULL, NULL, NULL);
    const char *fault = find_fault(self, i, ids);
    if (fault != NULL)
      device->host->complain(device, i, fault);
  }
  return self;
}

static void *prepare_device(const KlDevice *device) { return prepare(device, false); }
static void *prepare_server(const KlDevice *device) { return prepare(device, true); }

static void run(void *state) {
  KlExchange *self = state;
  g_autoptr(GError) error = NULL;
  if (!(is_reading(self) ? kl_exchange_read(self, &error) : kl_exchange_write(self, &error)))
    self->device->host->fail(self->device, error->message);
  /* A file's times are too coarse to be sure that a mended description looks changed. */
  g_clear_pointer(&self->description, kl_exchange_description_free);
}

static void free_state(void *state) {
  KlExchange *self = state;
  for (size_t i = 0; i < self->device->channel_count; i++) {
    g_free(self->bindings[i].id);
    g_free(self->bindings[i].word);
  }
  g_free(self->bindings);
  g_free(self);
}

const KlDriver kl_driver = {
  .interface = KL_DRIVER_INTERFACE,
  .summary = N_("The file exchange of КРУГ-2000: a description and binary data"),
  .device = &(const KlDriverRole){ .options = device_options,
                                   .channel_options = channel_options,
                                   .prepare = prepare_device,
                                   .run = run,
                                   .free = free_state },
  .server = &(const KlDriverRole){ .options = server_options,
                                   .channel_options = channel_options,
                                   .prepare = prepare_server,
                                   .run = run,
                                   .free = free_state },
};
