/* The transport on a socket that never blocks, with the real clock. */
#pragma once

#include "simio/drivers/iec104/station.h"

typedef struct {
  const KlIecStation *station;
  int fd;
  KlApci apci;
  bool has_hung_up; /* the failure is the socket's, not the protocol's */
} KlIecConnection;

/* Takes `fd`. */
void kl_iec_connection_open(KlIecConnection *self, const KlIecStation *station, int fd,
                            bool is_server);
void kl_iec_connection_close(KlIecConnection *self);

/* Reads a piece of what has come, so that no peer holds the thread, and acts on the time-outs. */
void kl_iec_connection_read(KlIecConnection *self, KlApciHandler handler, void *data);
/* Writes what the socket takes. */
void kl_iec_connection_flush(KlIecConnection *self);
/* Only if kl_apci_can_send(). */
void kl_iec_connection_send(KlIecConnection *self, KlAsduHeader header, KlAsduObject object);
/* False, and the connection fails, if the ASDU is malformed. */
bool kl_iec_connection_decode(KlIecConnection *self, const uint8_t *bytes, size_t size,
                              KlAsdu *asdu);

GPollFD kl_iec_connection_watch(const KlIecConnection *self);
/* Sleeps until a file is ready, the host has news, or the monotonic clock reaches `end_us`. `files`
 * has room for one more than `count`. */
void kl_iec_sleep(const KlDevice *device, GPollFD *files, guint count, int64_t end_us);
