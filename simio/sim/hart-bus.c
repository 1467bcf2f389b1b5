#include "simio/sim/hart-bus.h"

#include "simio/sim/hart-device.h"

static bool is_board(int16_t board) { return board >= 1 && board <= KL_SIM_MAX_BOARD; }
static bool is_channel(int16_t channel) { return channel >= 0 && channel <= KL_SIM_MAX_CHANNEL; }

/* `slot_count` if there is none. */
static uint32_t find_slot(const KlHartBus *bus, int16_t board, int16_t channel) {
  uint32_t i = 0;
  while (i < bus->slot_count &&
         (bus->slots[i].transmitter.board != board || bus->slots[i].transmitter.channel != channel))
    i++;
  return i;
}

/* NULL if there is no room. */
static KlHartSlot *find_or_add_slot(KlHartBus *bus, int16_t board, int16_t channel) {
  uint32_t i = find_slot(bus, board, channel);
  if (i == KL_SIM_MAX_TRANSMITTERS)
    return NULL;
  if (i == bus->slot_count) {
    bus->slots[i].transmitter = (KlTransmitter){ .board = board, .channel = channel };
    bus->slot_count++;
  }
  return &bus->slots[i];
}

static KlHartSlot *find_unset_slot(KlHartBus *bus) {
  for (uint32_t i = 0; i < bus->slot_count; i++) {
    if (!bus->slots[i].is_set)
      return &bus->slots[i];
  }
  return NULL;
}

void kl_hart_bus_set(KlHartBus *bus, KlTransmitter transmitter) {
  KlHartSlot *slot = NULL;
  if (transmitter.board == 0 && transmitter.channel == 0) {
    slot = &bus->fallback;
  } else if (is_board(transmitter.board) && is_channel(transmitter.channel)) {
    slot = find_or_add_slot(bus, transmitter.board, transmitter.channel);
    if (slot == NULL)
      slot = find_unset_slot(bus);
  }
  if (slot != NULL) {
    slot->transmitter = transmitter;
    slot->is_set = true;
  }
}

void kl_hart_bus_unset(KlHartBus *bus, int16_t board, int16_t channel) {
  uint32_t i = find_slot(bus, board, channel);
  if (board == 0)
    bus->fallback.is_set = false;
  else if (i < bus->slot_count)
    bus->slots[i].is_set = false;
}

bool kl_hart_bus_is_set(const KlHartBus *bus, int16_t board, int16_t channel) {
  uint32_t i = find_slot(bus, board, channel);
  return board == 0 ? bus->fallback.is_set : i < bus->slot_count && bus->slots[i].is_set;
}

bool kl_hart_bus_is_sound(const KlHartBus *bus) {
  const KlBound *modem = KL_BOUNDS(KL_RANGE(KlHartModem, reply.data_size, 0, KL_HART_MAX_DATA),
                                   KL_FLAG(KlHartModem, has_run));
  const KlBound *slot = KL_BOUNDS(KL_FLAG(KlHartSlot, is_set));
  bool is_sound =
      bus->slot_count <= KL_SIM_MAX_TRANSMITTERS && kl_bounds_hold(slot, &bus->fallback);
  for (size_t i = 0; i < G_N_ELEMENTS(bus->modems); i++)
    is_sound &= kl_bounds_hold(modem, &bus->modems[i]);
  for (size_t i = 0; i < G_N_ELEMENTS(bus->slots); i++)
    is_sound &= kl_bounds_hold(slot, &bus->slots[i]);
  return is_sound;
}

KlTransmitter kl_hart_bus_get(const KlHartBus *bus, int16_t board, int16_t channel) {
  uint32_t i = find_slot(bus, board, channel);
  if (i < bus->slot_count && bus->slots[i].is_set)
    return bus->slots[i].transmitter;
  KlTransmitter transmitter = { .percent = KL_SIM_DEFAULT_PERCENT };
  if (bus->fallback.is_set)
    transmitter = bus->fallback.transmitter;
  transmitter.board = board;
  transmitter.channel = channel;
  return transmitter;
}

/* The faults that the controller finds before anything goes on the line. */
static bool prevents_start(int16_t error) {
  switch (error) {
  case KL_HART_NO_MEZZANINE:
  case KL_HART_MEZZANINE_FAULT:
  case KL_HART_MASTER_ACCESS:
  case KL_HART_MODULE_ACCESS:
  case KL_HART_DICTIONARY_ACCESS:
  case KL_HART_WRONG_FIRMWARE:
  case KL_HART_INTERNAL:
  case KL_HART_STANDBY:
    return true;
  default:
    return false;
  }
}

int16_t kl_hart_bus_start(KlHartBus *bus, int64_t now_us, const KlHartRequest *request) {
  if (!is_board(request->board))
    return KL_HART_MODULE_ACCESS;
  KlHartModem *modem = &bus->modems[request->board - 1];
  if (modem->has_run && now_us < modem->done_us)
    return KL_HART_DICTIONARY_ACCESS;

  KlTransmitter device = kl_hart_bus_get(bus, request->board, request->channel);
  if (is_channel(request->channel))
    find_or_add_slot(bus, request->board, request->channel);
  else
    device.error = KL_HART_NO_MEZZANINE;

  /* A refused command leaves its code too, or a program that ignores it would read stale data. */
  int64_t duration_us = kl_hart_device_exchange(device, request, &modem->reply);
  modem->has_run = true;
  if (prevents_start(device.error)) {
    modem->done_us = now_us;
    return device.error;
  }
  modem->done_us = now_us + duration_us;
  return KL_HART_OK;
}

bool kl_hart_bus_poll(const KlHartBus *bus, int64_t now_us, int16_t board, KlHartReply *reply) {
  if (!is_board(board) || !bus->modems[board - 1].has_run) {
    *reply = (KlHartReply){ .error = is_board(board) ? KL_HART_UNDEFINED : KL_HART_MODULE_ACCESS,
                            .command = KL_HART_NO_COMMAND };
    return true;
  }
  const KlHartModem *modem = &bus->modems[board - 1];
  if (now_us < modem->done_us)
    return false;
  *reply = modem->reply;
  return true;
}
