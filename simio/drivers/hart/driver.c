/* A HART master: each channel of a board is a serial port with a modem. */
#include "engine/library/hart.h"
#include "simio/drivers/hart/command.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum { PORT, PORTS, PREAMBLES, ATTEMPTS, TIMEOUT, LIMIT, MASTER, RTS };
enum { ANY_BOARD = 0, LAST_NUMBER = 255 };

static const KlDriverOption options[] = {
  [PORT] = { "port", KL_OPTION_TEXT,
             .summary = N_("The serial port of every channel that “ports” does not name") },
  [PORTS] = { "ports", KL_OPTION_TEXT,
              .summary = N_("Each channel’s own port, as in “1=/dev/ttyUSB0 2=/dev/ttyUSB1”") },
  [PREAMBLES] = { "preambles", KL_OPTION_INTEGER, N_("The fewest bytes of FF before a request"),
                  "5", .least = KL_HART_LEAST_PREAMBLES, .most = KL_HART_MOST_PREAMBLES },
  [ATTEMPTS] = { "attempts", KL_OPTION_INTEGER, N_("How many times a request is tried"), "3",
                 .least = 1, .most = 10 },
  [TIMEOUT] = { "timeout", KL_OPTION_DURATION, N_("How long a reply may take to begin"), "400ms",
                .least = 0.01, .most = 600 },
  [LIMIT] = { "limit", KL_OPTION_DURATION, N_("How long a command may take with all its attempts"),
              "5s", .least = 0.1, .most = 3600 },
  [MASTER] = { "master", KL_OPTION_CHOICE, N_("Which of a loop’s two masters this is"), "primary",
               .choices = "primary|secondary" },
  [RTS] = { "rts", KL_OPTION_FLAG, N_("Raise RTS while sending, as an RS-232 modem needs"),
            .usual = "no" },
  { 0 },
};

typedef struct {
  KlHartMaster master;
  GPtrArray *ports;
  GHashTable *routes;     /* a board and a channel to its port */
  KlHartPort *usual_port; /* may be NULL */
} Hart;

static void *route_key(int board, int channel) { return GINT_TO_POINTER(board << 8 | channel); }

static KlHartPort *add_port(Hart *self, const char *path) {
  for (guint i = 0; i < self->ports->len; i++) {
    KlHartPort *port = self->ports->pdata[i];
    if (g_str_equal(port->path, path))
      return port;
  }
  KlHartPort *port = kl_hart_port_new(path);
  g_ptr_array_add(self->ports, port);
  return port;
}

/* "CHANNEL=PATH" or "BOARD.CHANNEL=PATH". */
static bool add_route(Hart *self, const char *text) {
  g_auto(GStrv) sides = g_strsplit(text, "=", 2);
  if (sides[1] == NULL || !g_path_is_absolute(sides[1]))
    return false;
  char *dot = strchr(sides[0], '.');
  if (dot != NULL)
    *dot = '\0';
  guint64 board = ANY_BOARD, channel = 0;
  return (dot == NULL || g_ascii_string_to_unsigned(sides[0], 10, 1, LAST_NUMBER, &board, NULL)) &&
         g_ascii_string_to_unsigned(dot != NULL ? dot + 1 : sides[0], 10, 0, LAST_NUMBER, &channel,
                                    NULL) &&
         g_hash_table_insert(self->routes, route_key((int)board, (int)channel),
                             add_port(self, sides[1]));
}

static void read_ports(Hart *self, const KlDevice *device) {
  const char *usual = device->settings[PORT].text;
  const char *list = device->settings[PORTS].text;
  g_auto(GStrv) words = g_strsplit_set(list != NULL ? list : "", " \t\n", -1);
  for (char **word = words; *word != NULL; word++) {
    if (**word == '\0' || add_route(self, *word))
      continue;
    g_autofree char *text = g_strdup_printf(
        _("“%s” is not a new channel and its port, such as 3=/dev/ttyUSB0 or 1.3=/dev/ttyUSB0"),
        *word);
    device->host->complain(device, KL_WHOLE_DEVICE, text);
    return;
  }
  if (usual != NULL)
    self->usual_port = add_port(self, usual);
  if (self->ports->len == 0 || (usual != NULL && !g_path_is_absolute(usual)))
    device->host->complain(device, KL_WHOLE_DEVICE,
                           _("“port” or “ports” must name a serial port, such as /dev/ttyUSB0"));
}

static void *prepare(const KlDevice *device) {
  const KlDriverSetting *settings = device->settings;
  Hart *self = g_new(Hart, 1);
  *self = (Hart){
    .master = { .device = device,
                .preambles = (int)settings[PREAMBLES].number,
                .attempts = (int)settings[ATTEMPTS].number,
                .timeout_us = llround(settings[TIMEOUT].number * G_USEC_PER_SEC),
                .limit_us = llround(settings[LIMIT].number * G_USEC_PER_SEC),
                .is_primary = settings[MASTER].number == 0,
                .keys_rts = settings[RTS].number != 0 },
    .ports = g_ptr_array_new_with_free_func((GDestroyNotify)kl_hart_port_free),
    .routes = g_hash_table_new(NULL, NULL),
  };
  read_ports(self, device);
  for (size_t i = 0; i < device->channel_count; i++)
    device->host->complain(device, i,
                           _("a HART board serves only the HART functions; make the variable "
                             "virtual, and let a program assign it"));
  return self;
}

static KlHartPort *find_port(const Hart *self, int board, int channel) {
  if (channel < 0 || channel > LAST_NUMBER)
    return NULL;
  KlHartPort *port = g_hash_table_lookup(self->routes, route_key(board, channel));
  if (port == NULL)
    port = g_hash_table_lookup(self->routes, route_key(ANY_BOARD, channel));
  return port != NULL ? port : self->usual_port;
}

static void serve(const Hart *self, const KlDriverHartRequest *request) {
  const KlDevice *device = self->master.device;
  KlHartPort *port = find_port(self, request->board, request->channel);
  KlDriverHartReply refusal = { 0 };
  if (port == NULL)
    refusal.error = KL_HART_NO_MEZZANINE;
  else if (!kl_hart_port_open(port, self->master.keys_rts))
    refusal.error = KL_HART_LINE_BREAK;
  else if (request->short_address < 0 || request->short_address > KL_HART_LAST_SHORT_ADDRESS)
    refusal.error = KL_HART_NO_ANSWER;
  if (refusal.error == KL_HART_OK)
    kl_hart_run_command(&self->master, port, request);
  else
    device->host->answer_hart(device, &refusal);
}

/* Asking a port for no events still tells of a hang-up, and chatter on the line wakes nobody. */
static void wait_for_request(const Hart *self) {
  guint count = self->ports->len;
  g_autofree GPollFD *files = g_new0(GPollFD, count + 1);
  for (guint i = 0; i < count; i++)
    files[i].fd = ((KlHartPort *)self->ports->pdata[i])->fd;
  files[count] = (GPollFD){ .fd = self->master.device->wake_fd, .events = G_IO_IN };
  g_poll(files, count + 1, -1);
  for (guint i = 0; i < count; i++) {
    if (files[i].revents != 0)
      kl_hart_port_note_unplugged(self->ports->pdata[i]);
  }
}

/* One port that is gone must not take the other channels with it. */
static bool is_linked(const Hart *self) {
  for (guint i = 0; i < self->ports->len; i++) {
    if (((KlHartPort *)self->ports->pdata[i])->fd >= 0)
      return true;
  }
  return false;
}

static void tell_of_ports(const Hart *self) {
  const KlDevice *device = self->master.device;
  for (guint i = 0; i < self->ports->len; i++) {
    const KlHartPort *port = self->ports->pdata[i];
    device->host->warn(device, i, port->fd < 0 ? port->reason : NULL);
  }
}

static void run(void *state) {
  Hart *self = state;
  const KlDevice *device = self->master.device;
  for (guint i = 0; i < self->ports->len; i++)
    kl_hart_port_open(self->ports->pdata[i], self->master.keys_rts);
  if (is_linked(self))
    device->host->connect(device);
  while (is_linked(self)) {
    KlDriverHartRequest request;
    tell_of_ports(self);
    device->host->wait(device, 0);
    if (device->host->is_stopping(device))
      break;
    if (device->host->take_hart_request(device, &request))
      serve(self, &request);
    else
      wait_for_request(self);
  }
  if (!is_linked(self))
    device->host->fail(device, ((KlHartPort *)self->ports->pdata[0])->reason);
  for (guint i = 0; i < self->ports->len; i++)
    kl_hart_port_close(self->ports->pdata[i], "");
}

static void free_state(void *state) {
  Hart *self = state;
  g_ptr_array_unref(self->ports);
  g_hash_table_unref(self->routes);
  g_free(self);
}

const KlDriver kl_driver = {
  .interface = KL_DRIVER_INTERFACE,
  .summary = N_("A HART master on serial ports, for commands 0 to 3"),
  .device = &(const KlDriverRole){ .options = options,
                                   .has_hart = true,
                                   .prepare = prepare,
                                   .run = run,
                                   .free = free_state },
};
