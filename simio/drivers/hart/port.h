/* A serial port with a HART modem on it. */
#pragma once

#include "simio/drivers/hart/frame.h"

#include <glib.h>

/* A start bit, eight of data, parity and a stop bit, at 1200 bit/s. */
enum { KL_HART_BYTE_US = 11 * G_USEC_PER_SEC / 1200 };

typedef struct {
  char *path;
  int fd;        /* -1 while it is closed */
  char *reason;  /* why it is closed; NULL until it has been */
  int preambles; /* the most that a device on it has asked for */
} KlHartPort;

KlHartPort *kl_hart_port_new(const char *path);
void kl_hart_port_free(KlHartPort *self);

/* Does nothing if it is open. */
bool kl_hart_port_open(KlHartPort *self, bool keys_rts);
void kl_hart_port_close(KlHartPort *self, const char *reason);
void kl_hart_port_note_unplugged(KlHartPort *self);

/* Returns 0 or a HART error code. */
int kl_hart_port_send(KlHartPort *self, const KlHartFrame *frame, int preambles, bool keys_rts);
/* What has come, as kl_hart_receiver_take() wants it. Never waits; closes a port that is gone. */
size_t kl_hart_port_receive(KlHartPort *self, uint8_t *bytes, size_t size);
