/* One device or server of a hub: its settings, its thread, and the values that pass between that
 * thread and the cycle's. */
#pragma once

#include "engine/links/links.h"
#include "simio/drivers/host/hub.h"
#include "simio/drivers/host/troubles.h"

#include <gio/gio.h>

enum { KL_MOST_WAITING_EDGES = 4 };

/* A channel, besides what the driver sees of it. */
typedef struct {
  KlPointId id;
  uint32_t offset; /* of its passport, in the program that runs */
  double scale, shift;
  bool is_signal;
  bool has_fallback, keeps_value;
  float fallback;
  double safe; /* as on the wire */

  /* Under the lock. */
  KlDriverSample sent, received;
  bool is_heard; /* since the link came up */
  bool has_sent; /* `sent` means something */
  bool is_taken; /* a client's write has gone into this cycle */
  bool is_edge;  /* `received` is a contact's change that no cycle has seen */
  KlDriverSample edges[KL_MOST_WAITING_EDGES]; /* and those before it, oldest first */
  guint edge_count;

  KlLinkSample entered; /* the last that went into the journal */
} KlWire;

/* Reference-counted, since a thread that does not end must keep it. */
typedef struct {
  KlDevice device; /* first, so that a device is its peer */
  const KlDriverRole *role;
  void *state; /* the driver's */
  int index;   /* among the project's links, or -1 */
  KlWire *wires;
  int64_t longest_retry_us, watchdog_us;
  bool has_outputs;
  const char *address;
  int port;

  const KlLink *link; /* these two only while the driver prepares */
  KlDiagnostics *diagnostics;
  GStringChunk *texts;
  GPtrArray *settings;

  GThread *thread;
  GSocket *listener;
  int wake_writer;

  GMutex lock;
  GCond ended;
  KlLinkStatus status;
  bool has_values; /* a cycle has ended */
  bool is_stopping, has_ended;
  bool is_hung;
  int64_t alive_us,
      prodded_us;        /* the driver's last sign of life; and 0, or when it was asked for one */
  int64_t live_until_us; /* outputs go safe if no cycle has ended by then; 0 if they are safe */
  GQueue changes;        /* KlDriverChange: for the driver */
  GQueue writes;         /* KlDriverChange: from a server's clients */
  GQueue hart_requests;  /* KlHartRequest: the first may be with the driver */
  GQueue hart_answers;   /* GBytes: commands */
  bool is_hart_taken;
  GArray *troubles;

  /* These belong to the cycle's thread. */
  bool is_told_down;
  int64_t losses_told;
} KlPeer;

#define KL_PEER_LOCKED(self) g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&(self)->lock)

/* peer-setup.c */

typedef struct {
  const KlLink *link;
  int index;
  GHashTable *overrides; /* may be NULL */
  const char *folder;
} KlPeerPlan;

bool kl_link_is_for_plant(const KlLink *link);
/* NULL after errors. */
KlPeer *kl_peer_new(const KlDriver *driver, const KlPeerPlan *plan, KlDiagnostics *diagnostics);
void kl_peer_unref(KlPeer *self);

/* peer-host.c */

extern const KlDriverHost kl_driver_host;

/* These need the lock. */
void kl_peer_wake(KlPeer *self);
void kl_peer_finish_hart(KlPeer *self, const KlDriverHartReply *reply);
/* Counts a loss unless the link is down already, and gives up what waits for the other side. */
void kl_peer_note_loss(KlPeer *self, const char *reason);

static inline bool kl_peer_is_down(const KlPeer *self) {
  return self->is_hung || self->status.state == KL_LINK_DOWN;
}

/* peer-thread.c */

/* It takes no signals: a peer that hangs up is an error of the write, and a stop interrupts no
 * exchange. */
GThread *kl_thread_start_deaf(const char *name, GThreadFunc func, void *data);
bool kl_peer_open(KlPeer *self, GError **error);
void kl_peer_start(KlPeer *self);
/* Notices a driver that hangs, and cycles that have ceased. */
void kl_peer_watch(KlPeer *self);
/* Asks, so that all can be stopping at once. */
void kl_peer_ask_to_stop(KlPeer *self);
/* Waits for the driver, for its `watchdog_us` since `asked_us` at most. */
void kl_peer_close(KlPeer *self, int64_t asked_us);
void kl_peer_close_files(KlPeer *self);
KlLinkStatus kl_peer_get_status(KlPeer *self);
/* Whether its first attempt has given all the inputs, or has failed. */
bool kl_peer_is_settled(KlPeer *self);

/* peer-cycle.c */

/* Takes a command of the links service. */
void kl_links_enter(KlRuntime *runtime, GBytes *command);
/* NaN if a passport cannot hold it. */
float kl_wire_unscale(const KlWire *wire, double number);
/* `is_first` for a runtime that has heard nothing yet. */
void kl_peer_enter_news(KlPeer *self, KlRuntime *runtime, bool is_first);
void kl_peer_send_values(KlPeer *self, const uint8_t *image);
/* It needs the lock. */
void kl_peer_send_safe_values(KlPeer *self);
void kl_peer_send_passport(KlPeer *self, const KlSentPassport *sent);
void kl_peer_ask_hart(KlPeer *self, const KlHartRequest *request);
