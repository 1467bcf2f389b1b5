/* The controlled station, shared by its loop in server.c and its answers in requests.c. */
#pragma once

#include "simio/drivers/iec104/backlog.h"
#include "simio/drivers/iec104/connection.h"

typedef struct {
  const KlIecStation *station;
  GPtrArray *sessions;
  KlDriverSample *latest, *reported; /* one for each channel; the second is for dead bands */
  bool has_announced;                /* the end of its initialisation */
  bool is_behind;                    /* the host may have more changes */
  int64_t accept_us;                 /* no client is accepted before this */
} KlIecServer;

typedef struct {
  KlIecServer *server;
  KlIecConnection connection;
  KlIecBacklog backlog;
  bool has_started;
  int64_t clock_shift_us; /* the client's clock less ours, once it has synchronised */
  struct {
    size_t channel;
    double value;
    int64_t end_us;
  } selection;
} KlIecSession;

/* Queues a channel's value. `header` needs no type or common address. */
void kl_iec_session_report(KlIecSession *self, KlAsduHeader header, size_t channel);
/* A KlApciHandler for a KlIecSession. */
void kl_iec_session_answer(void *data, const uint8_t *bytes, size_t size);
/* To be called before it is given anything to send. */
void kl_iec_session_note_start(KlIecSession *self);
