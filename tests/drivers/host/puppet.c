/* A driver that obeys the lines which a test appends to FILES.script, and tells in
 * FILES.log what it is given.
 *
 *   put ВА1 VALUE [QUALITY [TIME_US]]   an input, or a client's write
 *   down, up                            the link
 *   hang, wake                          between them it calls nothing
 *   mark TEXT                           logs the text, once all before it is done
 */
#include <glib.h>
#include <klapan/driver.h>
#include <stdio.h>

enum { TICK_US = 2000 };

typedef struct {
  const KlDevice *device;
  KlDriverSample *inputs;
  bool is_down, is_hung;
  gsize obeyed; /* bytes of the script */
} Puppet;

static char *get_path(const Puppet *self, const char *extension) {
  return g_strdup_printf("%s.%s", self->device->settings[0].text, extension);
}

G_GNUC_PRINTF(2, 3) static void say(const Puppet *self, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *line = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *path = get_path(self, "log");
  FILE *log = fopen(path, "ae");
  g_assert_nonnull(log);
  fprintf(log, "%s\n", line);
  fclose(log);
}

static void put(Puppet *self, char **words) {
  guint count = g_strv_length(words);
  KlDriverSample sample = {
    g_ascii_strtod(words[1], NULL),
    count > 2 ? (KlDriverQuality)g_ascii_strtoll(words[2], NULL, 10) : KL_DRIVER_GOOD,
    count > 3 ? g_ascii_strtoll(words[3], NULL, 10) : 0,
  };
  for (size_t i = 0; i < self->device->channel_count; i++) {
    if (!g_str_equal(self->device->channels[i].name, words[0]))
      continue;
    self->inputs[i] = sample;
    if (!self->is_down && !self->device->host->put(self->device, i, sample))
      say(self, "refused %s", words[0]);
  }
}

static void obey(Puppet *self, const char *line) {
  g_auto(GStrv) words = g_strsplit(line, " ", -1);
  if (g_str_equal(words[0], "put"))
    put(self, words + 1);
  else if (g_str_equal(words[0], "mark"))
    say(self, "%s", words[1]);
  else if (g_str_equal(line, "down") || g_str_equal(line, "up"))
    self->is_down = *line == 'd';
  else
    self->is_hung = g_str_equal(line, "hang");
}

static void follow_script(Puppet *self) {
  g_autofree char *path = get_path(self, "script");
  do {
    g_autofree char *script = NULL;
    g_file_get_contents(path, &script, NULL, NULL);
    for (char *end; script != NULL && (end = strchr(script + self->obeyed, '\n')) != NULL;) {
      *end = '\0';
      obey(self, script + self->obeyed);
      self->obeyed = (gsize)(end + 1 - script);
    }
    g_usleep(self->is_hung ? TICK_US : 0);
  } while (self->is_hung);
}

static void send_sample(const Puppet *self, size_t channel, KlDriverSample sample) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  if (sample.quality != KL_DRIVER_BAD)
    say(self, "%s=%s", self->device->channels[channel].name,
        g_ascii_formatd(text, sizeof text, "%g", sample.value));
  self->device->host->count(self->device, KL_COUNT_SENT, 1);
}

static void greet(const Puppet *self) {
  const KlDevice *device = self->device;
  for (size_t i = 0; i < device->channel_count; i++) {
    KlDriverSample sample;
    device->host->get(device, i, 1, &sample);
    if (device->channels[i].is_sent)
      send_sample(self, i, sample);
    else
      device->host->put(device, i, self->inputs[i]);
  }
  device->host->connect(device);
  say(self, "connected");
}

static void run(void *data) {
  Puppet *self = data;
  const KlDevice *device = self->device;
  say(self, "attempt %" G_GINT64_FORMAT, g_get_monotonic_time());
  follow_script(self);
  if (!self->is_down)
    greet(self);
  while (!self->is_down) {
    bool is_last = device->host->is_stopping(device);
    for (KlDriverChange change; device->host->take_change(device, &change);)
      send_sample(self, change.channel, change.sample);
    if (is_last)
      return;
    device->host->wait(device, TICK_US);
    follow_script(self);
  }
  device->host->fail(device, "cut");
}

static void *prepare(const KlDevice *device) {
  Puppet *self = g_new(Puppet, 1);
  *self = (Puppet){ .device = device, .inputs = g_new(KlDriverSample, device->channel_count) };
  for (size_t i = 0; i < device->channel_count; i++)
    self->inputs[i] = (KlDriverSample){ .quality = KL_DRIVER_GOOD };
  return self;
}

static void destroy(void *data) {
  g_free(((Puppet *)data)->inputs);
  g_free(data);
}

static const KlDriverOption options[] = {
  { "files", KL_OPTION_PATH, "The script and the log, with no extension", .usual = "П" },
  { 0 },
};

static const KlDriverRole role = { options, .prepare = prepare, .run = run, .free = destroy };

const KlDriver kl_driver = { KL_DRIVER_INTERFACE, "Obeys a test", &role, &role };
