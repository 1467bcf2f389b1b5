/* The sensor types of each family of controllers, by rising number. A list ends with a NULL name.
 */
#pragma once

#include "engine/points/sensor.h"

extern const KlSensorType kl_sensors_trei_00[];       /* tables B.1.3 and C.1.1 */
extern const KlSensorType kl_sensors_trei_04[];       /* table D.1.1 */
extern const KlSensorType kl_sensors_trei_standard[]; /* table D.1.2 */
extern const KlSensorType kl_sensors_linear[];
extern const KlSensorType kl_sensors_counting[]; /* where a ВА on a discrete input counts */
