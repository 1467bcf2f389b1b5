/* The settings of a <device>. */
#include "simio/drivers/modbus/map.h"
#include "simio/drivers/modbus/poller.h"
#include "simio/drivers/modbus/roles.h"

#include <math.h>
#include <modbus.h>

enum { LAST_UNIT = 247 };

enum {
  HOST,
  PORT,
  SERIAL,
  BAUD,
  PARITY,
  STOP_BITS,
  UNIT,
  MAP,
  FORMAT,
  ORDER,
  POLL,
  TIMEOUT,
  ATTEMPTS,
  GAP,
  MOST_REGISTERS,
  MOST_BITS,
  WRITE,
  REFRESH,
};

static const KlDriverOption options[] = {
  [HOST] = { "host", KL_OPTION_TEXT, .summary = N_("For Modbus TCP: its name or IP address") },
  [PORT] = { "port", KL_OPTION_INTEGER, N_("Its TCP port"), "502", .least = 1, .most = 65535 },
  [SERIAL] = { "serial", KL_OPTION_TEXT,
               .summary = N_("For Modbus RTU: the serial port, such as /dev/ttyUSB0") },
  /* libmodbus would silently take any other speed for 9600. */
  [BAUD] = { "baud", KL_OPTION_CHOICE, N_("The line’s speed, in bit/s"), "9600",
             .choices = "300|600|1200|2400|4800|9600|19200|38400|57600|115200|230400|460800" },
  [PARITY] = { "parity", KL_OPTION_CHOICE, N_("The line’s parity"), "even",
               .choices = "none|even|odd" },
  [STOP_BITS] = { "stop-bits", KL_OPTION_INTEGER, N_("The line’s stop bits"), "1", .least = 1,
                  .most = 2 },
  [UNIT] = { "unit", KL_OPTION_INTEGER, N_("The unit (slave) address"), "1", .most = 255 },
  [MAP] = { "map", KL_OPTION_CHOICE,
            N_("Where default addresses come from: the inputs in the variable table, or the "
               "variables’ names, as on Klapan’s server"),
            "inputs", .choices = "inputs|names" },
  [FORMAT] = { "format", KL_OPTION_CHOICE,
               N_("How registers hold numbers; by default i16, or f32 with the map of names"),
               .choices = KL_MODBUS_FORMATS },
  [ORDER] = { "order", KL_OPTION_CHOICE, N_("The order of bytes on the wire; A is the highest"),
              "ABCD", .choices = KL_MODBUS_ORDERS },
  [POLL] = { "poll", KL_OPTION_DURATION, N_("How often inputs are read"), "100ms", .least = 0.001,
             .most = 3600 },
  [TIMEOUT] = { "timeout", KL_OPTION_DURATION, N_("How long a connection or a reply may take"),
                "1s", .least = 0.01, .most = 60 },
  [ATTEMPTS] = { "attempts", KL_OPTION_INTEGER,
                 N_("How many times a request is sent before the unit counts as silent"), "2",
                 .least = 1, .most = 10 },
  [GAP] = { "gap", KL_OPTION_INTEGER, N_("How many unused addresses in a row one read may span"),
            "8", .most = KL_MODBUS_MOST_CELLS },
  [MOST_REGISTERS] = { "max-registers", KL_OPTION_INTEGER, N_("The most registers in one request"),
                       "125", .least = 1, .most = MODBUS_MAX_READ_REGISTERS },
  [MOST_BITS] = { "max-bits", KL_OPTION_INTEGER,
                  N_("The most coils or discrete inputs in one request"), "2000", .least = 1,
                  .most = MODBUS_MAX_READ_BITS },
  [WRITE] = { "write", KL_OPTION_CHOICE,
              N_("Functions 5 and 6 (single), 15 and 16 (multiple), or whichever fits"), "auto",
              .choices = KL_MODBUS_WRITINGS },
  [REFRESH] = { "refresh", KL_OPTION_DURATION,
                N_("How often outputs are written even if they have not changed; 0s for never"),
                "1s", .most = 3600 },
  { 0 },
};

enum { CHANNEL_UNIT = KL_MAP_OPTION_COUNT };

static const KlDriverOption channel_options[] = {
  KL_MAP_OPTIONS,
  { "unit", KL_OPTION_INTEGER, N_("The unit address, if not the device’s"), .most = 255 },
  { 0 },
};

static int64_t to_us(KlDriverSetting setting) { return llround(setting.number * G_USEC_PER_SEC); }

static const char *text_or_null(KlDriverSetting setting) {
  return setting.text != NULL && setting.text[0] != '\0' ? setting.text : NULL;
}

static KlModbusLineSettings read_line(const KlDevice *device) {
  const KlDriverSetting *own = device->settings;
  KlModbusLineSettings line = { .host = text_or_null(own[HOST]),
                                .port = (int)own[PORT].number,
                                .serial = text_or_null(own[SERIAL]),
                                .baud = (int)g_ascii_strtoll(own[BAUD].text, NULL, 10),
                                .stop_bits = (int)own[STOP_BITS].number,
                                .parity = g_ascii_toupper(own[PARITY].text[0]),
                                .timeout_us = to_us(own[TIMEOUT]) };
  if ((line.host == NULL) == (line.serial == NULL))
    device->host->complain(device, KL_WHOLE_DEVICE,
                           _("give either “host”, for Modbus TCP, or “serial”, for Modbus RTU"));
  return line;
}

static void check_unit(const KlModbusPlan *self, size_t channel, KlDriverSetting setting) {
  int unit = kl_modbus_setting_or(setting, 1);
  if (self->line.serial != NULL && (unit == MODBUS_BROADCAST_ADDRESS || unit > LAST_UNIT))
    kl_modbus_complain(self->device, channel, _("“unit” must be from 1 to 247 on a serial line"));
  else if (unit > LAST_UNIT && unit != MODBUS_TCP_SLAVE)
    kl_modbus_complain(self->device, channel, _("“unit” must be from 0 to 247, or 255"));
}

static void read_channels(KlModbusPlan *self) {
  const KlDevice *device = self->device;
  const KlDriverSetting *own = device->settings;
  KlModbusDefaults defaults = { .is_by_name = own[MAP].number != 0,
                                .order = (unsigned)own[ORDER].number };
  defaults.format =
      kl_modbus_setting_or(own[FORMAT], defaults.is_by_name ? KL_MODBUS_F32 : KL_MODBUS_I16);
  for (size_t i = 0; i < device->channel_count; i++) {
    const KlDriverChannel *channel = &device->channels[i];
    KlModbusPlace place;
    check_unit(self, i, channel->settings[CHANNEL_UNIT]);
    if (!kl_modbus_map_channel(device, i, &defaults, channel->is_sent, &place))
      continue;
    place.unit = kl_modbus_setting_or(channel->settings[CHANNEL_UNIT], (int)own[UNIT].number);
    g_array_append_val(channel->is_sent ? self->outputs : self->inputs, place);
  }
  kl_modbus_map_finish(device, self->inputs, true);
  kl_modbus_map_finish(device, self->outputs, false);
}

static void *prepare(const KlDevice *device) {
  const KlDriverSetting *own = device->settings;
  KlModbusPlan *self = g_new(KlModbusPlan, 1);
  *self = (KlModbusPlan){ .device = device,
                          .line = read_line(device),
                          .inputs = g_array_new(FALSE, FALSE, sizeof(KlModbusPlace)),
                          .outputs = g_array_new(FALSE, FALSE, sizeof(KlModbusPlace)),
                          .poll_us = to_us(own[POLL]),
                          .refresh_us = to_us(own[REFRESH]),
                          .attempts = (int)own[ATTEMPTS].number,
                          .gap = (int)own[GAP].number,
                          .most_registers = (int)own[MOST_REGISTERS].number,
                          .most_bits = (int)own[MOST_BITS].number,
                          .writing = (KlModbusWriting)own[WRITE].number };
  if (device->channel_count == 0)
    device->host->complain(device, KL_WHOLE_DEVICE,
                           _("the variable table puts no variable on its boards"));
  check_unit(self, KL_WHOLE_DEVICE, own[UNIT]);
  read_channels(self);
  return self;
}

static void run(void *self) { kl_modbus_poll(self); }

static void free_plan(void *data) {
  KlModbusPlan *self = data;
  g_array_unref(self->inputs);
  g_array_unref(self->outputs);
  g_free(self);
}

const KlDriverRole kl_modbus_device = {
  .options = options,
  .channel_options = channel_options,
  .prepare = prepare,
  .run = run,
  .free = free_plan,
};
