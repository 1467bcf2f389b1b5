/* ВНО1: how long a piece of equipment has run. */
#include "engine/archive/periods.h"
#include "engine/library/families.h"
#include "engine/library/timing.h"

enum {
  IN_ON = 1,
  IN_OFF,
  IN_RESET,
  IN_CALCULATE,
  IN_HOURS,
  IN_CHANGE_DATE,
  IN_CHANGE_TIME,
  IN_RESET_DATE,
  IN_RESET_TIME,
  IN_STATE,
  IN_PERIOD,
  IN_RESET_MODE,
  IN_SIGNAL_MODE,
  IN_TIMER_MODE,
};
enum {
  OUT_HOURS,
  OUT_CHANGE_DATE,
  OUT_CHANGE_TIME,
  OUT_RESET_DATE,
  OUT_RESET_TIME,
  OUT_STATE,
  OUT_RESET,
  OUT_CALCULATE,
};

enum { RESET_BY_HAND, RESET_WEEKLY, RESET_MONTHLY, RESET_YEARLY };
enum { ONE_SIGNAL, TWO_SIGNALS };
enum { TIMER_INTERNAL, TIMER_EXTERNAL };

/* After midnight, so that a report on the period can be printed first. */
#define RESET_DELAY_US (2 * G_TIME_SPAN_MINUTE)

/* The count is kept as two parts, so that no rounding error builds up in it. */
typedef struct {
  int64_t counted_us;
  float initial_hours;
  KlStamp changed, reset;
  bool is_on;
} Record;

/* The record is kept up in every call; the outputs show it as it was at the last calculation. */
typedef struct {
  KlCallClock clock;
  int64_t since_calculation_us;
  Record record, shown;
} RunningHours;

static int read_mode(const KlCall *call, int pin, int highest) {
  int mode = kl_in_i16(call, pin);
  if (mode >= 0 && mode <= highest)
    return mode;
  kl_call_warn(call, _("%s: “%s” is %d, not 0 to %d; it counts as 0"), call->site->name,
               kl_pin_get_name(&call->site->function->inputs[pin]), mode, highest);
  return 0;
}

static float read_saved(const KlCall *call, int pin) {
  return (float)kl_in_finite(call, pin, KL_TYPE_F32, 0);
}

static void restore(Record *record, const KlCall *call) {
  record->initial_hours = read_saved(call, IN_HOURS);
  if (record->initial_hours < 0) {
    kl_call_warn_bad_time(call, IN_HOURS);
    record->initial_hours = 0;
  }
  record->changed.date = read_saved(call, IN_CHANGE_DATE);
  record->changed.time = read_saved(call, IN_CHANGE_TIME);
  record->reset.date = read_saved(call, IN_RESET_DATE);
  record->reset.time = read_saved(call, IN_RESET_TIME);
  record->is_on = read_saved(call, IN_STATE) != 0;
}

static void follow_equipment(Record *record, const KlCall *call, int64_t interval_us) {
  bool has_off_signal = read_mode(call, IN_SIGNAL_MODE, TWO_SIGNALS) == TWO_SIGNALS;
  bool is_on = kl_in_bool(call, IN_ON) && !(has_off_signal && kl_in_bool(call, IN_OFF));
  if (record->is_on)
    record->counted_us += interval_us;
  if (is_on != record->is_on)
    record->changed = kl_stamp_of_time(kl_call_now(call));
  record->is_on = is_on;
}

/* A number that is the same throughout one week, month or year of counting. */
static int identify_span(int64_t time_us, int mode) {
  int ddmmyy = (int)kl_stamp_of_time(time_us - RESET_DELAY_US).date;
  if (mode != RESET_WEEKLY)
    return ddmmyy % (mode == RESET_MONTHLY ? 10000 : 100);
  GDate date;
  g_date_clear(&date, 1);
  g_date_set_dmy(&date, (GDateDay)(ddmmyy / 10000), ddmmyy / 100 % 100,
                 (GDateYear)(2000 + ddmmyy % 100));
  /* Day 1 was a Monday. */
  return (int)(g_date_get_julian(&date) - 1) / 7;
}

static bool is_reset_due(const KlCall *call, int64_t interval_us) {
  int mode = read_mode(call, IN_RESET_MODE, RESET_YEARLY);
  int64_t now_us = kl_call_now(call), before_us = now_us - interval_us;
  /* The calendar is slow, and a span cannot end within a minute. */
  if (mode == RESET_BY_HAND || before_us / G_TIME_SPAN_MINUTE == now_us / G_TIME_SPAN_MINUTE)
    return false;
  return identify_span(before_us, mode) != identify_span(now_us, mode);
}

static bool has_period_ended(RunningHours *self, const KlCall *call, int64_t interval_us) {
  double seconds = MIN(kl_in_time(call, IN_PERIOD, KL_TYPE_F32), INT32_MAX);
  int64_t period_us = llround(seconds * 1000) * G_TIME_SPAN_MILLISECOND;
  self->since_calculation_us += interval_us;
  if (self->since_calculation_us < period_us)
    return false;
  /* The remainder is carried over, so that a period which is no whole number of cycles holds. */
  self->since_calculation_us = period_us > 0 ? self->since_calculation_us % period_us : 0;
  return true;
}

static void show(const Record *record, const KlCall *call) {
  kl_out_f32(call, OUT_HOURS,
             (float)(record->initial_hours + (double)record->counted_us / G_TIME_SPAN_HOUR));
  kl_out_f32(call, OUT_CHANGE_DATE, record->changed.date);
  kl_out_f32(call, OUT_CHANGE_TIME, record->changed.time);
  kl_out_f32(call, OUT_RESET_DATE, record->reset.date);
  kl_out_f32(call, OUT_RESET_TIME, record->reset.time);
  kl_out_f32(call, OUT_STATE, record->is_on ? 1 : 0);
}

static void running_hours_step(KlCall *call) {
  RunningHours *self = call->state;
  bool is_first = !self->clock.has_started;
  int64_t interval_us = kl_call_clock_tick(&self->clock, call);
  if (is_first) {
    restore(&self->record, call);
    memcpy(&self->shown, &self->record, sizeof(Record));
  }
  follow_equipment(&self->record, call, interval_us);

  bool is_reset = is_reset_due(call, interval_us) || kl_in_bool(call, IN_RESET);
  if (is_reset) {
    self->record.counted_us = 0;
    self->record.initial_hours = 0;
    self->record.reset = kl_stamp_of_time(kl_call_now(call));
  }

  bool is_external = read_mode(call, IN_TIMER_MODE, TIMER_EXTERNAL) == TIMER_EXTERNAL;
  bool is_asked = kl_in_bool(call, IN_CALCULATE);
  bool is_due = is_external ? is_asked : has_period_ended(self, call, interval_us) || is_first;
  if (is_due || is_reset)
    memcpy(&self->shown, &self->record, sizeof(Record));
  show(&self->shown, call);
  kl_out_bool(call, OUT_RESET, false);
  kl_out_bool(call, OUT_CALCULATE, is_asked && !is_external);
}

static const KlBit reset_modes[] = {
  KL_CODE(RESET_BY_HAND, N_("Only by the reset input")),
  KL_CODE(RESET_WEEKLY, N_("Every Monday at 00:02")),
  KL_CODE(RESET_MONTHLY, N_("On the first of the month at 00:02")),
  KL_CODE(RESET_YEARLY, N_("On the first of January at 00:02")),
  { 0 },
};

static const KlBit signal_modes[] = {
  KL_CODE(ONE_SIGNAL, N_("By the “on” signal")),
  KL_CODE(TWO_SIGNALS, N_("By the “on” and “off” signals")),
  { 0 },
};

static const KlBit timer_modes[] = {
  KL_CODE(TIMER_INTERNAL, N_("Once in each period")),
  KL_CODE(TIMER_EXTERNAL, N_("On command")),
  { 0 },
};

#define SAVED_PIN(ru, en, output)            \
  KL_PIN(ru "_нач", "Saved" en, KL_TYPE_F32, \
         N_("The output of this name, as saved; read at start"), .fed_by = (output) + 1)

const KlFunction kl_lib_running_hours[] = {
  {
      .name_ru = "ВНО1",
      .name_en = "DOT1",
      .group = N_("Equipment"),
      .section = "14.20",
      .summary = N_("Counts the hours that equipment has run, and notes when it was switched."),
      .help = N_("Give X6 to X11 the same retained variables as Y1 to Y6: the first call reads "
                 "them, and the count goes on from there. X4 and X5 share their variables with Y7 "
                 "and Y8, which clear a command once it is done. The outputs change only at a "
                 "calculation: in the first call and once in each period or, with the external "
                 "timer, on command. It is assumed that the equipment is watched in every call, so "
                 "that no run between two calculations is lost; that a reset shows at once; and "
                 "that an automatic reset is not made up for if the controller was off at its "
                 "time. The count does not drift. A mode out of range, a negative period or count, "
                 "and a saved value that is not finite count as 0, and are logged."),
      .inputs = KL_PINS(
          KL_INSTANCE_PIN,
          KL_PIN("Включено", "On", KL_TYPE_BOOL, N_("The equipment is on"), .initial = 1),
          KL_PIN("Выключено", "Off", KL_TYPE_BOOL,
                 N_("The equipment is off; used only with two signals")),
          KL_PIN("Сброс", "Reset", KL_TYPE_BOOL, N_("1 resets the count"), .fed_by = OUT_RESET + 1),
          KL_PIN("Расчёт", "Calculate", KL_TYPE_BOOL,
                 N_("With the external timer, 1 updates the outputs"), .fed_by = OUT_CALCULATE + 1),
          SAVED_PIN("Наработка", "Hours", OUT_HOURS),
          SAVED_PIN("Дата_изм", "ChangeDate", OUT_CHANGE_DATE),
          SAVED_PIN("Время_изм", "ChangeTime", OUT_CHANGE_TIME),
          SAVED_PIN("Дата_сброса", "ResetDate", OUT_RESET_DATE),
          SAVED_PIN("Время_сброса", "ResetTime", OUT_RESET_TIME),
          SAVED_PIN("Состояние", "State", OUT_STATE),
          KL_PIN("Период", "Period", KL_TYPE_F32,
                 N_("Seconds between calculations; 0 for every call"), .initial = 1),
          KL_PIN("Обнуление", "ResetMode", KL_TYPE_I16, N_("When the count is reset"),
                 .bits = reset_modes),
          KL_PIN("Режим", "SignalMode", KL_TYPE_I16, N_("How the equipment’s state is told"),
                 .bits = signal_modes),
          KL_PIN("Таймер", "TimerMode", KL_TYPE_I16, N_("When the outputs are calculated"),
                 .bits = timer_modes)),
      .outputs = KL_PINS(
          KL_PIN("Наработка", "Hours", KL_TYPE_F32, N_("Hours run since the last reset")),
          KL_PIN("Дата_изм", "ChangeDate", KL_TYPE_F32, N_("The last switching’s date, DDMMYY")),
          KL_PIN("Время_изм", "ChangeTime", KL_TYPE_F32, N_("The last switching’s time, HHMMSS")),
          KL_PIN("Дата_сброса", "ResetDate", KL_TYPE_F32, N_("The last reset’s date, DDMMYY")),
          KL_PIN("Время_сброса", "ResetTime", KL_TYPE_F32, N_("The last reset’s time, HHMMSS")),
          KL_PIN("Состояние", "State", KL_TYPE_F32, N_("1 if the equipment is on, else 0")),
          KL_PIN("Сброс_вых", "ResetOut", KL_TYPE_BOOL, N_("0, to clear the reset command")),
          KL_PIN("Расчёт_вых", "CalculateOut", KL_TYPE_BOOL,
                 N_("The command to calculate, cleared once it is done"))),
      .fields = KL_FIELDS(
          KL_FIELD(RunningHours, record.initial_hours, "Начальное", "Preset", KL_TYPE_F32),
          KL_FIELD(RunningHours, record.counted_us, "Насчитано", "Counted", KL_TYPE_I64,
                   .is_duration = true),
          KL_FIELD(RunningHours, record.is_on, "Включено", "On", KL_TYPE_BOOL),
          KL_FIELD(RunningHours, since_calculation_us, "После_расчёта", "SinceCalculation",
                   KL_TYPE_I64, .is_duration = true)),
      .state_size = sizeof(RunningHours),
      .bounds =
          KL_BOUNDS(KL_CLOCK_BOUNDS(RunningHours),
                    KL_TIMES(RunningHours, since_calculation_us, record.counted_us),
                    KL_FLAG(RunningHours, record.is_on), KL_TIME(RunningHours, shown.counted_us),
                    KL_FLAG(RunningHours, shown.is_on)),
      .step = running_hours_step,
  },
  { 0 },
};
