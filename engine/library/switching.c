/* Switches, multiplexers and demultiplexers. */
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Channels count from 1, and 0 is none. */
enum { CHANNELS = 8 };

static inline void choose(KlCall *call, KlType type) {
  kl_pass_input(call, 1 + kl_in_bool(call, 0), 0, type);
}

static inline int select_channel(const KlCall *call, int count) {
  int selector = kl_in_i16(call, 0);
  if (G_LIKELY(selector >= 1 && selector <= count))
    return selector;
  kl_call_warn(call, _("%s: the selector %d is outside 1 to %d"), call->site->name, selector,
               count);
  return 0;
}

/* The manual's formula. Its division truncates, so selectors below 1 can match a group too. */
static inline int select_in_group(const KlCall *call) {
  int selector = kl_in_i16(call, 1);
  if (kl_in_i16(call, 0) != (selector - 1) / CHANNELS)
    return 0;
  int channel = ((selector - 1) & (CHANNELS - 1)) + 1;
  if (G_UNLIKELY(selector < 1))
    kl_call_warn(call, _("%s: the selector %d is below 1, yet picks signal %d"), call->site->name,
                 selector, channel);
  return channel;
}

static inline void gather(const KlCall *call, KlType type, int first_input, int channel) {
  if (channel > 0)
    kl_pass_input(call, first_input + channel - 1, 0, type);
  else
    kl_out_zero(call, 0, type);
}

static inline void scatter(const KlCall *call, KlType type, int input, int channel) {
  for (int output = 0; output < CHANNELS; output++)
    kl_out_zero(call, output, type);
  if (channel > 0)
    kl_pass_input(call, input, channel - 1, type);
}

static inline void multiplex(KlCall *call, KlType type) {
  gather(call, type, 1, select_channel(call, (int)call->site->input_count - 1));
}

static inline void demultiplex(KlCall *call, KlType type) {
  scatter(call, type, 1, select_channel(call, CHANNELS));
}

static void gather_bool_step(KlCall *call) { gather(call, KL_TYPE_BOOL, 2, select_in_group(call)); }
static void gather_i16_step(KlCall *call) { gather(call, KL_TYPE_I16, 2, select_in_group(call)); }
static void scatter_bool_step(KlCall *call) {
  scatter(call, KL_TYPE_BOOL, 2, select_in_group(call));
}

#define SWITCHED_TYPES(X, name) X(name, BOOL) X(name, I16) X(name, I32) KL_REAL_TYPES(X, name)

KL_DEFINE_VARIANTS(choose, SWITCHED_TYPES);
KL_DEFINE_VARIANTS(multiplex, SWITCHED_TYPES);
KL_DEFINE_VARIANTS(demultiplex, SWITCHED_TYPES);

/* Range n has its value at input 2n, and its end at the next. */
enum { IN_SIGNAL = 1, IN_HYSTERESIS = 11, RANGES = 5 };

typedef struct {
  int16_t range; /* 0 until the first input that is a number */
} RangeSwitch;

/* The lowest and highest range that a value may be in, given the dead band around each end. */
typedef struct {
  int lowest, highest;
  bool keeps_current; /* false if the current range is switched off */
} Candidates;

static inline Candidates find_ranges(const KlCall *call, int current, float hysteresis) {
  float value = kl_in_f32(call, IN_SIGNAL);
  Candidates found = { RANGES, RANGES, current == RANGES };
  float start = -INFINITY;
  for (int range = 1; range < RANGES; range++) {
    float end = kl_in_f32(call, 2 * range + 1);
    if (!(end > start))
      continue;
    start = end;
    found.keeps_current |= range == current;
    if (!(value > end + hysteresis))
      found.lowest = MIN(found.lowest, range);
    if (value < end - hysteresis)
      found.highest = MIN(found.highest, range);
  }
  return found;
}

static int pick_range(const KlCall *call, int current) {
  float hysteresis = kl_in_f32(call, IN_HYSTERESIS);
  Candidates found = find_ranges(call, current, hysteresis > 0 ? hysteresis : 0);
  return found.keeps_current ? CLAMP(current, found.lowest, found.highest)
                             : find_ranges(call, current, 0).lowest;
}

static void range_switch_step(KlCall *call) {
  RangeSwitch *self = call->state;
  int previous = self->range;
  if (G_UNLIKELY(isnan(kl_in_f32(call, IN_SIGNAL))))
    kl_call_warn(call, _("%s: an input is not a number"), call->site->name);
  else
    self->range = (int16_t)pick_range(call, previous);
  if (self->range > 0)
    kl_pass_input(call, 2 * self->range, 0, KL_TYPE_F32);
  else
    kl_out_f32(call, 0, 0);
  kl_out_bool(call, 1, previous != 0 && self->range != previous);
}

#define GROUP N_("Switching")
#define SINCE_7_0 \
  { .station = KL_PLATFORM_VERSION(2, 0), .controller = KL_PLATFORM_VERSION(7, 0) }

#define CHOSEN(type) KL_PINS(KL_PIN("Выход", "Output", type, N_("The chosen signal")))
#define SWITCH(type, first, second)                                                            \
  .group = GROUP,                                                                              \
  .help = N_("The output is an exact copy of the input that the key picks. Both inputs are "   \
             "evaluated in every call."),                                                      \
  .inputs = KL_PINS(                                                                           \
      KL_PIN("Ключ", "Key", KL_TYPE_BOOL, N_("Which input to pass on")),                       \
      KL_PIN("Если0", "If0", type, N_("The output while the key is 0"), .initial = (first)),   \
      KL_PIN("Если1", "If1", type, N_("The output while the key is 1"), .initial = (second))), \
  .outputs = CHOSEN(type)

#define SELECTOR \
  KL_PIN("Селектор", "Selector", KL_TYPE_I16, N_("The signal's number, from 1"), .initial = 1)
#define GROUP_NUMBER                     \
  KL_PIN("Группа", "Group", KL_TYPE_I16, \
         N_("0 answers selectors 1 to 8, 1 answers 9 to 16, and so on"))
#define INPUT(n, type, value) \
  KL_PIN("Вход" #n, "Input" #n, type, N_("A signal to choose from"), .initial = (value))
#define OUTPUT(n, type) KL_PIN("Выход" #n, "Output" #n, type, N_("The input if chosen, else 0"))
#define ROUTED(type) KL_PIN("Вход", "Input", type, N_("The signal to route"), .initial = 1)

#define LOGICAL_INPUT(n, type) INPUT(n, type, (n) % 2)
#define INTEGER_INPUT(n, type) INPUT(n, type, 10 * (n))
#define EIGHT(PIN, type)                                                              \
  PIN(1, type), PIN(2, type), PIN(3, type), PIN(4, type), PIN(5, type), PIN(6, type), \
      PIN(7, type), PIN(8, type)

#define GROUPED                                                                                 \
  .group = GROUP, .since = SINCE_7_0,                                                           \
  .help =                                                                                       \
      N_("Several of these can share one selector, each with its own group. If the group is "   \
         "(selector - 1) / 8, the signal is number ((selector - 1) & 7) + 1; otherwise the "    \
         "result is all zeros. The division drops its fraction, so in group 0 a selector of 0 " \
         "picks signal 8. A selector below 1 that picks a signal is logged.")

#define RANGE_VALUE(n)                                                           \
  KL_PIN("Значение" #n, "Value" #n, KL_TYPE_F32, N_("The output in this range"), \
         .initial = 100 * (n))
#define RANGE(n)  \
  RANGE_VALUE(n), \
      KL_PIN("Конец" #n, "End" #n, KL_TYPE_F32, N_("Where this range ends"), .initial = 20 * (n))

const KlFunction kl_lib_switching[] = {
  {
      .name_ru = "Выбор",
      .name_en = "Select",
      .section = "15.14–15.18",
      .summary = N_("Switches between two signals."),
      SWITCH(KL_TYPE_GENERIC, 0, 1),
      .variants = choose_variants,
  },
  {
      .name_ru = "КВ",
      .section = "15.21, 22.28",
      .summary = N_("Switches between two reals."),
      SWITCH(KL_TYPE_F32, 1.5, 2.5),
      .step = choose_F32,
  },
  {
      .name_ru = "КЛ",
      .section = "15.22, 22.29",
      .summary = N_("Switches between two logical values."),
      SWITCH(KL_TYPE_BOOL, 0, 1),
      .step = choose_BOOL,
  },
  {
      .name_ru = "КЦ",
      .section = "15.23, 22.30",
      .summary = N_("Switches between two integers."),
      SWITCH(KL_TYPE_I16, 10, 20),
      .step = choose_I16,
  },
  {
      .name_ru = "Мул",
      .name_en = "MUX",
      .group = GROUP,
      .section = "15.4–15.8",
      .summary = N_("Picks one of two or more signals by its number: a multiplexer."),
      .help = N_("A selector of 1 picks the first signal. One below 1, or past the last signal, "
                 "gives 0 and is logged."),
      .inputs = KL_PINS(SELECTOR, INPUT(1, KL_TYPE_GENERIC, 1),
                        KL_PIN("Вход2", "Input2", KL_TYPE_GENERIC, N_("Another; more may follow"),
                               .flags = KL_PIN_REPEATS, .initial = 2)),
      .outputs = CHOSEN(KL_TYPE_GENERIC),
      .variants = multiplex_variants,
  },
  {
      .name_ru = "ДМул8",
      .name_en = "DMUX8",
      .aliases = KL_ALIASES("DMUX"),
      .group = GROUP,
      .section = "15.9–15.13",
      .summary = N_("Routes a signal to one of eight outputs: a demultiplexer."),
      .help = N_("The other outputs are 0. A selector outside 1 to 8 makes them all 0, and is "
                 "logged."),
      .inputs = KL_PINS(SELECTOR, ROUTED(KL_TYPE_GENERIC)),
      .outputs = KL_PINS(EIGHT(OUTPUT, KL_TYPE_GENERIC)),
      .variants = demultiplex_variants,
  },
  {
      .name_en = "MUL_D8",
      .section = "15.2, 22.4",
      .summary = N_("Picks one of a group of eight logical values: a multiplexer."),
      GROUPED,
      .inputs = KL_PINS(GROUP_NUMBER, SELECTOR, EIGHT(LOGICAL_INPUT, KL_TYPE_BOOL)),
      .outputs = CHOSEN(KL_TYPE_BOOL),
      .step = gather_bool_step,
  },
  {
      .name_en = "MUL_A8",
      .section = "15.3, 22.5",
      .summary = N_("Picks one of a group of eight integers: a multiplexer."),
      GROUPED,
      .inputs = KL_PINS(GROUP_NUMBER, SELECTOR, EIGHT(INTEGER_INPUT, KL_TYPE_I16)),
      .outputs = CHOSEN(KL_TYPE_I16),
      .step = gather_i16_step,
  },
  {
      .name_en = "DMUL_D8",
      .section = "15.1, 22.2",
      .summary = N_("Routes a logical value to one of a group of eight outputs: a demultiplexer."),
      GROUPED,
      .inputs = KL_PINS(GROUP_NUMBER, SELECTOR, ROUTED(KL_TYPE_BOOL)),
      .outputs = KL_PINS(EIGHT(OUTPUT, KL_TYPE_BOOL)),
      .step = scatter_bool_step,
  },
  {
      .name_ru = "КД",
      .name_en = "CD",
      .group = GROUP,
      .section = "15.20",
      .summary = N_("Gives one of five values, by the range that a signal is in."),
      .help = N_("The range changes when the signal passes an end by more than the hysteresis. To "
                 "switch a range off, put its end below an earlier one; the fifth range lies above "
                 "all the ends. The first call ignores the hysteresis, takes the lower range at an "
                 "end, and gives no pulse. A negative hysteresis counts as 0. A signal that is not "
                 "a number is logged and keeps the range; until there is one, the output is 0."),
      .since = SINCE_7_0,
      .inputs =
          KL_PINS(KL_INSTANCE_PIN,
                  KL_PIN("Вход", "Input", KL_TYPE_F32, N_("The value to watch"), .initial = 30),
                  RANGE(1), RANGE(2), RANGE(3), RANGE(4), RANGE_VALUE(5),
                  KL_PIN("Гистерезис", "Hysteresis", KL_TYPE_F32,
                         N_("Half the width of the dead band around each end"), .initial = 2)),
      .outputs = KL_PINS(
          KL_PIN("Выход", "Output", KL_TYPE_F32, N_("The value for the present range")),
          KL_PIN("Смена", "Changed", KL_TYPE_BOOL, N_("1 in the call in which the range changes"))),
      .fields = KL_FIELDS(KL_FIELD(RangeSwitch, range, "Диапазон", "Range", KL_TYPE_I16)),
      .state_size = sizeof(RangeSwitch),
      .bounds = KL_BOUNDS(KL_RANGE(RangeSwitch, range, 0, RANGES)),
      .step = range_switch_step,
  },
  { 0 },
};
