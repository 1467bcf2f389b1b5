#include "tests/ui/echo.h"

#include <klapan/driver.h>

enum { POLL_US = 2000 };

__attribute__((visibility("default"))) KlEcho kl_echo;

static void *prepare(const KlDevice *device) { return (void *)device; }
static void forget(void *self) {}

static void exchange(const KlDevice *device) {
  for (KlDriverChange change; device->host->take_change(device, &change); kl_echo.writes++)
    *(device->channels[change.channel].is_discrete ? &kl_echo.contact : &kl_echo.level) =
        (int)change.sample.value;
  for (size_t i = 0; i < device->channel_count; i++)
    device->host->put(device, i, (KlDriverSample){ kl_echo.input, KL_DRIVER_GOOD, 0 });
  device->host->count(device, KL_COUNT_RECEIVED, 1);
}

static void run_device(void *self) {
  const KlDevice *device = self;
  kl_echo.runs++;
  for (bool is_last = false; !is_last;) {
    is_last = device->host->is_stopping(device);
    if (kl_echo.is_cut) {
      device->host->fail(device, "the wire is cut");
      break;
    }
    device->host->connect(device);
    exchange(device);
    device->host->wait(device, POLL_US);
  }
  kl_echo.runs--;
}

static void run_server(void *self) {
  const KlDevice *device = self;
  device->host->connect(device);
  while (!device->host->is_stopping(device))
    device->host->wait(device, POLL_US);
}

static const KlDriverOption options[] = {
  { "unit", KL_OPTION_INTEGER, "Its address", "1", .least = 1, .most = 247 },
  { "parity", KL_OPTION_CHOICE, "Of the line", "even", .choices = "none|even|odd" },
  { 0 },
};

const KlDriver kl_driver = {
  .interface = KL_DRIVER_INTERFACE,
  .summary = "For tests",
  .device =
      &(const KlDriverRole){
          .options = options, .prepare = prepare, .run = run_device, .free = forget },
  .server =
      &(const KlDriverRole){ .port = 1502, .prepare = prepare, .run = run_server, .free = forget },
};
