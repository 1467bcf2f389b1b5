/* A <server>: its settings, and its clients, none of which it ever waits for. */
#include "simio/drivers/modbus/map.h"
#include "simio/drivers/modbus/roles.h"
#include "simio/drivers/modbus/tables.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

enum { USUAL_PORT = 502 };

enum { UNIT, ORDER, BAD, IDLE };

static const KlDriverOption options[] = {
  [UNIT] = { "unit", KL_OPTION_INTEGER, N_("The only unit address to answer; by default, any"),
             .most = 255 },
  [ORDER] = { "order", KL_OPTION_CHOICE, N_("The order of bytes on the wire; A is the highest"),
              "ABCD", .choices = KL_MODBUS_ORDERS },
  [BAD] = { "bad", KL_OPTION_CHOICE, N_("What a real of bad quality reads as"), "value",
            .choices = "value|nan" },
  [IDLE] = { "idle", KL_OPTION_DURATION,
             N_("How long a client may go without a whole request before it is dropped"), "60s",
             .least = 0.1, .most = 86400 },
  { 0 },
};

typedef struct {
  int fd;
  int64_t drop_at_us;
  size_t in_size, out_size;
  uint8_t in[KL_MODBUS_LONGEST_FRAME], out[KL_MODBUS_LONGEST_FRAME];
} Client;

typedef struct {
  const KlDevice *device;
  KlModbusTables *tables;
  GArray *clients;
  int unit; /* or -1 */
  int64_t idle_us;
} Server;

static void count(const Server *self, KlDriverCounter counter, int step) {
  self->device->host->count(self->device, counter, step);
}

static bool must_wait(void) { return errno == EAGAIN || errno == EINTR; }

static void consume(uint8_t *bytes, size_t *size, size_t taken) {
  *size -= taken;
  memmove(bytes, bytes + taken, *size);
}

/* Each of these three is false if the client is to be dropped. */

static bool send_reply(Client *client) {
  ssize_t sent = send(client->fd, client->out, client->out_size, MSG_NOSIGNAL);
  if (sent > 0)
    consume(client->out, &client->out_size, (size_t)sent);
  return sent >= 0 || must_wait();
}

static bool receive(Client *client) {
  ssize_t size =
      recv(client->fd, client->in + client->in_size, sizeof client->in - client->in_size, 0);
  client->in_size += (size_t)MAX(size, 0);
  return size > 0 || (size < 0 && must_wait());
}

/* A client that leaves a reply unread gets no other, and so falls idle. */
static bool answer_requests(Server *self, Client *client) {
  while (client->out_size == 0) {
    KlModbusRequest request;
    int size = kl_modbus_request_read(client->in, client->in_size, &request);
    count(self, KL_COUNT_ERRORS, size < 0);
    if (size <= 0)
      return size == 0;
    consume(client->in, &client->in_size, (size_t)size);
    if (self->unit >= 0 && request.unit != self->unit)
      request.exception = KL_MODBUS_NO_SUCH_UNIT;
    if (request.exception == KL_MODBUS_ACCEPTED)
      request.exception = kl_modbus_tables_answer(self->tables, &request);
    count(self, KL_COUNT_RECEIVED, 1);
    count(self, KL_COUNT_SENT, 1);
    count(self, KL_COUNT_ERRORS, request.exception != KL_MODBUS_ACCEPTED);
    client->drop_at_us = g_get_monotonic_time() + self->idle_us;
    client->out_size = kl_modbus_reply_write(&request, client->out);
    if (!send_reply(client))
      return false;
  }
  return true;
}

static void drop_client(Server *self, guint index) {
  close(g_array_index(self->clients, Client, index).fd);
  g_array_remove_index(self->clients, index);
  count(self, KL_COUNT_CLIENTS, -1);
}

static void serve_client(Server *self, guint index, bool is_ready) {
  Client *client = &g_array_index(self->clients, Client, index);
  bool is_sound = !is_ready || ((client->out_size > 0 ? send_reply(client) : receive(client)) &&
                                answer_requests(self, client));
  bool is_idle = is_sound && g_get_monotonic_time() >= client->drop_at_us;
  count(self, KL_COUNT_TIMEOUTS, is_idle);
  if (!is_sound || is_idle)
    drop_client(self, index);
}

static void accept_client(Server *self) {
  int fd = accept(self->device->listen_fd, NULL, NULL);
  if (fd < 0) {
    /* With no files to spare, the listener stays readable. */
    if (errno == EMFILE || errno == ENFILE)
      self->device->host->wait(self->device, G_USEC_PER_SEC / 10);
    return;
  }
  if (self->clients->len >= (guint)self->device->most_clients ||
      fcntl(fd, F_SETFD, FD_CLOEXEC) != 0 || fcntl(fd, F_SETFL, O_NONBLOCK) != 0) {
    close(fd);
    count(self, KL_COUNT_ERRORS, 1);
    return;
  }
  setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
  Client client = { .fd = fd, .drop_at_us = g_get_monotonic_time() + self->idle_us };
  g_array_append_val(self->clients, client);
  count(self, KL_COUNT_CLIENTS, 1);
}

/* Modbus reports nothing by itself. */
static void drop_changes(const KlDevice *device) {
  KlDriverChange change;
  device->host->wait(device, 0);
  while (device->host->take_change(device, &change))
    continue;
}

/* `files` has room for every client, after the host's two. */
static void serve_once(Server *self, struct pollfd *files) {
  enum { WAKE, LISTENER, FIRST_CLIENT };
  int64_t now_us = g_get_monotonic_time(), wait_us = self->idle_us;
  files[WAKE] = (struct pollfd){ .fd = self->device->wake_fd, .events = POLLIN };
  files[LISTENER] = (struct pollfd){ .fd = self->device->listen_fd, .events = POLLIN };
  for (guint i = 0; i < self->clients->len; i++) {
    const Client *client = &g_array_index(self->clients, Client, i);
    files[FIRST_CLIENT + i] =
        (struct pollfd){ .fd = client->fd, .events = client->out_size > 0 ? POLLOUT : POLLIN };
    wait_us = CLAMP(client->drop_at_us - now_us, 0, wait_us);
  }
  if (poll(files, FIRST_CLIENT + self->clients->len, (int)(wait_us / 1000 + 1)) < 0)
    return;
  if (files[WAKE].revents != 0)
    drop_changes(self->device);
  /* Before the listener, so that a client that has just left makes room. */
  for (guint i = self->clients->len; i-- > 0;)
    serve_client(self, i, files[FIRST_CLIENT + i].revents != 0);
  if (files[LISTENER].revents != 0)
    accept_client(self);
}

static void run(void *data) {
  Server *self = data;
  const KlDevice *device = self->device;
  g_autofree struct pollfd *files = g_new(struct pollfd, (size_t)device->most_clients + 2);
  device->host->connect(device);
  while (!device->host->is_stopping(device))
    serve_once(self, files);
  while (self->clients->len > 0)
    drop_client(self, self->clients->len - 1);
}

static void *prepare(const KlDevice *device) {
  const KlDriverSetting *own = device->settings;
  Server *self = g_new(Server, 1);
  *self = (Server){
    .device = device,
    .tables = kl_modbus_tables_new(device, (unsigned)own[ORDER].number, own[BAD].number != 0),
    .clients = g_array_new(FALSE, FALSE, sizeof(Client)),
    .unit = kl_modbus_setting_or(own[UNIT], -1),
    .idle_us = llround(own[IDLE].number * G_USEC_PER_SEC),
  };
  return self;
}

static void free_server(void *data) {
  Server *self = data;
  kl_modbus_tables_free(self->tables);
  g_array_unref(self->clients);
  g_free(self);
}

const KlDriverRole kl_modbus_server = {
  .options = options,
  .channel_options = kl_modbus_served_options,
  .port = USUAL_PORT,
  .prepare = prepare,
  .run = run,
  .free = free_server,
};
