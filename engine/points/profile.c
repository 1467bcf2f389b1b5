#include "engine/points/profile.h"

#include "engine/base/table.h"
#include "engine/points/sensor-types.h"

#define KIND(name) (1 << KL_POINT_##name)
#define ANY_KIND ((1 << KL_POINT_KIND_COUNT) - 1)
#define INPUTS (KIND(ANALOG_INPUT) | KIND(DISCRETE_INPUT))
#define OUTPUTS (KIND(ANALOG_OUTPUT) | KIND(DISCRETE_OUTPUT))

#define BOARDS(first, last) .first_board = (first), .last_board = (last)
#define NUMBERED(first, last) .first_input = (first), .last_input = (last)
/* Where the appendix gives no number. */
#define ANY_NUMBER NUMBERED(1, INT16_MAX)
#define DRIVERS BOARDS(KL_FIRST_DRIVER_BOARD, 255), .kinds = ANY_KIND
#define CHANNELS(...) ((const KlChannelRange[]){ __VA_ARGS__, { 0 } })

static const KlChannelRange trei_04_channels[] = {
  { BOARDS(1, 127), ANY_NUMBER, .kinds = ANY_KIND },
  { DRIVERS, ANY_NUMBER },
  { 0 },
};

const KlProfile kl_profiles[] = {
  { "TREI-5B-00", kl_sensors_trei_00,
    CHANNELS({ BOARDS(1, 12), NUMBERED(1, 64), .kinds = ANY_KIND }, { DRIVERS, ANY_NUMBER }) },
  { "TREI-5B-02", kl_sensors_trei_00,
    CHANNELS({ BOARDS(1, 124), ANY_NUMBER, .kinds = ANY_KIND }, { DRIVERS, ANY_NUMBER }) },
  { "TREI-5B-04", kl_sensors_trei_04, trei_04_channels },
  { "TREI-5B-05", kl_sensors_trei_04, trei_04_channels },
  { "TREI-STANDARD", kl_sensors_trei_standard, trei_04_channels },
  { "TREI-Smart-TP", kl_sensors_trei_standard, trei_04_channels },
  { "DevLink-C1000", kl_sensors_linear,
    CHANNELS({ BOARDS(1, 1), NUMBERED(3, 6), .kinds = KIND(DISCRETE_INPUT) },
             { BOARDS(1, 1), NUMBERED(10, 10), .kinds = KIND(DISCRETE_INPUT) },
             { BOARDS(3, 199), NUMBERED(1, 16), .kinds = ANY_KIND },
             { DRIVERS, NUMBERED(1, 255), .is_shared = true }) },
  { "MDS-CPU", kl_sensors_counting,
    CHANNELS({ BOARDS(1, 1), NUMBERED(1, 8), .kinds = INPUTS, .counts = true },
             { BOARDS(1, 1), NUMBERED(9, 16), .kinds = OUTPUTS }, { DRIVERS, ANY_NUMBER }) },
  { "OWEN-PLC210", kl_sensors_linear,
    CHANNELS({ BOARDS(198, 199), ANY_NUMBER, .kinds = INPUTS | OUTPUTS },
             { DRIVERS, ANY_NUMBER }) },
  { 0 },
};

const KlProfile *kl_profile_find(const char *name) {
  g_autofree char *wanted = kl_table_heading_key(name);
  for (const KlProfile *profile = kl_profiles; profile->name != NULL; profile++) {
    g_autofree char *key = kl_table_heading_key(profile->name);
    if (g_str_equal(key, wanted))
      return profile;
  }
  return NULL;
}

const KlProfile *kl_profile_of_project(const KlXmlElement *root) {
  for (guint i = 0; root != NULL && i < root->children->len; i++) {
    const KlXmlElement *child = root->children->pdata[i];
    const char *name = g_str_equal(child->name, "controller") ? kl_xml_get(child, "name") : NULL;
    const KlProfile *profile = name != NULL ? kl_profile_find(name) : NULL;
    if (profile != NULL)
      return profile;
  }
  return kl_profiles;
}

const KlSensorType *kl_profile_find_sensor(const KlProfile *profile, int number) {
  for (const KlSensorType *type = profile->sensors; type->name != NULL; type++)
    if (type->number == number)
      return type;
  return NULL;
}

const KlSensorType *kl_profile_get_sensor(const KlProfile *profile, int board, int input,
                                          int number) {
  enum { COUNTER = 50 };
  const KlChannelRange *range = kl_profile_find_channel(profile, board, input);
  return kl_profile_find_sensor(profile,
                                number == 0 && range != NULL && range->counts ? COUNTER : number);
}

const KlChannelRange *kl_profile_find_channel(const KlProfile *profile, int board, int input) {
  for (const KlChannelRange *range = profile->channels; range->first_board != 0; range++)
    if (board >= range->first_board && board <= range->last_board && input >= range->first_input &&
        input <= range->last_input)
      return range;
  return NULL;
}
