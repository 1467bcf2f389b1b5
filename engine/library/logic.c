/* Gates, triggers and edges. */
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>

enum { IN_SET = 1, IN_RESET };
enum { IN_SIGNAL = 1 };

typedef struct {
  bool is_high;
} Bit;

static inline void store(KlCall *call, bool is_high) {
  ((Bit *)call->state)->is_high = is_high;
  kl_out_bool(call, 0, is_high);
}

static void reset_trigger_step(KlCall *call) {
  const Bit *self = call->state;
  store(call, !kl_in_bool(call, IN_RESET) && (kl_in_bool(call, IN_SET) || self->is_high));
}

static void set_trigger_step(KlCall *call) {
  const Bit *self = call->state;
  store(call, kl_in_bool(call, IN_SET) || (!kl_in_bool(call, IN_RESET) && self->is_high));
}

static inline void detect_change_to(KlCall *call, bool level) {
  Bit *self = call->state;
  bool input = kl_in_bool(call, IN_SIGNAL);
  kl_out_bool(call, 0, input == level && self->is_high != level);
  self->is_high = input;
}

static void rise_step(KlCall *call) { detect_change_to(call, true); }
static void fall_step(KlCall *call) { detect_change_to(call, false); }

enum { IN_CONFIRMATIONS = 2 };

typedef struct {
  int32_t count; /* wider than the setting, which it must be able to pass */
  bool input, output;
} Debounce;

static void debounce_step(KlCall *call) {
  Debounce *self = call->state;
  bool input = kl_in_bool(call, IN_SIGNAL);
  if (input != self->input)
    self->count = 0;
  self->input = input;
  if (self->count <= INT16_MAX)
    self->count++;
  if (self->count > kl_in_i16(call, IN_CONFIRMATIONS))
    self->output = input;
  kl_out_bool(call, 0, self->output);
}

#define GROUP N_("Logic")
#define GATE_TYPES(X, name) X(name, BOOL) KL_INTEGER_TYPES(X, name)

static const KlPin gate_inputs[] = {
  KL_PIN("Вход1", "Input1", KL_TYPE_GENERIC, N_("A logical value or a word"), .initial = 1),
  KL_PIN("Вход2", "Input2", KL_TYPE_GENERIC, N_("Another; more may follow"),
         .flags = KL_PIN_REPEATS),
  { 0 },
};

#define RESULT(type) KL_PINS(KL_PIN("Выход", "Output", type, N_("The result")))

#define GATE(op)                                                                \
  .group = GROUP, .fidelity = KL_FIDELITY_RECONSTRUCTED, .inputs = gate_inputs, \
  .outputs = RESULT(KL_TYPE_GENERIC), .inlined = KL_OPERATOR_##op,              \
  .variants = KL_INLINED_VARIANTS(GATE_TYPES)

#define INPUT(n, value) \
  KL_PIN("Вход" #n, "Input" #n, KL_TYPE_BOOL, N_("A logical value"), .initial = (value))
#define INPUTS_2(value) INPUT(1, value), INPUT(2, value)
#define INPUTS_3(value) INPUTS_2(value), INPUT(3, value)
#define INPUTS_4(value) INPUTS_3(value), INPUT(4, value)
#define INPUTS_5(value) INPUTS_4(value), INPUT(5, value)
#define INPUTS_6(value) INPUTS_5(value), INPUT(6, value)

/* Each starts with its inputs set so that any one of them switches the output. */
#define FIXED_AND(count, number, text)                                                           \
  {                                                                                              \
    .name_ru = "и" #count, .group = GROUP, .section = (number), .summary = (text),               \
    .help = N_("The output is 1 if every input is 1. Newer platforms also have И, which takes " \
               "any number of inputs."),                                                         \
    .inputs = KL_PINS(INPUTS_##count(1)), .outputs = RESULT(KL_TYPE_BOOL),                       \
    .inlined = KL_OPERATOR_AND,                                                                  \
  }
#define FIXED_OR(count, number, text)                                                              \
  {                                                                                                \
    .name_ru = "или" #count, .group = GROUP, .section = (number), .summary = (text),               \
    .help = N_("The output is 1 if any input is 1. Newer platforms also have ИЛИ, which takes " \
               "any number of inputs."),                                                           \
    .inputs = KL_PINS(INPUTS_##count(0)), .outputs = RESULT(KL_TYPE_BOOL),                         \
    .inlined = KL_OPERATOR_OR,                                                                     \
  }

#define TRIGGER                                                                            \
  .group = GROUP, .fidelity = KL_FIDELITY_RECONSTRUCTED,                                   \
  .inputs = KL_PINS(KL_INSTANCE_PIN,                                                       \
                    KL_PIN("Установка", "Set", KL_TYPE_BOOL, N_("1 turns the output on")), \
                    KL_PIN("Сброс", "Reset", KL_TYPE_BOOL, N_("1 turns the output off"))), \
  .outputs = KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_BOOL, N_("The stored state"))),     \
  .fields = KL_FIELDS(KL_FIELD(Bit, is_high, "Состояние", "State", KL_TYPE_BOOL)),         \
  .state_size = sizeof(Bit), .bounds = KL_BOUNDS(KL_FLAG(Bit, is_high))

#define EDGE                                                                           \
  .group = GROUP, .fidelity = KL_FIDELITY_RECONSTRUCTED,                               \
  .inputs = KL_PINS(KL_INSTANCE_PIN, KL_PIN("Вход", "Input", KL_TYPE_BOOL,             \
                                            N_("The signal to watch"), .initial = 1)), \
  .outputs = KL_PINS(KL_PIN("Импульс", "Pulse", KL_TYPE_BOOL, N_("1 for one call"))),  \
  .fields = KL_FIELDS(KL_FIELD(Bit, is_high, "Было", "Previous", KL_TYPE_BOOL)),       \
  .state_size = sizeof(Bit), .bounds = KL_BOUNDS(KL_FLAG(Bit, is_high))

const KlFunction kl_lib_logic[] = {
  {
      .name_ru = "И",
      .name_en = "And",
      .summary = N_("Gives the AND of two or more inputs."),
      .help = N_("The output is 1 if every input is 1. It is assumed to be the operator “&”: "
                 "every input is evaluated, and integers are combined bit by bit."),
      GATE(AND),
  },
  {
      .name_ru = "ИЛИ",
      .name_en = "Or",
      .summary = N_("Gives the OR of two or more inputs."),
      .help = N_("The output is 1 if any input is 1. It is assumed to be the operator “|”: every "
                 "input is evaluated, and integers are combined bit by bit."),
      GATE(OR),
  },
  {
      .name_ru = "ИсклИЛИ",
      .name_en = "Xor",
      .summary = N_("Gives the exclusive OR of two or more inputs."),
      .help = N_("The output is 1 if an odd number of inputs are 1; integers are combined bit by "
                 "bit. The names, and the rule for more than two inputs, are assumed."),
      GATE(XOR),
  },
  {
      .name_ru = "Не",
      .name_en = "Not",
      .group = GROUP,
      .summary = N_("Negates a logical value."),
      .help = N_("0 gives 1, and 1 gives 0. It is assumed to take logical values only, like the "
                 "operator “!”; Инв inverts the bits of an integer."),
      .fidelity = KL_FIDELITY_RECONSTRUCTED,
      .inputs = KL_PINS(KL_PIN("Вход", "Input", KL_TYPE_BOOL, N_("A logical value"))),
      .outputs = RESULT(KL_TYPE_BOOL),
      .inlined = KL_OPERATOR_NOT,
  },
  FIXED_AND(2, "22.15", N_("Gives the AND of two logical values.")),
  FIXED_AND(3, "22.16", N_("Gives the AND of three logical values.")),
  FIXED_AND(4, "22.17", N_("Gives the AND of four logical values.")),
  FIXED_AND(5, "22.18", N_("Gives the AND of five logical values.")),
  FIXED_AND(6, "22.19", N_("Gives the AND of six logical values.")),
  FIXED_OR(2, "22.21", N_("Gives the OR of two logical values.")),
  FIXED_OR(3, "22.22", N_("Gives the OR of three logical values.")),
  FIXED_OR(4, "22.23", N_("Gives the OR of four logical values.")),
  FIXED_OR(5, "22.24", N_("Gives the OR of five logical values.")),
  FIXED_OR(6, "22.25", N_("Gives the OR of six logical values.")),
  {
      .name_ru = "ТригСброс",
      .name_en = "RS",
      .summary = N_("Latches a signal; reset wins."),
      .help = N_("The output starts at 0 and keeps its state while both inputs are 0. With both "
                 "at 1 it is 0. The names and pins are assumed, after RS of IEC 61131-3."),
      TRIGGER,
      .step = reset_trigger_step,
  },
  {
      .name_ru = "ТригУст",
      .name_en = "SR",
      .summary = N_("Latches a signal; set wins."),
      .help = N_("The output starts at 0 and keeps its state while both inputs are 0. With both "
                 "at 1 it is 1. The names and pins are assumed, after SR of IEC 61131-3."),
      TRIGGER,
      .step = set_trigger_step,
  },
  {
      .name_ru = "Фронт",
      .name_en = "R_Trig",
      .summary = N_("Detects a rising edge."),
      .help = N_("The output is 1 in the call in which the input goes from 0 to 1. The names and "
                 "pins are assumed, and so is an input of 0 before the first call: one that "
                 "starts at 1 gives a pulse."),
      EDGE,
      .step = rise_step,
  },
  {
      .name_ru = "Спад",
      .name_en = "F_Trig",
      .summary = N_("Detects a falling edge."),
      .help = N_("The output is 1 in the call in which the input goes from 1 to 0. The names and "
                 "pins are assumed, and so is an input of 0 before the first call, which "
                 "therefore never gives a pulse."),
      EDGE,
      .step = fall_step,
  },
  {
      .name_ru = "Филд",
      .name_en = "FilD",
      .group = GROUP,
      .section = "14.29",
      .summary = N_("Debounces a logical signal."),
      .help = N_("The output starts at 0, and takes a value once the input has shown it in one "
                 "call and confirmed it in the given number of further calls. Any change of the "
                 "input starts the count again. With 0 confirmations or fewer, the output is the "
                 "input."),
      .since = { .station = KL_PLATFORM_NEVER },
      .inputs =
          KL_PINS(KL_INSTANCE_PIN,
                  KL_PIN("Вход", "Input", KL_TYPE_BOOL, N_("The signal to filter"), .initial = 1),
                  KL_PIN("Подтверждения", "Confirmations", KL_TYPE_I16,
                         N_("How many further calls must see the same value"), .initial = 3)),
      .outputs = KL_PINS(KL_PIN("Выход", "Output", KL_TYPE_BOOL, N_("The confirmed value"))),
      .fields = KL_FIELDS(KL_FIELD(Debounce, count, "Счёт", "Count", KL_TYPE_I32),
                          KL_FIELD(Debounce, input, "Было", "Previous", KL_TYPE_BOOL),
                          KL_FIELD(Debounce, output, "Состояние", "State", KL_TYPE_BOOL)),
      .state_size = sizeof(Debounce),
      .bounds = KL_BOUNDS(KL_FLAGS(Debounce, input, output)),
      .step = debounce_step,
  },
  { 0 },
};
