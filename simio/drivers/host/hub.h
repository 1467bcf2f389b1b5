/* The devices and servers of one run, each with its driver on a thread of its own. A cycle only
 * copies values to and from them, under locks that no driver holds while it waits. */
#pragma once

#include "engine/runtime/runtime.h"

#include <klapan/driver.h>

/* A server that the user asks for: the project's first of that driver, or else a read-only one. */
typedef struct {
  const char *driver;
  int port;
} KlServeRequest;

/* What is to run. Lists may be NULL. */
typedef struct {
  bool has_hardware;            /* the project's devices, and its servers but the plant's */
  bool is_plant_only;           /* the plant's servers, whose clients may write the outputs */
  const char *const *servers;   /* the project's, by name */
  const KlServeRequest *served; /* ends with a zeroed element */
  const char *const *overrides; /* "NAME.option=value" */
} KlHubRequest;

/* Reference-counted. */
typedef struct KlHub KlHub;

/* Checks the settings of all the project's devices and servers, and opens nothing. A driver that is
 * not installed is a warning. */
void kl_hub_check(const KlProgram *program, KlDiagnostics *diagnostics);

/* Opens nothing yet. NULL after errors: `error` is set for one in the request, and those of the
 * project are in `diagnostics`. */
KlHub *kl_hub_new(KlProgram *program, const KlHubRequest *request, KlDiagnostics *diagnostics,
                  GError **error);
KlHub *kl_hub_ref(KlHub *hub);
/* The last one stops it. */
void kl_hub_unref(KlHub *hub);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlHub, kl_hub_unref)

/* Opens the servers' ports and starts the drivers, once. Outputs have their safe values until a
 * cycle has ended, and servers keep their clients waiting. Nothing is started if a port cannot be
 * had. */
bool kl_hub_start(KlHub *hub, GError **error);
/* Waits until each device has given all its inputs or has failed, so that cycle 1 does not see
 * lost inputs; but no longer than a second. */
void kl_hub_wait_for_devices(KlHub *hub);
/* For kl_runtime_set_outlet(). The runtime's program is the hub's, or one that it can follow. */
KlOutlet *kl_hub_get_outlet(KlHub *hub);
/* Whether `program` binds the same inputs and has all the hub's variables. Devices keep the
 * settings that they started with. */
bool kl_hub_can_follow(const KlHub *hub, const KlProgram *program);
/* Sends the safe values, and waits for each driver to end, for its `watchdog` time at most. No
 * cycle may run from then on. */
void kl_hub_stop(KlHub *hub);

/* The rest is for any thread. */

typedef enum { KL_LINK_CONNECTING, KL_LINK_UP, KL_LINK_DOWN, KL_LINK_STOPPED } KlLinkState;

typedef struct {
  const char *name, *driver; /* these two last as long as the hub */
  bool is_server;
  KlLinkState state;
  char reason[256];  /* of the last failure */
  char endpoint[64]; /* "127.0.0.1:502" for a server that listens; else "" */
  int64_t counters[KL_COUNT_CLIENTS + 1];
  int64_t losses;      /* of the link */
  bool is_abandoned;   /* its driver did not end at the stop */
  bool is_left_unsafe; /* it has outputs, and was not up to take their safe values at the stop */
} KlLinkStatus;

guint kl_hub_count(const KlHub *hub);
KlLinkStatus kl_hub_get_status(const KlHub *hub, guint index);
/* What went wrong at its stop, starting with its name; NULL if nothing did. */
char *kl_link_status_explain_stop(const KlLinkStatus *status);
/* Whether any device has outputs, and they follow the programs now. */
bool kl_hub_are_outputs_live(const KlHub *hub);
