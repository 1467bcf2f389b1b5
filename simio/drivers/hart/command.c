#include "simio/drivers/hart/command.h"

#include "engine/library/hart.h"

/* Longer than any gap inside a frame, and shorter than the one that a bursting device leaves. */
enum { QUIET_US = 4 * KL_HART_BYTE_US };
enum { IDENTITY_PREAMBLES = 3 }; /* an offset in the reply to command 0 */

typedef struct {
  const KlHartMaster *master;
  KlHartPort *port;
  KlHartFrame request;
  int64_t end_us;
  uint8_t heard[256];
  size_t heard_size;
  KlHartReceiver receiver;
  KlDriverHartReply reply;
} Command;

/* Waits for bytes; none have come if that time passes first. Returns 0, or the error that ends
 * the command. */
static int listen_until(Command *self, int64_t until_us) {
  const KlDevice *device = self->master->device;
  while (true) {
    device->host->wait(device, 0);
    int64_t now_us = g_get_monotonic_time();
    if (now_us >= self->end_us || device->host->is_stopping(device))
      return KL_HART_TIMEOUT;
    self->heard_size = kl_hart_port_receive(self->port, self->heard, sizeof self->heard);
    if (self->port->fd < 0)
      return KL_HART_LINE_BREAK;
    if (self->heard_size > 0 || now_us >= until_us)
      return KL_HART_OK;
    GPollFD files[] = { { .fd = self->port->fd, .events = G_IO_IN },
                        { .fd = device->wake_fd, .events = G_IO_IN } };
    g_poll(files, G_N_ELEMENTS(files), (int)((MIN(until_us, self->end_us) - now_us) / 1000 + 1));
  }
}

/* This also drops a reply that came too late for an earlier request. */
static int wait_for_quiet(Command *self) {
  while (true) {
    int error = listen_until(self, g_get_monotonic_time() + QUIET_US);
    if (error != KL_HART_OK || self->heard_size == 0)
      return error;
  }
}

static int judge_heard(Command *self) {
  int verdict = KL_HART_NOT_OURS;
  for (size_t i = 0; verdict == KL_HART_NOT_OURS && i < self->heard_size; i++) {
    if (kl_hart_receiver_take(&self->receiver, self->heard[i]))
      verdict = kl_hart_frame_judge(&self->receiver.frame, &self->request, &self->reply);
  }
  return verdict;
}

/* A frame that has begun by `due_us` may take its time to end. */
static int receive_reply(Command *self, int64_t due_us) {
  self->receiver = (KlHartReceiver){ 0 };
  for (int64_t until_us = due_us;;) {
    int error = listen_until(self, until_us);
    if (error != KL_HART_OK)
      return error;
    int verdict = judge_heard(self);
    if (verdict != KL_HART_NOT_OURS)
      return verdict;
    bool is_busy = kl_hart_receiver_is_busy(&self->receiver);
    if (self->heard_size == 0)
      return is_busy || self->receiver.has_noise ? KL_HART_FRAMING : KL_HART_NO_ANSWER;
    int64_t next_byte_us = g_get_monotonic_time() + self->master->timeout_us;
    until_us = is_busy ? MAX(due_us, next_byte_us) : due_us;
  }
}

static int attempt(Command *self, int preambles) {
  const KlDevice *device = self->master->device;
  int error = wait_for_quiet(self);
  int64_t due_us = g_get_monotonic_time() + self->master->timeout_us +
                   (preambles + (int64_t)self->request.size) * KL_HART_BYTE_US;
  if (error == KL_HART_OK)
    error = kl_hart_port_send(self->port, &self->request, preambles, self->master->keys_rts);
  if (error == KL_HART_OK) {
    device->host->count(device, KL_COUNT_SENT, 1);
    error = receive_reply(self, due_us);
  }
  if (error == KL_HART_NO_ANSWER || error == KL_HART_TIMEOUT)
    device->host->count(device, KL_COUNT_TIMEOUTS, 1);
  else
    device->host->count(device, error == KL_HART_OK ? KL_COUNT_RECEIVED : KL_COUNT_ERRORS, 1);
  return error;
}

static bool is_worth_repeating(int error) {
  return error >= KL_HART_NO_ANSWER && error <= KL_HART_BAD_REPLY;
}

void kl_hart_run_command(const KlHartMaster *master, KlHartPort *port,
                         const KlDriverHartRequest *request) {
  Command self = { .master = master,
                   .port = port,
                   .request = kl_hart_frame_request(request, master->is_primary),
                   .end_us = g_get_monotonic_time() + master->limit_us };
  int error = attempt(&self, MAX(master->preambles, port->preambles));
  /* The device may be one that needs a longer preamble, and has not yet been able to say so. */
  for (int i = 1; i < master->attempts && is_worth_repeating(error); i++)
    error = attempt(&self, KL_HART_MOST_PREAMBLES);
  if (request->command == 0 && self.reply.size > IDENTITY_PREAMBLES)
    port->preambles =
        CLAMP(self.reply.data[IDENTITY_PREAMBLES], port->preambles, KL_HART_MOST_PREAMBLES);
  self.reply.error = error;
  master->device->host->answer_hart(master->device, &self.reply);
}
