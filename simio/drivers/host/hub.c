#include "simio/drivers/host/hub-private.h"

#include <glib/gi18n-lib.h>

enum { LONGEST_START_US = G_USEC_PER_SEC, START_POLL_US = 5000, WATCH_US = 50000 };

#define FOR_EACH_PEER(hub, peer)                                       \
  for (KlPeer **item = (KlPeer **)(hub)->peers->pdata, *(peer) = NULL; \
       item != NULL && ((peer) = *item) != NULL; item++)

static const KlPlacedPoint *find_point(const KlProgram *program, KlPointId id) {
  return kl_database_find(kl_program_get_setup(program, &kl_database_service), id);
}

bool kl_hub_can_follow(const KlHub *hub, const KlProgram *program) {
  const KlLinks *links = kl_links_of(program);
  if (hub->has_devices &&
      (links == NULL ||
       !g_str_equal(kl_links_get_form(links), kl_links_get_form(kl_links_of(hub->first)))))
    return false;
  FOR_EACH_PEER (hub, peer) {
    for (size_t i = 0; i < peer->device.channel_count; i++)
      if (find_point(program, peer->wires[i].id) == NULL)
        return false;
  }
  return true;
}

static void follow(KlHub *hub, KlProgram *program) {
  if (program == hub->program)
    return;
  g_assert(kl_hub_can_follow(hub, program));
  FOR_EACH_PEER (hub, peer) {
    for (size_t i = 0; i < peer->device.channel_count; i++)
      peer->wires[i].offset = find_point(program, peer->wires[i].id)->offset;
  }
  kl_program_unref(hub->program);
  hub->program = kl_program_ref(program);
}

/* A board that has been answered may be asked again. */
static void note_hart_answers(KlHub *hub, const uint8_t *image) {
  const KlLinks *links = kl_links_of(hub->program);
  for (int board = 1; hub->has_devices && board <= KL_LINK_LAST_BOARD; board++)
    hub->is_hart_asked[board] &= kl_links_get_hart_request(links, image, board) != NULL;
}

/* Whether the run still takes the devices' inputs from the simulator. */
static bool is_simulated(const KlHub *hub, const KlRuntime *runtime) {
  return hub->has_devices &&
         !kl_links_are_live(kl_links_of(hub->program), kl_runtime_get_image(runtime));
}

static void before_cycle(KlOutlet *outlet, KlRuntime *runtime) {
  KlHub *hub = (KlHub *)outlet;
  follow(hub, kl_runtime_get_program(runtime));
  bool is_first = is_simulated(hub, runtime);
  if (is_first)
    kl_links_enter(runtime, kl_links_command_go_live());
  FOR_EACH_PEER (hub, peer) {
    kl_peer_enter_news(peer, runtime, is_first);
  }
  note_hart_answers(hub, kl_runtime_get_image(runtime));
}

static void pass_hart_requests(KlHub *hub, const uint8_t *image) {
  const KlLinks *links = kl_links_of(hub->program);
  for (int board = 1; hub->has_devices && board <= KL_LINK_LAST_BOARD; board++) {
    const KlHartRequest *request = kl_links_get_hart_request(links, image, board);
    if (request == NULL || hub->is_hart_asked[board])
      continue;
    hub->is_hart_asked[board] = true;
    FOR_EACH_PEER (hub, peer) {
      if (peer->index == kl_links_find_board(links, board))
        kl_peer_ask_hart(peer, request);
    }
  }
}

static void after_cycle(KlOutlet *outlet, const KlRuntime *runtime) {
  KlHub *hub = (KlHub *)outlet;
  const uint8_t *image = kl_runtime_get_image(runtime);
  follow(hub, kl_runtime_get_program(runtime));
  if (is_simulated(hub, runtime))
    return;
  FOR_EACH_PEER (hub, peer) {
    if (peer->status.is_server || !hub->is_held)
      kl_peer_send_values(peer, image);
  }
  hub->has_sent = !hub->is_held;
  pass_hart_requests(hub, image);
}

static void send_passport(KlOutlet *outlet, const KlSentPassport *sent) {
  FOR_EACH_PEER ((KlHub *)outlet, peer) {
    kl_peer_send_passport(peer, sent);
  }
}

static void send_safe_values(KlHub *hub) {
  hub->has_sent = false;
  FOR_EACH_PEER (hub, peer) {
    KL_PEER_LOCKED(peer);
    kl_peer_send_safe_values(peer);
  }
}

static void hold(KlOutlet *outlet, bool is_held) {
  KlHub *hub = (KlHub *)outlet;
  hub->is_held = is_held;
  if (is_held && hub->has_sent)
    send_safe_values(hub);
}

KlHub *kl_hub_new(KlProgram *program, const KlHubRequest *request, KlDiagnostics *diagnostics,
                  GError **error) {
  g_autoptr(KlHub) hub = g_atomic_rc_box_new0(KlHub);
  hub->outlet = (KlOutlet){ before_cycle, after_cycle, send_passport, hold };
  hub->first = kl_program_ref(program);
  hub->program = kl_program_ref(program);
  hub->peers = g_ptr_array_new_null_terminated(0, (GDestroyNotify)kl_peer_unref, TRUE);
  hub->watchdog_end = g_async_queue_new();
  return kl_hub_add_peers(hub, request, diagnostics, error) ? g_steal_pointer(&hub) : NULL;
}

KlHub *kl_hub_ref(KlHub *hub) { return g_atomic_rc_box_acquire(hub); }

static void clear(gpointer data) {
  KlHub *hub = data;
  kl_hub_stop(hub);
  g_async_queue_unref(hub->watchdog_end);
  g_ptr_array_unref(hub->peers);
  kl_program_unref(hub->first);
  kl_program_unref(hub->program);
}

void kl_hub_unref(KlHub *hub) { g_atomic_rc_box_release_full(hub, clear); }

static void *watch(void *data) {
  KlHub *hub = data;
  while (g_async_queue_timeout_pop(hub->watchdog_end, WATCH_US) == NULL) {
    FOR_EACH_PEER (hub, peer) {
      kl_peer_watch(peer);
    }
  }
  return NULL;
}

bool kl_hub_start(KlHub *hub, GError **error) {
  FOR_EACH_PEER (hub, peer) {
    if (!kl_peer_open(peer, error)) {
      g_prefix_error(error, "%s: ", peer->device.name);
      kl_hub_stop(hub);
      return false;
    }
  }
  send_safe_values(hub);
  FOR_EACH_PEER (hub, peer) {
    kl_peer_start(peer);
  }
  hub->watchdog = kl_thread_start_deaf("klapan-watchdog", watch, hub);
  return true;
}

void kl_hub_wait_for_devices(KlHub *hub) {
  int64_t end_us = g_get_monotonic_time() + LONGEST_START_US;
  FOR_EACH_PEER (hub, peer) {
    while (!kl_peer_is_settled(peer) && g_get_monotonic_time() < end_us)
      g_usleep(START_POLL_US);
  }
}

void kl_hub_stop(KlHub *hub) {
  hold(&hub->outlet, true);
  if (hub->watchdog != NULL) {
    g_async_queue_push(hub->watchdog_end, hub);
    g_thread_join(g_steal_pointer(&hub->watchdog));
  }
  int64_t asked_us = g_get_monotonic_time();
  FOR_EACH_PEER (hub, peer) {
    kl_peer_ask_to_stop(peer);
  }
  FOR_EACH_PEER (hub, peer) {
    kl_peer_close(peer, asked_us);
  }
}

KlOutlet *kl_hub_get_outlet(KlHub *hub) { return &hub->outlet; }
guint kl_hub_count(const KlHub *hub) { return hub->peers->len; }

KlLinkStatus kl_hub_get_status(const KlHub *hub, guint index) {
  return kl_peer_get_status(hub->peers->pdata[index]);
}

char *kl_link_status_explain_stop(const KlLinkStatus *status) {
  if (status->is_abandoned && status->is_left_unsafe)
    return g_strdup_printf(
        _("%s: the driver does not respond, so its outputs may not have their safe values"),
        status->name);
  if (status->is_abandoned)
    return g_strdup_printf(_("%s: the driver does not respond"), status->name);
  if (!status->is_left_unsafe)
    return NULL;
  return g_strdup_printf(_("%s: its outputs did not all get their safe values: %s"), status->name,
                         status->reason[0] != '\0' ? status->reason : _("there was no link"));
}

bool kl_hub_are_outputs_live(const KlHub *hub) {
  FOR_EACH_PEER (hub, peer) {
    if (peer->has_outputs)
      return hub->has_sent;
  }
  return false;
}
