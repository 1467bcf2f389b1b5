/* Finding violations, and telling of them. */
#include "engine/base/format.h"
#include "engine/points/database-private.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

/* A controller here has one I/O channel, as the vendor's messages count them. */
enum { IO_CHANNEL = 1 };

/* By the bits of KlAlarm. The four limits keep the controller's own wording in every locale. */
static const struct {
  KlStatus status;
  const char *raised;  /* a format for the limit and the value */
  const char *cleared; /* for the value */
} texts[] = {
  { KL_STATUS_NEW_ALARM, "НАГ=%-.4f значение ПРМ=%-.4f", "Норма по НАГ значение ПРМ=%-.4f" },
  { KL_STATUS_NEW_WARNING, "НПГ=%-.4f значение ПРМ=%-.4f", "Норма по НПГ значение ПРМ=%-.4f" },
  { KL_STATUS_NEW_WARNING, KL_HIGH_WARNING_FORMAT, "Норма по ВПГ значение ПРМ=%-.4f" },
  { KL_STATUS_NEW_ALARM, "ВАГ=%-.4f значение ПРМ=%-.4f", "Норма по ВАГ значение ПРМ=%-.4f" },
  { KL_STATUS_NEW_WARNING, N_("The actuator is below its limit of %.4f, at %.4f"),
    N_("The actuator is no longer too low, at %.4f") },
  { KL_STATUS_NEW_WARNING, N_("The actuator is above its limit of %.4f, at %.4f"),
    N_("The actuator is no longer too high, at %.4f") },
  { KL_STATUS_NEW_WARNING, N_("Too far below the set point: the limit is %.4f, the deviation %.4f"),
    N_("No longer too far below the set point: the deviation is %.4f") },
  { KL_STATUS_NEW_WARNING, N_("Too far above the set point: the limit is %.4f, the deviation %.4f"),
    N_("No longer too far above the set point: the deviation is %.4f") },
  { KL_STATUS_NEW_WARNING, N_("Falling too fast: the limit is %.4f a second, the rate %.4f"),
    N_("No longer falling too fast: the rate is %.4f") },
  { KL_STATUS_NEW_WARNING, N_("Rising too fast: the limit is %.4f a second, the rate %.4f"),
    N_("No longer rising too fast: the rate is %.4f") },
};

/* A point with no position goes by its name. */
static void log_about(const KlVisit *visit, KlEvent event) {
  const KlPlacedPoint *point = &visit->point->placed;
  g_autofree char *position = kl_point_format_position(point->id, point->row);
  event.position = position;
  event.point = kl_point_id_pack(point->id);
  visit->host->log(visit->host, event);
}

static void tell(const KlVisit *visit, KlStatus status, const char *text) {
  log_about(visit, (KlEvent){ .status = status, .text = (char *)text });
}

void kl_alarms_tell_acknowledged(const KlVisit *visit) {
  log_about(visit, (KlEvent){ .status = KL_STATUS_INFORMATION,
                              .text = _("Acknowledged by the program"),
                              .acknowledges = true });
}

static bool is_raised(const KlVisit *visit, KlAlarm alarm) {
  return (visit->passport->alarms & alarm) != 0;
}

static void toggle(const KlVisit *visit, KlAlarm alarm) {
  KlPassport *passport = visit->passport;
  passport->alarms = (int16_t)(passport->alarms ^ alarm);
  if (is_raised(visit, alarm)) {
    passport->new_alarms = (int16_t)(passport->new_alarms | alarm);
    kl_database_get_summary(visit->database, visit->host)->new_alarms |= (int)alarm;
  }
}

G_GNUC_NO_INLINE static void cross(const KlVisit *visit, KlAlarm alarm, float limit, float value) {
  toggle(visit, alarm);
  int index = g_bit_nth_lsf(alarm, -1);
  const KlValue values[] = { kl_value_real(KL_TYPE_F32, limit), kl_value_real(KL_TYPE_F32, value) };
  g_autofree char *text = is_raised(visit, alarm)
                              ? kl_format_text(_(texts[index].raised), values, 2, NULL)
                              : kl_format_text(_(texts[index].cleared), values + 1, 1, NULL);
  tell(visit, is_raised(visit, alarm) ? texts[index].status : KL_STATUS_NEW_NORMAL, text);
}

typedef enum { BELOW = -1, ABOVE = 1 } Side;

typedef struct {
  float value, hysteresis;
} Watched;

static inline void check(const KlVisit *visit, KlAlarm alarm, bool is_set, Side side, float limit,
                         Watched watched) {
  bool was_violated = is_raised(visit, alarm);
  float slack = was_violated && watched.hysteresis > 0 ? watched.hysteresis : 0;
  bool is_beyond = side == ABOVE ? watched.value > limit - slack : watched.value < limit + slack;
  if (G_UNLIKELY((is_set && is_beyond) != was_violated) && !isnan(watched.value))
    cross(visit, alarm, limit, watched.value);
}

/* A limit that the table lacks comes into force when it is given a value other than 0. */
static inline void check_limit(const KlVisit *visit, KlAlarm alarm, Side side, float limit,
                               Watched watched) {
  KlPassport *passport = visit->passport;
  if (G_UNLIKELY((passport->limits_set & alarm) == 0) && limit != 0)
    passport->limits_set = (int16_t)(passport->limits_set | alarm);
  check(visit, alarm, (passport->limits_set & alarm) != 0, side, limit, watched);
}

G_GNUC_NO_INLINE static void check_each_limit(const KlVisit *visit) {
  const KlPassport *passport = visit->passport;
  Watched watched = { passport->analog, passport->hysteresis };
  const float limits[] = { passport->low_alarm, passport->low_warning, passport->high_warning,
                           passport->high_alarm };
  /* In the order in which the value has passed them. */
  bool is_falling = passport->analog < visit->memory->previous;
  for (int step = 0; step < (int)G_N_ELEMENTS(limits); step++) {
    int i = is_falling ? (int)G_N_ELEMENTS(limits) - 1 - step : step;
    KlAlarm alarm = KL_ALARM_LOW_ALARM << i;
    check_limit(visit, alarm, alarm < KL_ALARM_HIGH_WARNING ? BELOW : ABOVE, limits[i], watched);
  }
}

/* A quick test that settles most values in most cycles: nothing can begin or end. */
static bool is_settled(const KlPassport *passport) {
  float value = passport->analog;
  int beyond = (value < passport->low_alarm) * KL_ALARM_LOW_ALARM |
               (value < passport->low_warning) * KL_ALARM_LOW_WARNING |
               (value > passport->high_warning) * KL_ALARM_HIGH_WARNING |
               (value > passport->high_alarm) * KL_ALARM_HIGH_ALARM;
  int given = (passport->low_alarm != 0) * KL_ALARM_LOW_ALARM |
              (passport->low_warning != 0) * KL_ALARM_LOW_WARNING |
              (passport->high_warning != 0) * KL_ALARM_HIGH_WARNING |
              (passport->high_alarm != 0) * KL_ALARM_HIGH_ALARM;
  return (given & ~passport->limits_set) == 0 &&
         (beyond & passport->limits_set) ==
             (passport->alarms & (KL_ALARMS_ALARM | KL_ALARMS_WARNING));
}

void kl_alarms_check_limits(const KlVisit *visit) {
  if (!is_settled(visit->passport) && !kl_passport_is_bad(visit->passport))
    check_each_limit(visit);
}

G_GNUC_NO_INLINE static void check_rate_limits(const KlVisit *visit) {
  const KlPassport *passport = visit->passport;
  double seconds = (double)kl_visit_get_period_us(visit) / G_USEC_PER_SEC;
  double rate = ((double)passport->analog - visit->memory->previous) / seconds;
  /* A ramp that is just at the limit must not cross it by rounding. */
  double noise = 2 * FLT_EPSILON * (fabs((double)passport->analog) / seconds + fabs(rate));
  check(visit, KL_ALARM_FALL, passport->fall_limit > 0 && -rate - noise > passport->fall_limit,
        ABOVE, passport->fall_limit, (Watched){ (float)-rate, 0 });
  check(visit, KL_ALARM_RISE, passport->rise_limit > 0 && rate - noise > passport->rise_limit,
        ABOVE, passport->rise_limit, (Watched){ (float)rate, 0 });
}

void kl_alarms_check_rate(const KlVisit *visit) {
  const KlPassport *passport = visit->passport;
  bool is_sound = !kl_passport_is_bad(passport);
  if ((passport->fall_limit > 0 || passport->rise_limit > 0 || is_raised(visit, KL_ALARMS_RATE)) &&
      is_sound && visit->memory->has_previous)
    check_rate_limits(visit);
  visit->memory->previous = passport->analog;
  visit->memory->has_previous = is_sound;
}

void kl_alarms_check_regulator(const KlVisit *visit) {
  const KlRegulator *regulator = &visit->passport->regulator;
  Watched position = { regulator->position, visit->passport->hysteresis };
  check_limit(visit, KL_ALARM_ACTUATOR_LOW, BELOW, regulator->actuator_low, position);
  check_limit(visit, KL_ALARM_ACTUATOR_HIGH, ABOVE, regulator->actuator_high, position);

  const KlPassport *measured = kl_visit_follow(visit, regulator->measurement);
  if (measured == NULL || kl_passport_is_bad(measured))
    return;
  float excess = measured->analog - regulator->set_point;
  check(visit, KL_ALARM_DEVIATION_LOW, regulator->deviation_low > 0, ABOVE,
        regulator->deviation_low, (Watched){ -excess, measured->hysteresis });
  check(visit, KL_ALARM_DEVIATION_HIGH, regulator->deviation_high > 0, ABOVE,
        regulator->deviation_high, (Watched){ excess, measured->hysteresis });
}

/* Appendix G.3 gives the form for chatter; the channel's other faults follow it. */
static char *describe_fault(const KlVisit *visit, KlFault fault) {
  static const char *const words[] = {
    [KL_FAULT_BREAK] = "ОБРЫВ", [KL_FAULT_OVERLOAD] = "ПЕРЕГРУЗКА", [KL_FAULT_CHATTER] = "ДРЕБЕЗГ"
  };
  if (fault == KL_FAULT_DECLARED)
    return g_strdup(_("The value is marked as bad"));
  if (fault == KL_FAULT_DEVICE)
    return g_strdup(_("The device gives no valid value"));
  if (fault == KL_FAULT_SENSOR_TYPE)
    return g_strdup_printf(_("The controller has no sensor type %d"), visit->passport->sensor);
  g_autofree char *position =
      kl_point_format_position(visit->point->placed.id, visit->point->placed.row);
  return g_strdup_printf("%s УСО%d П%d ВХ%d %s", position, IO_CHANNEL, visit->passport->board,
                         visit->passport->input, words[fault]);
}

void kl_alarms_check_fault(const KlVisit *visit, KlFault fault) {
  bool was_bad = is_raised(visit, KL_ALARM_BAD);
  if ((fault != KL_FAULT_NONE) != was_bad)
    toggle(visit, KL_ALARM_BAD);
  /* A link has one event for all its points, so the log knows nothing of this one's state. */
  bool is_logged_as_bad = was_bad && !visit->memory->is_cut_off;
  visit->memory->is_cut_off = fault == KL_FAULT_LINK && !is_logged_as_bad;
  if (fault == KL_FAULT_LINK || (fault != KL_FAULT_NONE) == is_logged_as_bad)
    return;
  if (fault != KL_FAULT_NONE) {
    g_autofree char *text = describe_fault(visit, fault);
    tell(visit, KL_STATUS_NEW_DIAGNOSTIC, text);
  } else if (!visit->passport->is_off_poll) {
    tell(visit, KL_STATUS_NEW_NORMAL, _("The value is good again"));
  }
}

void kl_alarms_switch_polling(const KlVisit *visit) {
  KlPassport *passport = visit->passport;
  visit->memory->was_off_poll = passport->is_off_poll;
  visit->memory->has_previous = false;
  if (kl_visit_get_kind(visit) == KL_POINT_DISCRETE_INPUT)
    visit->memory->debounce.has_started = false;
  passport->quality = passport->is_off_poll ? KL_QUALITY_UNCERTAIN : KL_QUALITY_GOOD;
  tell(visit, KL_STATUS_SETTING,
       passport->is_off_poll ? _("Removed from polling") : _("Returned to polling"));
}
