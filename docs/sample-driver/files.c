/* A sample driver. Each variable is a file with a number in it, as in Linux's /sys.
 *
 *   cc -shared -fPIC $(pkg-config --cflags klapan-driver) files.c -o files.so
 */
#define _POSIX_C_SOURCE 200809L

#include <klapan/driver.h>

#include <errno.h>
#include <fcntl.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Klapan checks the attributes by these lists, and gives their values in the same order. */
enum { FOLDER, POLL };
static const KlDriverOption options[] = {
  [FOLDER] = { "folder", KL_OPTION_PATH, "Where the files are", .is_required = true },
  [POLL] = { "poll", KL_OPTION_DURATION, "How often the inputs are read", "100ms", .least = 0.001,
             .most = 60 },
  { 0 },
};

enum { FILE_NAME };
static const KlDriverOption channel_options[] = {
  [FILE_NAME] = { "file", KL_OPTION_TEXT, .summary = "Its name, if not the variable’s" },
  { 0 },
};

/* A project may have several devices of one driver, so nothing is global. */
typedef struct {
  const KlDevice *device;
  locale_t c_locale;
  int folder;
} Files;

static const char *get_file_name(const KlDriverChannel *channel) {
  const char *given = channel->settings[FILE_NAME].text;
  return given != NULL ? given : channel->name;
}

static void *prepare(const KlDevice *device) {
  for (size_t i = 0; i < device->channel_count; i++)
    if (strchr(get_file_name(&device->channels[i]), '/') != NULL)
      device->host->complain(device, i, "“file” cannot have a slash in it");
  Files *self = malloc(sizeof *self);
  if (self != NULL)
    *self = (Files){ .device = device, .c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0) };
  return self;
}

static void destroy(void *data) {
  Files *self = data;
  freelocale(self->c_locale);
  free(self);
}

/* A file with no number is one bad value. One that cannot be read is the loss of the link. */
static bool read_input(const Files *self, size_t channel) {
  const KlDevice *device = self->device;
  int file = openat(self->folder, get_file_name(&device->channels[channel]), O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return false;
  char text[64] = "";
  ssize_t size = read(file, text, sizeof text - 1);
  close(file);
  if (size < 0)
    return false;
  char *end = NULL;
  double value = strtod(text, &end);
  device->host->count(device, end != text ? KL_COUNT_RECEIVED : KL_COUNT_ERRORS, 1);
  device->host->put(device, channel,
                    (KlDriverSample){ value, end != text ? KL_DRIVER_GOOD : KL_DRIVER_BAD, 0 });
  return true;
}

static bool read_inputs(const Files *self) {
  for (size_t i = 0; i < self->device->channel_count; i++)
    if (self->device->channels[i].is_received && !read_input(self, i))
      return false;
  return true;
}

static bool write_output(const Files *self, size_t channel, KlDriverSample sample) {
  if (sample.quality == KL_DRIVER_BAD)
    return true; /* it is to stay as it is */
  int file = openat(self->folder, get_file_name(&self->device->channels[channel]),
                    O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file < 0)
    return false;
  bool is_written = dprintf(file, "%.9g\n", sample.value) > 0;
  self->device->host->count(self->device, KL_COUNT_SENT, is_written);
  return close(file) == 0 && is_written;
}

static bool write_all_outputs(const Files *self) {
  const KlDevice *device = self->device;
  for (size_t i = 0; i < device->channel_count; i++) {
    KlDriverSample sample;
    device->host->get(device, i, 1, &sample);
    if (device->channels[i].is_sent && !write_output(self, i, sample))
      return false;
  }
  return true;
}

static bool write_changes(const Files *self) {
  KlDriverChange change;
  while (self->device->host->take_change(self->device, &change))
    if (!write_output(self, change.channel, change.sample))
      return false;
  return true;
}

/* False if the link is lost. */
static bool exchange(const Files *self) {
  const KlDevice *device = self->device;
  if (!write_all_outputs(self) || !read_inputs(self))
    return false;
  device->host->connect(device);
  while (!device->host->is_stopping(device)) {
    device->host->wait(device, (int64_t)(device->settings[POLL].number * 1e6));
    if (!write_changes(self) || !read_inputs(self))
      return false;
  }
  return write_changes(self); /* the safe values */
}

static void run(void *data) {
  Files *self = data;
  /* The process has the user's locale, in which a number may have a decimal comma. */
  locale_t usual = uselocale(self->c_locale);
  self->folder = open(self->device->settings[FOLDER].text, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (self->folder < 0 || !exchange(self))
    self->device->host->fail(self->device, strerror_l(errno, self->c_locale));
  if (self->folder >= 0)
    close(self->folder);
  uselocale(usual);
}

const KlDriver kl_driver = {
  .interface = KL_DRIVER_INTERFACE,
  .summary = "A file with a number for each variable",
  .device = &(const KlDriverRole){ .options = options,
                                   .channel_options = channel_options,
                                   .prepare = prepare,
                                   .run = run,
                                   .free = destroy },
};
