#include "engine/mimic/alarms.h"

KlPriority kl_priority_of_alarms(int alarms) {
  if (alarms & KL_ALARMS_ALARM)
    return KL_PRIORITY_ALARM;
  if (alarms & ~KL_ALARM_BAD)
    return KL_PRIORITY_WARNING;
  return alarms != 0 ? KL_PRIORITY_DIAGNOSTIC : KL_PRIORITY_NONE;
}

KlPriority kl_priority_of_status(KlStatus status) {
  static const KlPriority priorities[] = { [KL_SOUND_NONE] = KL_PRIORITY_NONE,
                                           [KL_SOUND_DIAGNOSTIC] = KL_PRIORITY_DIAGNOSTIC,
                                           [KL_SOUND_WARNING] = KL_PRIORITY_WARNING,
                                           [KL_SOUND_ALARM] = KL_PRIORITY_ALARM };
  return priorities[kl_status_get_info(status)->sound];
}

static int compare_urgency(gconstpointer a, gconstpointer b) {
  const KlCurrentAlarm *first = a, *second = b;
  if (first->state.is_new != second->state.is_new)
    return first->state.is_new ? -1 : 1;
  return (int)second->priority - (int)first->priority;
}

GArray *kl_alarms_list_current(const KlProgram *program, const uint8_t *image) {
  GArray *alarms = g_array_new(FALSE, FALSE, sizeof(KlCurrentAlarm));
  const KlDatabase *database = kl_program_get_setup(program, &kl_database_service);
  const GPtrArray *variables = kl_program_get_tree(program)->variables;
  for (guint i = 0; i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (variable->storage != KL_STORAGE_POINT)
      continue;
    const KlPassport *passport = (const void *)(image + variable->offset);
    int flags = passport->alarms != 0 ? passport->alarms : passport->new_alarms;
    if (flags == 0)
      continue;
    KlCurrentAlarm alarm = { .point = kl_database_find(database, variable->point->id),
                             .priority = kl_priority_of_alarms(flags),
                             .is_active = passport->alarms != 0,
                             .state = kl_point_state_read(passport) };
    g_array_append_val(alarms, alarm);
  }
  g_array_sort(alarms, compare_urgency);
  return alarms;
}
