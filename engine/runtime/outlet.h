/* Where a run meets real devices and clients. Unlike an I/O back end it has no state in the image:
 * what it brings goes through the journal, and a replay never calls it. */
#pragma once

#include "engine/library/server.h"

struct KlRuntime;
typedef struct KlOutlet KlOutlet;

/* The first member of its owner. All are called on the cycle's thread, and must not wait. */
struct KlOutlet {
  /* Between cycles, so what it enters takes effect at once. */
  void (*before_cycle)(KlOutlet *outlet, struct KlRuntime *runtime);
  void (*after_cycle)(KlOutlet *outlet, const struct KlRuntime *runtime);
  void (*send_passport)(KlOutlet *outlet, const KlSentPassport *sent);
  /* While it is held, outputs have their safe values. The runtime holds it on a fault. */
  void (*hold)(KlOutlet *outlet, bool is_held);
};
