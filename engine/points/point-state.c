#include "engine/points/point-state.h"

#include "engine/points/database-private.h"

#include <glib/gi18n-lib.h>

/* The gravest first, since a narrow place shows only the start of the list. */
static const struct {
  KlAlarm flag;
  const char *name;
} violations[] = {
  { KL_ALARM_HIGH_ALARM, N_("High alarm") },
  { KL_ALARM_LOW_ALARM, N_("Low alarm") },
  { KL_ALARM_HIGH_WARNING, N_("High warning") },
  { KL_ALARM_LOW_WARNING, N_("Low warning") },
  { KL_ALARM_RISE, N_("Rising fast") },
  { KL_ALARM_FALL, N_("Falling fast") },
  { KL_ALARM_DEVIATION_HIGH, N_("Above set point") },
  { KL_ALARM_DEVIATION_LOW, N_("Below set point") },
  { KL_ALARM_ACTUATOR_HIGH, N_("Actuator high") },
  { KL_ALARM_ACTUATOR_LOW, N_("Actuator low") },
};

static void add_words(KlPointState *state, const char *words) {
  if (state->text[0] != '\0')
    g_strlcat(state->text, " · ", sizeof state->text);
  g_strlcat(state->text, words, sizeof state->text);
}

/* The warning that an alarm has passed on its way says nothing more. */
static int drop_implied(int alarms) {
  if (alarms & KL_ALARM_HIGH_ALARM)
    alarms &= ~KL_ALARM_HIGH_WARNING;
  return alarms & KL_ALARM_LOW_ALARM ? alarms & ~KL_ALARM_LOW_WARNING : alarms;
}

KlPointState kl_point_state_read(const KlPassport *passport) {
  KlPointState state = { .is_good = passport->quality == KL_QUALITY_GOOD,
                         .is_new = passport->new_alarms != 0 };
  if (passport->is_off_poll)
    add_words(&state, _("Not polled"));
  else if (!state.is_good)
    add_words(&state, passport->quality == KL_QUALITY_BAD ? _("Bad") : _("Replaced"));
  for (size_t i = 0; i < G_N_ELEMENTS(violations); i++) {
    if (drop_implied(passport->alarms) & violations[i].flag)
      add_words(&state, _(violations[i].name));
  }
  if (state.is_new && state.text[0] == '\0')
    add_words(&state, _("Back to normal"));

  if (passport->alarms & (KL_ALARMS_ALARM | KL_ALARM_BAD) || passport->quality == KL_QUALITY_BAD)
    state.concern = KL_CONCERN_ALARM;
  else if (passport->alarms != 0)
    state.concern = KL_CONCERN_WARNING;
  return state;
}

bool kl_placed_point_has_new_events(const KlPlacedPoint *point, const uint8_t *image) {
  const KlDatabasePoint *whole = (const void *)point;
  const KlPointMemory *memory = (const void *)(image + whole->memory);
  return memory->has_new_events;
}
