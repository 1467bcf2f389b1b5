#include "simio/sim/sim.h"

#include "engine/base/image.h"
#include "engine/points/database.h"
#include "simio/plant/plant.h"
#include "simio/sim/hart-bus.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* A generator at work on a variable. */
typedef struct {
  KlPlace place;
  KlWave wave;
  uint32_t has_started;
  double low, high;
  int64_t period_us, start_us;
} Drive;

typedef struct {
  uint32_t drive_count;
  Drive drives[KL_SIM_MAX_GENERATORS];
  KlHartBus hart;
  KlCounterBoards boards;
} SimState;

/* Padding would carry stray bytes into the journal and the image. */
G_STATIC_ASSERT(sizeof(KlTransmitter) == 4 * 2 + 4);
G_STATIC_ASSERT(sizeof(KlSimRequest) ==
                4 + sizeof(KlTransmitter) + sizeof(KlPlace) + 4 + 4 + 24 + sizeof(KlPulseSource));
G_STATIC_ASSERT(sizeof(KlPulseSource) == 2 * 2 + 4 + 32);
G_STATIC_ASSERT(sizeof(Drive) == sizeof(KlPlace) + 4 + 4 + 32);

static KlGenerator get_generator(const Drive *drive) {
  return (KlGenerator){ drive->wave, drive->low, drive->high, drive->period_us };
}

/* `drive_count` if there is none. */
static uint32_t find_drive(const SimState *state, KlPlace place) {
  uint32_t i = 0;
  while (i < state->drive_count && state->drives[i].place.offset != place.offset)
    i++;
  return i;
}

static void drop_drive(SimState *state, uint32_t index) {
  state->drives[index] = state->drives[--state->drive_count];
  state->drives[state->drive_count] = (Drive){ 0 };
}

static void set_generator(SimState *state, const KlSimRequest *request) {
  Drive drive = { .place = request->place,
                  .wave = request->wave,
                  .low = request->low,
                  .high = request->high,
                  .period_us = request->period_us };
  uint32_t i = find_drive(state, drive.place);
  if (kl_generator_is_valid(get_generator(&drive)) && drive.place.type != KL_TYPE_STRING) {
    if (i == KL_SIM_MAX_GENERATORS)
      return;
    state->drives[i] = drive;
    state->drive_count = MAX(state->drive_count, i + 1);
  } else if (i < state->drive_count) {
    drop_drive(state, i);
  }
}

static int64_t get_now(KlIoMemory memory) { return kl_image_header(memory.image)->now_us; }

static void sim_apply(KlIo *io, KlIoMemory memory, const void *bytes, size_t size) {
  SimState *state = memory.state;
  KlSimRequest request;
  g_return_if_fail(size == sizeof request);
  memcpy(&request, bytes, sizeof request);
  if (request.kind == KL_SIM_SET_GENERATOR)
    set_generator(state, &request);
  else if (request.kind == KL_SIM_SET_PULSES)
    kl_counter_boards_set(&state->boards, get_now(memory), &request.pulses);
  else
    kl_hart_bus_set(&state->hart, request.transmitter);
}

static void sim_retract(KlIo *io, KlIoMemory memory, const void *bytes, size_t size) {
  SimState *state = memory.state;
  const KlSimRequest *request = bytes;
  if (request->kind == KL_SIM_SET_GENERATOR)
    set_generator(state, &(KlSimRequest){ .place = request->place });
  else if (request->kind == KL_SIM_SET_PULSES)
    kl_counter_boards_remove(&state->boards, &request->pulses);
  else
    kl_hart_bus_unset(&state->hart, request->transmitter.board, request->transmitter.channel);
}

static bool sim_adopt_state(void *memory, const void *unused, const KlAdoption *adoption) {
  SimState *state = memory;
  if (state->drive_count > KL_SIM_MAX_GENERATORS)
    return false;
  for (uint32_t i = state->drive_count; i-- > 0;) {
    Drive *drive = &state->drives[i];
    if (!kl_generator_is_valid(get_generator(drive)) ||
        !kl_bounds_hold(KL_BOUNDS(KL_TIME(Drive, start_us)), drive))
      return false;
    if (!adoption->move(adoption, &drive->place, NULL)) {
      adoption->lose(adoption, _("the generator of %s"), NULL, drive->place);
      drop_drive(state, i);
    }
  }
  return kl_hart_bus_is_sound(&state->hart) && kl_counter_boards_are_sound(&state->boards);
}

static bool sim_adopt_request(void *bytes, size_t size, const KlAdoption *adoption) {
  KlSimRequest *request = bytes;
  if (size != sizeof *request)
    return false;
  if (request->kind == KL_SIM_SET_GENERATOR)
    return adoption->move(adoption, &request->place, NULL);
  return request->kind == KL_SIM_SET_TRANSMITTER ||
         (request->kind == KL_SIM_SET_PULSES && kl_pulse_source_is_sound(&request->pulses));
}

static void sim_note_write(KlIo *io, KlIoMemory memory, KlPlace place) {
  kl_host_simulate_write(memory.host, place);
  kl_plant_note_write(memory.host, place);
}

static void sim_read_inputs(KlIo *io, KlIoMemory memory) {
  SimState *state = memory.state;
  for (uint32_t i = 0; i < state->drive_count; i++) {
    Drive *drive = &state->drives[i];
    if (!drive->has_started) {
      drive->has_started = true;
      drive->start_us = get_now(memory);
    }
    KlValue value = kl_generator_sample(get_generator(drive), drive->place.type,
                                        get_now(memory) - drive->start_us, memory.image);
    kl_value_store(memory.image, drive->place, value);
    sim_note_write(io, memory, drive->place);
  }
}

static int16_t sim_hart_start(KlIo *io, KlIoMemory memory, const KlHartRequest *request) {
  SimState *state = memory.state;
  return kl_hart_bus_start(&state->hart, get_now(memory), request);
}

static bool sim_hart_poll(KlIo *io, KlIoMemory memory, int16_t board, KlHartReply *reply) {
  const SimState *state = memory.state;
  return kl_hart_bus_poll(&state->hart, get_now(memory), board, reply);
}

static bool sim_command_board(KlIo *io, KlIoMemory memory, const KlBoardRequest *request,
                              KlBoardReply *reply) {
  SimState *state = memory.state;
  return kl_counter_boards_command(&state->boards, get_now(memory), request, reply);
}

static void sim_close(KlIo *io) { g_free(io); }

static const KlIoBackend sim_backend = {
  .id = "sim",
  .state_size = sizeof(SimState),
  .apply = sim_apply,
  .retract = sim_retract,
  .adopt_state = sim_adopt_state,
  .adopt_request = sim_adopt_request,
  .note_write = sim_note_write,
  .read_inputs = sim_read_inputs,
  .hart_start = sim_hart_start,
  .hart_poll = sim_hart_poll,
  .command_board = sim_command_board,
  .close = sim_close,
};

KlIo *kl_sim_new(void) {
  KlIo *io = g_new(KlIo, 1);
  io->backend = &sim_backend;
  return io;
}

KlSimRequest kl_sim_request_generator(KlPlace place, KlGenerator generator) {
  return (KlSimRequest){ .kind = KL_SIM_SET_GENERATOR,
                         .place = place,
                         .wave = generator.wave,
                         .low = generator.low,
                         .high = generator.high,
                         .period_us = generator.period_us };
}

KlSimRequest kl_sim_request_transmitter(KlTransmitter transmitter) {
  return (KlSimRequest){ .kind = KL_SIM_SET_TRANSMITTER, .transmitter = transmitter };
}

KlSimRequest kl_sim_request_pulses(KlPulseSource pulses) {
  return (KlSimRequest){ .kind = KL_SIM_SET_PULSES, .pulses = pulses };
}

KlGenerator kl_sim_get_generator(const void *state, KlPlace place) {
  const SimState *sim = state;
  uint32_t i = find_drive(sim, place);
  return i < sim->drive_count ? get_generator(&sim->drives[i]) : (KlGenerator){ 0 };
}

KlTransmitter kl_sim_get_transmitter(const void *state, int16_t board, int16_t channel) {
  const SimState *sim = state;
  return kl_hart_bus_get(&sim->hart, board, channel);
}

bool kl_sim_is_transmitter_set(const void *state, int16_t board, int16_t channel) {
  const SimState *sim = state;
  return kl_hart_bus_is_set(&sim->hart, board, channel);
}

static int compare_transmitters(const void *a, const void *b) {
  const KlTransmitter *first = a, *second = b;
  return first->board != second->board ? first->board - second->board
                                       : first->channel - second->channel;
}

GArray *kl_sim_list_transmitters(const void *state) {
  const KlHartBus *bus = &((const SimState *)state)->hart;
  GArray *list = g_array_new(FALSE, FALSE, sizeof(KlTransmitter));
  for (uint32_t i = 0; i < bus->slot_count; i++) {
    KlTransmitter listed = bus->slots[i].transmitter;
    listed = kl_hart_bus_get(bus, listed.board, listed.channel);
    g_array_append_val(list, listed);
  }
  g_array_sort(list, compare_transmitters);
  return list;
}
