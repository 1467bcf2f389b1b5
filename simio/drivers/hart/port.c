#include "simio/drivers/hart/port.h"

#include "engine/library/hart.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

KlHartPort *kl_hart_port_new(const char *path) {
  KlHartPort *self = g_new(KlHartPort, 1);
  *self = (KlHartPort){ .path = g_strdup(path), .fd = -1 };
  return self;
}

void kl_hart_port_free(KlHartPort *self) {
  g_free(self->path);
  g_free(self->reason);
  g_free(self);
}

void kl_hart_port_close(KlHartPort *self, const char *reason) {
  if (self->fd >= 0) {
    /* Closing would wait for what is unsent. */
    tcflush(self->fd, TCOFLUSH);
    close(self->fd);
  }
  self->fd = -1;
  g_free(self->reason);
  self->reason = g_strdup_printf("%s: %s", self->path, reason);
}

void kl_hart_port_note_unplugged(KlHartPort *self) {
  kl_hart_port_close(self, _("the port is unplugged"));
}

static bool set_rts(int fd, bool is_on) {
  int line = TIOCM_RTS;
  return ioctl(fd, is_on ? TIOCMBIS : TIOCMBIC, &line) == 0;
}

static bool is_pseudo_terminal(int fd) {
  char name[64];
  return ttyname_r(fd, name, sizeof name) == 0 && g_str_has_prefix(name, "/dev/pts/");
}

static bool set_line(int fd) {
  struct termios line;
  if (tcgetattr(fd, &line) != 0)
    return false;
  line.c_iflag = INPCK | PARMRK;
  line.c_oflag = line.c_lflag = 0;
  line.c_cflag = CS8 | CREAD | CLOCAL | (is_pseudo_terminal(fd) ? 0 : PARENB | PARODD);
  line.c_cc[VMIN] = 1;
  line.c_cc[VTIME] = 0;
  return cfsetispeed(&line, B1200) == 0 && cfsetospeed(&line, B1200) == 0 &&
         tcsetattr(fd, TCSANOW, &line) == 0;
}

/* Returns why it cannot, or NULL. */
static const char *try_to_open(KlHartPort *self) {
  struct stat status;
  if (stat(self->path, &status) != 0)
    return g_strerror(errno);
  if (!S_ISCHR(status.st_mode))
    return _("this is not a serial port");
  self->fd = open(self->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (self->fd < 0)
    return g_strerror(errno);
  if (!isatty(self->fd))
    return _("this is not a serial port");
  if (flock(self->fd, LOCK_EX | LOCK_NB) != 0) {
    /* What is unsent belongs to the other. */
    close(self->fd);
    self->fd = -1;
    return _("the port is in use");
  }
  return set_line(self->fd) ? NULL : _("the port cannot be set to 1200 bit/s with odd parity");
}

bool kl_hart_port_open(KlHartPort *self, bool keys_rts) {
  if (self->fd >= 0)
    return true;
  const char *reason = try_to_open(self);
  if (reason != NULL)
    kl_hart_port_close(self, reason);
  else if (keys_rts)
    set_rts(self->fd, false); /* Opening raises it, and the carrier would jam the line. */
  return reason == NULL;
}

int kl_hart_port_send(KlHartPort *self, const KlHartFrame *frame, int preambles, bool keys_rts) {
  uint8_t bytes[KL_HART_MOST_PREAMBLES + KL_HART_MAX_FRAME];
  size_t size = (size_t)preambles + frame->size;
  memset(bytes, 0xFF, (size_t)preambles);
  memcpy(bytes + preambles, frame->bytes, frame->size);
  if (keys_rts && !set_rts(self->fd, true))
    return KL_HART_MEZZANINE_FAULT;
  int64_t end_us = g_get_monotonic_time() + (int64_t)size * KL_HART_BYTE_US;
  ssize_t sent = write(self->fd, bytes, size);
  if (sent < 0 && errno != EAGAIN) {
    kl_hart_port_note_unplugged(self);
    return KL_HART_LINE_BREAK;
  }
  bool is_sent = sent == (ssize_t)size;
  if (!is_sent)
    tcflush(self->fd, TCOFLUSH);
  if (keys_rts && is_sent) {
    /* A USB adapter calls itself drained while it still holds bytes. */
    tcdrain(self->fd);
    int64_t left_us = end_us - g_get_monotonic_time();
    g_usleep((gulong)MAX(left_us, 0));
  }
  return (!keys_rts || set_rts(self->fd, false)) && is_sent ? KL_HART_OK : KL_HART_MEZZANINE_FAULT;
}

size_t kl_hart_port_receive(KlHartPort *self, uint8_t *bytes, size_t size) {
  ssize_t count = read(self->fd, bytes, size);
  if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR))
    kl_hart_port_note_unplugged(self);
  return (size_t)MAX(count, 0);
}
