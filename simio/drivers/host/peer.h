/* One device or server of a hub: its settings, its thread, and the values that pass between that
 * thread and the cycle's. */
#pragma once

#include "engine/links/links.h"
#include "simio/drivers/host/hub.h"

#include <gio/gio.h>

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

  KlLinkSample entered; /* the last that went into the journal */
} KlWire;

typedef struct {
  KlDevice device; /* first, so that a device is its peer */
  const KlDriverRole *role;
  void *state; /* the driver's */
  int index;   /* among the project's links, or -1 */
  KlWire *wires;
  int64_t longest_retry_us;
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
  KlLinkStatus status;
  bool is_stopping;
  GQueue changes;       /* KlDriverChange: for the driver */
  GQueue writes;        /* KlDriverChange: from a server's clients */
  GQueue hart_requests; /* KlHartRequest: the first may be with the driver */
  GQueue hart_answers;  /* GBytes: commands */
  bool is_hart_taken;

  /* These belong to the cycle's thread. */
  bool is_told_down;
  int64_t losses_told;

} KlPeer;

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
/* It has been stopped, or never started. */
void kl_peer_free(KlPeer *self);

/* peer-thread.c */

extern const KlDriverHost kl_driver_host;

bool kl_peer_open(KlPeer *self, GError **error);
void kl_peer_start(KlPeer *self);
/* Asks, so that all can be stopping at once. */
void kl_peer_ask_to_stop(KlPeer *self);
void kl_peer_close(KlPeer *self);
KlLinkStatus kl_peer_get_status(KlPeer *self);
/* Whether its first attempt has given all the inputs, or has failed. */
bool kl_peer_is_settled(KlPeer *self);
/* These two need the lock. */
void kl_peer_wake(KlPeer *self);
void kl_peer_finish_hart(KlPeer *self, const KlDriverHartReply *reply);

/* peer-cycle.c */

/* Takes a command of the links service. */
void kl_links_enter(KlRuntime *runtime, GBytes *command);
void kl_peer_enter_news(KlPeer *self, KlRuntime *runtime);
void kl_peer_send_values(KlPeer *self, const uint8_t *image);
void kl_peer_send_safe_values(KlPeer *self);
void kl_peer_send_passport(KlPeer *self, const KlSentPassport *sent);
void kl_peer_ask_hart(KlPeer *self, const KlHartRequest *request);
