#include "engine/library/boards.h"

#include "engine/library/call.h"
#include "engine/library/families.h"
#include "engine/points/database.h"
#include "engine/points/profile.h"

#include <glib/gi18n-lib.h>

enum { LAST_BOARD = 255, LAST_COUNTER_PLACE = 16 };

/* A ВА whose signal is pulses. */
typedef struct {
  KlPointId id;
  uint32_t offset;
  int16_t board, input;
  const KlSensorType *sensor;
} Binding;

/* A prover's run, in the image; board 0 marks a free one. */
typedef struct {
  int16_t board, input;
  int16_t first_result, first_flag;
  int16_t is_reversed;
} Run;

typedef struct {
  GArray *bindings;
  uint32_t runs; /* the offset of KL_MAX_PROVERS of them; 0 if ТПУ2 is never called */
} Setup;

static bool takes_pulses(const KlSensorType *sensor) {
  return sensor != NULL &&
         (sensor->kind == KL_SENSOR_COUNTER || sensor->kind == KL_SENSOR_FREQUENCY ||
          sensor->kind == KL_SENSOR_PERIOD);
}

static GArray *list_bindings(const KlPreparation *preparation) {
  const KlProfile *profile = kl_profile_of_project(preparation->project.root);
  GArray *bindings = g_array_new(FALSE, FALSE, sizeof(Binding));
  for (guint i = 0; i < preparation->points->len; i++) {
    const KlPlacedPoint *point = preparation->points->pdata[i];
    if (point->row == NULL || point->id.kind != KL_POINT_ANALOG_INPUT)
      continue;
    const KlPassport *passport = &point->row->passport;
    Binding binding = { point->id, point->offset, passport->board, passport->input,
                        kl_profile_get_sensor(profile, passport->board, passport->input,
                                              passport->sensor) };
    if (binding.board != 0 && takes_pulses(binding.sensor))
      g_array_append_val(bindings, binding);
  }
  return bindings;
}

static void *prepare(const KlPreparation *preparation) {
  g_autoptr(GArray) bindings = list_bindings(preparation);
  bool has_prover = preparation->is_called(preparation, "TPU2");
  if (bindings->len == 0 && !has_prover)
    return NULL;
  Setup *setup = g_new0(Setup, 1);
  setup->bindings = g_steal_pointer(&bindings);
  if (has_prover)
    setup->runs = preparation->allocate(
        preparation, (KlMemory){ .key = "prover-runs", .size = KL_MAX_PROVERS * sizeof(Run) });
  return setup;
}

static void free_setup(gpointer setup) {
  g_array_unref(((Setup *)setup)->bindings);
  g_free(setup);
}

static bool ask_board(KlHost *host, KlBoardCommand command, int16_t board, int16_t input,
                      KlBoardReply *reply) {
  *reply = (KlBoardReply){ 0 };
  return host->command_board(
      host, &(KlBoardRequest){ .command = command, .board = board, .input = input }, reply);
}

static KlPassport *get_passport(const KlHost *host, const Binding *binding) {
  return (KlPassport *)(void *)(host->image + binding->offset);
}

static Run *get_runs(const KlService *service) {
  return (Run *)(void *)(service->host->image + ((const Setup *)service->setup)->runs);
}

static KlPassport *find_in_buffer(const KlHost *host, KlPointKind kind, int first, int index) {
  return kl_host_find_passport(host, (KlPointId){ kind, (uint32_t)(first + index) });
}

static void show_detectors(const KlHost *host, const Run *run, int passed) {
  for (int i = 0; i < KL_PROVER_DETECTORS; i++) {
    int index = run->is_reversed ? KL_PROVER_DETECTORS - 1 - i : i;
    KlPassport *flag = find_in_buffer(host, KL_POINT_DISCRETE_INPUT, run->first_flag, index);
    if (flag != NULL)
      flag->discrete = flag->raw_discrete = i < passed;
  }
}

static void show_results(const KlHost *host, const Run *run, const KlBoardReply *reply) {
  for (int i = 0; i < 2 * KL_PROVER_PAIRS; i++) {
    KlPassport *result = find_in_buffer(host, KL_POINT_MANUAL_INPUT, run->first_result, i);
    if (result != NULL)
      result->analog =
          (float)(i % 2 == 0 ? reply->pairs[i / 2].pulses : reply->pairs[i / 2].seconds);
  }
}

static void follow_run(KlHost *host, Run *run) {
  KlBoardReply reply;
  bool is_there = ask_board(host, KL_BOARD_READ_PROVER, run->board, run->input, &reply);
  show_detectors(host, run, reply.passed);
  if (reply.has_results)
    show_results(host, run, &reply);
  if (!is_there || reply.is_over)
    *run = (Run){ 0 };
}

static void before_programs(KlService *service) {
  const Setup *setup = service->setup;
  for (guint i = 0; i < setup->bindings->len; i++) {
    const Binding *binding = &g_array_index(setup->bindings, Binding, i);
    KlBoardReply reply;
    if (ask_board(service->host, KL_BOARD_READ_COUNTER, binding->board, binding->input, &reply))
      get_passport(service->host, binding)->raw =
          (float)(binding->sensor->kind == KL_SENSOR_COUNTER ? reply.count : reply.hertz);
  }
  for (int i = 0; setup->runs != 0 && i < KL_MAX_PROVERS; i++)
    if (get_runs(service)[i].board != 0)
      follow_run(service->host, &get_runs(service)[i]);
}

const KlServiceClass kl_boards_service = { .prepare = prepare,
                                           .free_setup = free_setup,
                                           .before_programs = before_programs };

typedef struct {
  int16_t board, input;
} Channel;

/* From two inputs in a row. */
static bool read_channel(const KlCall *call, int pin, int last_input, Channel *channel) {
  *channel = (Channel){ kl_in_i16(call, pin), kl_in_i16(call, pin + 1) };
  if (channel->board >= 1 && channel->board <= LAST_BOARD && channel->input >= 1 &&
      channel->input <= last_input)
    return true;
  kl_call_warn(call, _("%s: there is no input %d on board %d"), call->site->name, channel->input,
               channel->board);
  return false;
}

/* The next counting ВА on the channel, from `*index` on; NULL if there is none. */
static const Binding *next_counter(const KlHost *host, Channel channel, guint *index) {
  const KlService *service = kl_host_get_service(host, &kl_boards_service);
  const GArray *bindings = service != NULL ? ((const Setup *)service->setup)->bindings : NULL;
  while (bindings != NULL && *index < bindings->len) {
    const Binding *binding = &g_array_index(bindings, Binding, (*index)++);
    if (binding->board == channel.board && binding->input == channel.input &&
        binding->sensor->kind == KL_SENSOR_COUNTER)
      return binding;
  }
  return NULL;
}

/* Where nothing else drives the input, the signal that a user gave its ВА is the count. */
static double get_count(KlHost *host, Channel channel) {
  KlBoardReply reply;
  if (ask_board(host, KL_BOARD_READ_COUNTER, channel.board, channel.input, &reply))
    return reply.count;
  const Binding *binding = next_counter(host, channel, &(guint){ 0 });
  if (binding == NULL)
    return 0;
  return kl_sensor_read(binding->sensor, NULL, get_passport(host, binding)->raw, 0, NULL).value;
}

static void read_counter(KlCall *call) {
  Channel channel;
  kl_out_f32(call, 0,
             read_channel(call, 0, INT16_MAX, &channel) ? (float)get_count(call->host, channel)
                                                        : 0);
}

static void reset(KlHost *host, KlBoardCommand command, Channel channel) {
  KlBoardReply reply;
  ask_board(host, command, channel.board, channel.input, &reply);
  guint index = 0;
  for (const Binding *binding; (binding = next_counter(host, channel, &index)) != NULL;)
    kl_host_clear_count(host, binding->id);
}

static void reset_counter(KlCall *call) {
  Channel channel;
  if (read_channel(call, 0, LAST_COUNTER_PLACE, &channel))
    reset(call->host, KL_BOARD_RESET_COUNTER, channel);
}

static void reset_mezzanine(KlCall *call) {
  Channel channel;
  if (read_channel(call, 1, INT16_MAX, &channel))
    reset(call->host, KL_BOARD_RESET_MEZZANINE, channel);
}

enum { IN_DETECTORS = 2, IN_RESULTS = IN_DETECTORS + KL_PROVER_DETECTORS, IN_FLAGS, IN_REVERSED };

/* A program need not name all four variables. */
static void check_buffer(const KlCall *call, KlPointKind kind, int first) {
  for (int i = 0; i < KL_PROVER_DETECTORS && first >= 1; i++)
    if (find_in_buffer(call->host, kind, first, i) != NULL)
      return;
  kl_call_warn(call, _("%s: there is no variable %s%d"), call->site->name, kl_point_kind_name(kind),
               first);
}

/* NULL if the prover is busy, or too many are. */
static Run *find_free_run(const KlCall *call, const KlService *service, Channel channel) {
  Run *free_run = NULL;
  for (Run *run = get_runs(service); run < get_runs(service) + KL_MAX_PROVERS; run++) {
    if (run->board == channel.board && run->input == channel.input)
      return NULL;
    if (run->board == 0)
      free_run = run;
  }
  if (free_run == NULL)
    kl_call_warn(call, _("%s: at most %d provers can run at once"), call->site->name,
                 KL_MAX_PROVERS);
  return free_run;
}

static bool read_pairs(const KlCall *call, bool *uses_pair) {
  for (int i = 0; i < KL_PROVER_PAIRS; i++)
    uses_pair[i] =
        kl_in_i16(call, IN_DETECTORS + 2 * i) > 0 && kl_in_i16(call, IN_DETECTORS + 2 * i + 1) > 0;
  if (!uses_pair[0] && !uses_pair[1])
    kl_call_warn(call, _("%s: neither pair of detectors is connected"), call->site->name);
  return uses_pair[0] || uses_pair[1];
}

static void start_prover(KlCall *call) {
  const KlService *service = kl_host_get_service(call->host, &kl_boards_service);
  Channel channel;
  KlBoardRequest request = { .command = KL_BOARD_START_PROVER };
  if (service == NULL || !read_channel(call, 0, INT16_MAX, &channel) ||
      !read_pairs(call, request.uses_pair))
    return;
  Run *run = find_free_run(call, service, channel);
  if (run == NULL)
    return;
  request.board = channel.board;
  request.input = channel.input;
  if (!call->host->command_board(call->host, &request, &(KlBoardReply){ 0 })) {
    kl_call_warn(call, _("%s: there is no prover at input %d of board %d"), call->site->name,
                 channel.input, channel.board);
    return;
  }
  *run = (Run){ channel.board, channel.input, kl_in_i16(call, IN_RESULTS),
                kl_in_i16(call, IN_FLAGS), kl_in_i16(call, IN_REVERSED) != 0 };
  check_buffer(call, KL_POINT_MANUAL_INPUT, run->first_result);
  check_buffer(call, KL_POINT_DISCRETE_INPUT, run->first_flag);
  show_detectors(call->host, run, 0);
}

#define NUMBER_PIN(ru, en, help, example) KL_PIN(ru, en, KL_TYPE_I16, help, .initial = (example))
#define BOARD_PIN NUMBER_PIN("Плата", "Board", N_("The board's number"), 1)
#define INPUT_PIN NUMBER_PIN("Вход", "Input", N_("The input's number on the board"), 1)
#define BOARD_FUNCTION(ru, en, manual_section, function)                             \
  .name_ru = (ru), .name_en = (en), .section = (manual_section), .step = (function), \
  .group = N_("Counter boards"), .since = { .station = KL_PLATFORM_NEVER }

const KlFunction kl_lib_boards[] = {
  {
      BOARD_FUNCTION("СММ", "ResMM", "14.25", reset_mezzanine),
      .summary = N_("Resets a mezzanine card."),
      .help = N_("A counter starts again from 0, and works again if it had failed. A prover's run "
                 "is cut short. The vendor has this function only on the TREI-5B-02."),
      .inputs = KL_PINS(NUMBER_PIN("Канал", "Link", N_("The link to the board; not used"), 1),
                        BOARD_PIN, INPUT_PIN),
  },
  {
      BOARD_FUNCTION("ССч", "ResC", "14.26", reset_counter),
      .summary = N_("Sets a pulse counter to 0."),
      .help = N_("The input is from 1 to 16. A ВА on it shows the new count in the next cycle, and "
                 "its overflow mark stays as it was. The vendor has this function only on the "
                 "TREI-5B-02 and МФК controllers."),
      .inputs = KL_PINS(BOARD_PIN, INPUT_PIN),
  },
  {
      BOARD_FUNCTION("Счетчик", "Counter", "14.27", read_counter),
      .summary = N_("Reads a pulse counter straight from its board."),
      .help = N_("It needs no database variable, and sees a reset at once. After 16,777,215 the "
                 "count starts again from 0. The vendor has this function only on the TREI-5B-02 "
                 "and МФК controllers."),
      .inputs = KL_PINS(BOARD_PIN, INPUT_PIN),
      .outputs = KL_PINS(KL_PIN("Импульсы", "Pulses", KL_TYPE_F32, N_("The count"))),
  },
  {
      BOARD_FUNCTION("ТПУ2", "TPU2", "14.28", start_prover),
      .fidelity = KL_FIDELITY_RECONSTRUCTED,
      .summary = N_("Starts a pipe prover's run, to check a flow meter."),
      .help = N_("The call clears four ВД, and each detector that the ball passes sets the next. "
                 "After the last, four РВ get the results. The manual does not say which they "
                 "are: we give the meter's pulses and the seconds between the first pair of "
                 "detectors, then the same for the second. A pair with an input of 0 is left out, "
                 "and gives zeros. A call during a run does nothing. The vendor has this function "
                 "only on the TREI-5B-02."),
      .inputs = KL_PINS(
          NUMBER_PIN("МП", "Board", N_("The board's number"), 1),
          NUMBER_PIN("ММ", "Input", N_("The input of the prover's mezzanine card"), 1),
          NUMBER_PIN("ВХд1", "Start1", N_("The input of the first pair's start detector"), 2),
          NUMBER_PIN("ВХд3", "Finish1", N_("The input of the first pair's finish detector"), 4),
          NUMBER_PIN("ВХд2", "Start2", N_("The input of the second pair's start detector"), 3),
          NUMBER_PIN("ВХд4", "Finish2", N_("The input of the second pair's finish detector"), 5),
          NUMBER_PIN("иРВ", "Results", N_("The number of the first of four РВ"), 1),
          NUMBER_PIN("иВД", "Flags", N_("The number of the first of four ВД"), 1),
          NUMBER_PIN("НП", "Reversed", N_("0 fills the ВД from the first, 1 from the last"), 0)),
  },
  { 0 },
};
