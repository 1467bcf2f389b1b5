/* What the hub's files share. */
#pragma once

#include "simio/drivers/host/peer.h"

#include <stdatomic.h>

struct KlHub {
  KlOutlet outlet;  /* first, so that an outlet is its hub */
  KlProgram *first; /* that it was made for */
  GPtrArray *peers; /* KlPeer */
  bool has_devices;
  _Atomic(bool) is_held, has_sent;
  GThread *watchdog;
  GAsyncQueue *watchdog_end; /* anything in it ends that thread */

  /* These belong to the cycle's thread. */
  KlProgram *program; /* that the wires' offsets are of */
  bool is_hart_asked[KL_LINK_LAST_BOARD + 1];
};

/* hub-setup.c: false after errors. */
bool kl_hub_add_peers(KlHub *hub, const KlHubRequest *request, KlDiagnostics *diagnostics,
                      GError **error);

static inline const KlLinks *kl_links_of(const KlProgram *program) {
  return kl_program_get_setup(program, &kl_links_service);
}
