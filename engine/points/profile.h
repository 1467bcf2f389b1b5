/* Controller profiles: the boards, inputs and sensor types that each controller can have. */
#pragma once

#include "engine/base/xml.h"
#include "engine/points/point.h"
#include "engine/points/sensor.h"

enum { KL_FIRST_DRIVER_BOARD = 200 };

/* Channels that are alike. A board may have several such runs. */
typedef struct {
  int16_t first_board, last_board, first_input, last_input;
  uint8_t kinds;  /* a bit for each KlPointKind that may be bound here */
  bool is_shared; /* several variables may name one output */
  bool counts;    /* a ВА here counts pulses, even with sensor type 0 */
} KlChannelRange;

typedef struct {
  const char *name;
  const KlSensorType *sensors;    /* ends with a NULL name */
  const KlChannelRange *channels; /* ends with board 0 */
} KlProfile;

/* Ends with a NULL name. The first is assumed when a project names none. */
extern const KlProfile kl_profiles[];

/* Letter case and punctuation are ignored. NULL if there is none. */
const KlProfile *kl_profile_find(const char *name);
/* By <controller name="…"/> under `root`, which may be NULL. Never NULL: a wrong name is reported
 * when the project is opened. */
const KlProfile *kl_profile_of_project(const KlXmlElement *root);

/* NULL if the controller has no such type. */
const KlSensorType *kl_profile_find_sensor(const KlProfile *profile, int number);
/* The type that reads a ВА with this binding; likewise NULL. */
const KlSensorType *kl_profile_get_sensor(const KlProfile *profile, int board, int input,
                                          int number);
/* NULL if the controller has no such channel. */
const KlChannelRange *kl_profile_find_channel(const KlProfile *profile, int board, int input);
