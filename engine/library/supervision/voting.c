/* ОбрД: one value from two or three sensors. The manual has it log nothing: Y15 tells of errors. */
#include "engine/library/families.h"
#include "engine/library/timing.h"

enum { MAX_SENSORS = 3 };

/* The readings, the flags and the buttons each take a pin for every sensor. */
enum { IN_SETTINGS, IN_READINGS, IN_BAD = 4, IN_BUTTONS = 7, IN_CHOICE = 11, IN_LIMIT };
enum {
  OUT_FAILED,
  OUT_MISMATCH,
  OUT_STRAYS,
  OUT_LOCKED = 5,
  OUT_BUTTONS = 8,
  OUT_CHOICE = 12,
  OUT_VALUE,
  OUT_MESSAGE,
};

typedef enum {
  MISMATCH_HIDES_STRAYS,
  BAD_CHOICE_GIVES_AUTO,
  DISCRETE_BUTTONS,
  MAY_CHOOSE_BAD,
  THREE_SENSORS,
  USES_MEAN,
  FIRST_OF_TWO,
  MARKS_FAILURE,
  MEAN_OF_TWO,
  SETTING_COUNT,
} Setting;

/* A choice is one button's bit, or none. Sensor i has bit i. */
enum { CHOICE_NONE = 0, CHOICE_AUTO = 1 << MAX_SENSORS, BUTTON_COUNT = MAX_SENSORS + 1 };
enum { MESSAGE_NONE, MESSAGE_BAD_SETTING, MESSAGE_NEGATIVE_LIMIT };

/* Outside any scale, yet far from overflow in the program's own arithmetic. */
#define FAILURE_MARK (-1e30)

/* With buttons on an analogue variable, a new choice overwrites the old, so the call remembers it.
 * That is of no use to a call that serves several sets of sensors, as one in a function may. */
typedef struct {
  KlCallClock clock;
  int8_t choice;
  bool is_shared;
} Voter;

typedef struct {
  unsigned settings;
  double limit;
  int count;
  double readings[MAX_SENSORS];
  unsigned bad, locked; /* a bit for each sensor */
} Sensors;

typedef struct {
  double value;
  bool has_failed, has_mismatch;
  unsigned strays; /* a bit for each sensor */
} Verdict;

static bool has(const Sensors *sensors, Setting setting) {
  return sensors->settings >> setting & 1;
}

static Sensors read_sensors(const KlCall *call) {
  Sensors sensors = { .settings = (uint16_t)kl_in_i16(call, IN_SETTINGS),
                      .limit = fmaxf(kl_in_f32(call, IN_LIMIT), 0) };
  sensors.count = has(&sensors, THREE_SENSORS) ? 3 : 2;
  for (int i = 0; i < MAX_SENSORS; i++) {
    sensors.readings[i] = kl_in_f32(call, IN_READINGS + i);
    bool is_absent = i >= sensors.count;
    bool is_bad = is_absent || kl_in_bool(call, IN_BAD + i) || !isfinite(sensors.readings[i]);
    sensors.bad |= (unsigned)is_bad << i;
    sensors.locked |= (unsigned)(is_absent || (is_bad && !has(&sensors, MAY_CHOOSE_BAD))) << i;
  }
  return sensors;
}

static bool is_choice(float code) {
  return code == 0 || code == 1 || code == 2 || code == 4 || code == CHOICE_AUTO;
}

/* The buttons hold the old choice as well as the new. Of several new ones, automatic mode wins,
 * and then the lowest sensor. */
static unsigned choose_by_buttons(const KlCall *call, const Sensors *sensors, unsigned before) {
  unsigned pressed = 0;
  for (int i = 0; i < BUTTON_COUNT; i++)
    pressed |= (unsigned)kl_in_bool(call, IN_BUTTONS + i) << i;
  pressed &= ~before & ~sensors->locked;
  if (pressed == 0)
    return before;
  return pressed & CHOICE_AUTO ? CHOICE_AUTO : pressed & -pressed;
}

static unsigned choose(Voter *self, const KlCall *call, const Sensors *sensors) {
  bool has_started = self->clock.has_started;
  if (kl_call_clock_tick(&self->clock, call) == 0 && has_started)
    self->is_shared = true;
  unsigned remembered = has_started && !self->is_shared ? (unsigned)self->choice : CHOICE_AUTO;
  float code = kl_in_f32(call, IN_CHOICE);
  unsigned choice = is_choice(code) ? (unsigned)code : remembered;
  if (has(sensors, DISCRETE_BUTTONS))
    choice = choose_by_buttons(call, sensors, choice);
  else if (choice & sensors->locked && !self->is_shared)
    choice = remembered;

  bool is_absent = choice >> sensors->count != 0;
  if (is_absent || (choice & sensors->bad && has(sensors, BAD_CHOICE_GIVES_AUTO)))
    choice = CHOICE_AUTO;
  self->choice = (int8_t)choice;
  return choice;
}

static double mark_or(const Sensors *sensors, double value) {
  return has(sensors, MARKS_FAILURE) ? FAILURE_MARK : value;
}

/* Of the finite readings that are not left out. */
static double find_mean(const Sensors *sensors, unsigned left_out) {
  double sum = 0;
  int count = 0;
  for (int i = 0; i < sensors->count; i++) {
    if (!(left_out >> i & 1) && isfinite(sensors->readings[i])) {
      sum += sensors->readings[i];
      count++;
    }
  }
  return count > 0 ? sum / count : FAILURE_MARK;
}

static Verdict vote_of_three(const Sensors *sensors) {
  const double *x = sensors->readings;
  double median = fmax(fmin(x[0], x[1]), fmin(fmax(x[0], x[1]), x[2]));
  Verdict verdict = { .value = median };
  for (int i = 0; i < MAX_SENSORS; i++)
    verdict.strays |= (unsigned)(fabs(x[i] - median) > sensors->limit) << i;
  verdict.has_mismatch = __builtin_popcount(verdict.strays) > 1;
  if (verdict.has_mismatch) {
    verdict.value = mark_or(sensors, median);
    if (has(sensors, MISMATCH_HIDES_STRAYS))
      verdict.strays = 0;
  } else if (verdict.strays != 0 || has(sensors, USES_MEAN)) {
    verdict.value = find_mean(sensors, verdict.strays);
  }
  return verdict;
}

static Verdict vote_of_two(const Sensors *sensors) {
  double first = sensors->readings[sensors->bad & 1 ? 1 : 0];
  double second = sensors->readings[sensors->bad & 4 ? 1 : 2];
  Verdict verdict = { .value = (first + second) / 2,
                      .has_mismatch = fabs(first - second) > sensors->limit };
  if (!has(sensors, THREE_SENSORS)) {
    if (verdict.has_mismatch)
      verdict.value = mark_or(sensors, verdict.value);
  } else if (!has(sensors, USES_MEAN) && !has(sensors, MEAN_OF_TWO)) {
    verdict.value = has(sensors, FIRST_OF_TWO) ? first : second;
  }
  return verdict;
}

static Verdict vote(const Sensors *sensors) {
  int good_count = MAX_SENSORS - __builtin_popcount(sensors->bad);
  if (good_count == 3)
    return vote_of_three(sensors);
  if (good_count == 2)
    return vote_of_two(sensors);
  double mean = find_mean(sensors, good_count == 1 ? sensors->bad : 0);
  return (Verdict){ .value = mark_or(sensors, mean), .has_failed = true };
}

static Verdict take_chosen(const Sensors *sensors, unsigned choice) {
  return (Verdict){ .value = find_mean(sensors, ~choice),
                    .has_failed = (choice & sensors->bad) != 0 };
}

static int16_t find_message(const KlCall *call, const Sensors *sensors) {
  if (sensors->settings >> SETTING_COUNT != 0 || !is_choice(kl_in_f32(call, IN_CHOICE)))
    return MESSAGE_BAD_SETTING;
  return kl_in_f32(call, IN_LIMIT) >= 0 ? MESSAGE_NONE : MESSAGE_NEGATIVE_LIMIT;
}

static void put_bits(const KlCall *call, int first_pin, int count, unsigned bits) {
  for (int i = 0; i < count; i++)
    kl_out_bool(call, first_pin + i, bits >> i & 1);
}

static void voting_step(KlCall *call) {
  Sensors sensors = read_sensors(call);
  unsigned choice = choose(call->state, call, &sensors);
  bool is_manual = choice != CHOICE_NONE && choice != CHOICE_AUTO;
  Verdict verdict = is_manual ? take_chosen(&sensors, choice) : vote(&sensors);
  kl_out_bool(call, OUT_FAILED, verdict.has_failed);
  kl_out_bool(call, OUT_MISMATCH, verdict.has_mismatch);
  put_bits(call, OUT_STRAYS, MAX_SENSORS, verdict.strays);
  put_bits(call, OUT_LOCKED, MAX_SENSORS, sensors.locked);
  put_bits(call, OUT_BUTTONS, BUTTON_COUNT, choice);
  kl_out_f32(call, OUT_CHOICE, (float)choice);
  kl_out_f32(call, OUT_VALUE, (float)verdict.value);
  kl_out_i16(call, OUT_MESSAGE, find_message(call, &sensors));
}

static const KlBit settings[] = {
  KL_BIT(MISMATCH_HIDES_STRAYS, N_("A general mismatch clears the sensors’ own")),
  KL_BIT(BAD_CHOICE_GIVES_AUTO, N_("Go to automatic mode if the chosen sensor is bad")),
  KL_BIT(DISCRETE_BUTTONS, N_("The buttons are discrete variables, not a code")),
  KL_BIT(MAY_CHOOSE_BAD, N_("A bad sensor may be chosen")),
  KL_BIT(THREE_SENSORS, N_("Three sensors, not two")),
  KL_BIT(USES_MEAN, N_("The mean, not the median")),
  KL_BIT(FIRST_OF_TWO, N_("Of two good sensors the first, not the second")),
  KL_BIT(MARKS_FAILURE, N_("A failed result is put outside the scale")),
  KL_BIT(MEAN_OF_TWO, N_("Of two good sensors the mean")),
  { 0 },
};

static const KlBit choices[] = {
  KL_CODE(CHOICE_NONE, N_("Nothing chosen")),
  KL_CODE(1, N_("Sensor 1")),
  KL_CODE(2, N_("Sensor 2")),
  KL_CODE(4, N_("Sensor 3")),
  KL_CODE(CHOICE_AUTO, N_("Automatic mode")),
  { 0 },
};

static const KlBit messages[] = {
  KL_CODE(MESSAGE_NONE, N_("No error")),
  KL_CODE(MESSAGE_BAD_SETTING, N_("A setting is wrong")),
  KL_CODE(MESSAGE_NEGATIVE_LIMIT, N_("The mismatch limit is negative")),
  { 0 },
};

#define READING_PIN(n, value) \
  KL_PIN("Датчик" #n, "Sensor" #n, KL_TYPE_F32, N_("The sensor’s reading"), .initial = (value))
#define BUTTON_PIN(n)                                                                             \
  KL_PIN("Кнопка" #n, "Button" #n, KL_TYPE_BOOL, N_("With discrete buttons, chooses the sensor"), \
         .fed_by = OUT_BUTTONS + (n))
#define FLAG_PINS(ru, en, text)                                                           \
  KL_PIN(ru "1", en "1", KL_TYPE_BOOL, text), KL_PIN(ru "2", en "2", KL_TYPE_BOOL, text), \
      KL_PIN(ru "3", en "3", KL_TYPE_BOOL, text)

const KlFunction kl_lib_voting[] = {
  {
      .name_ru = "ОбрД",
      .name_en = "ProcD",
      .group = N_("Equipment"),
      .section = "14.24",
      .summary = N_("Makes one value from two or three sensors, and tells when they disagree."),
      .help = N_(
          "X12 and Y13 must be one variable, and with discrete buttons so must X8 to X11 and Y9 to "
          "Y12. In automatic mode, three good sensors give their median or mean. One that is "
          "further than the limit from the median strays, and the other two are averaged; two "
          "that stray are a mismatch, and give the median. Two good sensors give their mean or, "
          "in a set of three, what bits 5, 6 and 8 say; further apart than the limit, they are a "
          "mismatch. With fewer, the result has failed: it is the one good reading, or the mean of "
          "all. With bit 7, a failure, or a mismatch with no bad sensor, gives -1e30, which stands "
          "for the manual’s value outside the scale. In manual mode the result is the chosen "
          "reading, which has failed if it is bad, and nothing is compared.\n\n"
          "The rest is assumed. With nothing chosen the result is automatic. Choosing a locked "
          "sensor leaves the old choice, unless the choice is a code and the call runs several "
          "times in a cycle. Of buttons pressed together, automatic mode wins, then the lowest "
          "sensor. A reading that is not finite is bad and never used; with no other, the result "
          "is -1e30. The block logs nothing: an undefined bit or code is ignored and gives message "
          "1, and a limit that is negative or not a number counts as 0 and gives message 2."),
      .since = { .station = KL_PLATFORM_NEVER },
      .inputs = KL_PINS(
          KL_PIN("Настройки", "Settings", KL_TYPE_I16, N_("The settings word"),
                 .initial = 1 << DISCRETE_BUTTONS | 1 << THREE_SENSORS | 1 << USES_MEAN,
                 .bits = settings),
          READING_PIN(1, 50), READING_PIN(2, 51), READING_PIN(3, 53),
          FLAG_PINS("Недост", "Bad", N_("The sensor’s reading is bad")), BUTTON_PIN(1),
          BUTTON_PIN(2), BUTTON_PIN(3),
          KL_PIN("Кнопка_авто", "AutoButton", KL_TYPE_BOOL,
                 N_("With discrete buttons, chooses automatic mode"),
                 .fed_by = OUT_BUTTONS + BUTTON_COUNT),
          KL_PIN("Код", "Code", KL_TYPE_F32, N_("The choice; with discrete buttons, the last one"),
                 .initial = CHOICE_AUTO, .fed_by = OUT_CHOICE + 1, .bits = choices),
          KL_PIN("Уставка", "Limit", KL_TYPE_F32, N_("The most by which readings may differ"),
                 .initial = 5)),
      .outputs = KL_PINS(
          KL_PIN("Ошибка", "Failed", KL_TYPE_BOOL,
                 N_("Fewer than two sensors are good, or the chosen one is bad")),
          KL_PIN("Рассогл", "Mismatch", KL_TYPE_BOOL, N_("The good sensors do not agree")),
          FLAG_PINS("Рассогл", "Strays", N_("Of three good sensors, this one is off the median")),
          FLAG_PINS("Блок", "Locked", N_("The sensor cannot be chosen")),
          FLAG_PINS("Выбран", "Chosen", N_("The sensor is chosen")),
          KL_PIN("Автомат", "Auto", KL_TYPE_BOOL, N_("Automatic mode is chosen")),
          KL_PIN("Выбор", "Choice", KL_TYPE_F32, N_("The choice, as a code"), .bits = choices),
          KL_PIN("Значение", "Value", KL_TYPE_F32, N_("The result")),
          KL_PIN("Сообщение", "Message", KL_TYPE_I16, N_("What is wrong with the inputs"),
                 .bits = messages)),
      .fields = KL_FIELDS(
          KL_FIELD(Voter, choice, "Прошлый_выбор", "LastChoice", KL_TYPE_I8, .bits = choices)),
      .state_size = sizeof(Voter),
      .bounds = KL_BOUNDS(KL_CLOCK_BOUNDS(Voter), KL_FLAG(Voter, is_shared)),
      .step = voting_step,
  },
  { 0 },
};
