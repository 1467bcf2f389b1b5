#include "engine/points/sensor-types.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* clang-format off */
#define TYPE(n, k, title, ...) { .number = (n), .kind = KL_SENSOR_##k, .name = (title), __VA_ARGS__ }
#define CURVE(n, k, title, id, scale, from, to) \
  TYPE(n, k, title, .curve = &kl_curve_##id, .factor = (scale), .low = (from), .high = (to))
#define THERMOCOUPLE(n, title, id, from, to) CURVE(n, THERMOCOUPLE, title, id, 1, from, to)
#define TRANSMITTER(n, title, id, from, to) CURVE(n, TRANSMITTER, title, id, 1, from, to)
#define RESISTANCE(n, title, id, ohms, from, to) CURVE(n, RESISTANCE, title, id, ohms, from, to)
#define PULSES(n, k, title, from, to, scale, how) \
  TYPE(n, k, title, .low = (from), .high = (to), .factor = (scale), .flags = (how))

#define LINEAR TYPE(0, LINEAR, N_("Linear"), .factor = 1)
#define PLAIN_COUNTER PULSES(50, COUNTER, N_("Pulse counter"), 0, KL_COUNTER_MODULUS - 1, 1, 0)
#define MARKED_COUNTER \
  PULSES(54, COUNTER, N_("Pulse counter with an overflow mark"), 0, KL_COUNTER_MODULUS - 1, 1, \
         KL_SENSOR_MARKS_OVERFLOW)
/* clang-format on */

const KlSensorType kl_sensors_trei_00[] = {
  LINEAR,
  THERMOCOUPLE(1, N_("Thermocouple S"), s90, 400, 1768),
  THERMOCOUPLE(2, N_("Thermocouple B"), b90, 600, 1820),
  THERMOCOUPLE(3, N_("Thermocouple J"), j90, -40, 1200),
  THERMOCOUPLE(4, N_("Thermocouple T"), t90, -200, 400),
  THERMOCOUPLE(5, N_("Thermocouple E"), e90, -40, 1000),
  THERMOCOUPLE(6, N_("Thermocouple K"), k90, -40, 1300),
  THERMOCOUPLE(7, N_("Thermocouple N"), n90, -40, 1300),
  THERMOCOUPLE(8, N_("Thermocouple A-1"), a1_90, 0, 2500),
  THERMOCOUPLE(9, N_("Thermocouple A-2"), a2_90, 0, 1800),
  THERMOCOUPLE(10, N_("Thermocouple A-3"), a3_90, 0, 1800),
  THERMOCOUPLE(11, N_("Thermocouple L"), l90, -40, 800),
  RESISTANCE(12, N_("Thermometer 100П 1.3910"), pt391_90, 100, -200, 600),
  RESISTANCE(13, N_("Thermometer 50П 1.3910"), pt391_90, 50, -200, 600),
  RESISTANCE(14, N_("Thermometer 100М 1.4280"), cu428, 100, -50, 200),
  RESISTANCE(15, N_("Thermometer 50М 1.4280"), cu428, 50, -50, 200),
  RESISTANCE(16, N_("Thermometer гр.21"), pt391_68, 46, -200, 600),
  RESISTANCE(17, N_("Thermometer гр.23"), cu426, 53, -50, 180),
  RESISTANCE(18, N_("Thermometer 100П 1.3850"), pt385_90, 100, -200, 600),
  THERMOCOUPLE(20, N_("Thermocouple R"), r90, 150, 1300),
  THERMOCOUPLE(21, N_("Thermocouple S, before 1999"), s68, 400, 1768),
  THERMOCOUPLE(22, N_("Thermocouple B, before 1999"), b68, 600, 1820),
  THERMOCOUPLE(23, N_("Thermocouple J, before 1999"), j68, -40, 1200),
  THERMOCOUPLE(24, N_("Thermocouple T, before 1999"), t68, -200, 400),
  THERMOCOUPLE(25, N_("Thermocouple E, before 1999"), e68, -40, 1000),
  THERMOCOUPLE(26, N_("Thermocouple K, before 1999"), k68, -40, 1300),
  THERMOCOUPLE(27, N_("Thermocouple N, before 1999"), n68, -40, 1300),
  THERMOCOUPLE(28, N_("Thermocouple A-1, before 1999"), a1_68, 0, 2500),
  THERMOCOUPLE(29, N_("Thermocouple A-2, before 1999"), a2_68, 0, 1800),
  THERMOCOUPLE(30, N_("Thermocouple A-3, before 1999"), a3_68, 0, 1800),
  THERMOCOUPLE(31, N_("Thermocouple L, before 1999"), l68, -40, 800),
  RESISTANCE(32, N_("Thermometer 100П 1.3910, before 1999"), pt391_68, 100, -200, 600),
  RESISTANCE(33, N_("Thermometer 50П 1.3910, before 1999"), pt391_68, 50, -200, 600),
  RESISTANCE(34, N_("Thermometer 100М 1.4280, before 1999"), cu428, 100, -50, 200),
  RESISTANCE(35, N_("Thermometer 50М 1.4280, before 1999"), cu428, 50, -50, 200),
  RESISTANCE(38, N_("Thermometer 100П 1.3850, before 1999"), pt385_68, 100, -200, 600),
  RESISTANCE(39, N_("Thermometer 50П 1.3850"), pt385_90, 50, -200, 600),
  RESISTANCE(40, N_("Thermometer 100М 1.4260"), cu426, 100, -50, 200),
  RESISTANCE(41, N_("Thermometer 50М 1.4260"), cu426, 50, -50, 200),
  PLAIN_COUNTER,
  PULSES(51, PERIOD, N_("Period"), 0.01, 114 * 60, 1, 0),
  PULSES(52, FREQUENCY, N_("Revolutions a minute"), 1, 1e5, 60, 0),
  PULSES(53, FREQUENCY, N_("Frequency"), 1, 1e5, 1, 0),
  MARKED_COUNTER,
  TRANSMITTER(101, N_("4–20 mA from thermocouple S"), s90, 400, 1768),
  TRANSMITTER(102, N_("4–20 mA from thermocouple B"), b90, 600, 1820),
  TRANSMITTER(103, N_("4–20 mA from thermocouple J"), j90, -40, 1200),
  TRANSMITTER(104, N_("4–20 mA from thermocouple T"), t90, -200, 400),
  TRANSMITTER(105, N_("4–20 mA from thermocouple E"), e90, -40, 1000),
  TRANSMITTER(106, N_("4–20 mA from thermocouple K"), k90, -40, 1300),
  TRANSMITTER(107, N_("4–20 mA from thermocouple N"), n90, -40, 1300),
  TRANSMITTER(108, N_("4–20 mA from thermocouple A-1"), a1_90, 0, 2500),
  TRANSMITTER(109, N_("4–20 mA from thermocouple A-2"), a2_90, 0, 1800),
  TRANSMITTER(110, N_("4–20 mA from thermocouple A-3"), a3_90, 0, 1800),
  TRANSMITTER(111, N_("4–20 mA from thermocouple L"), l90, -40, 800),
  TRANSMITTER(112, N_("4–20 mA from thermometer 100П 1.3910"), pt391_68, -200, 600),
  TRANSMITTER(113, N_("4–20 mA from thermometer 50П 1.3910"), pt391_68, -200, 600),
  TRANSMITTER(114, N_("4–20 mA from thermometer 100М 1.4280"), cu428, -50, 200),
  TRANSMITTER(115, N_("4–20 mA from thermometer 50М 1.4280"), cu428, -50, 200),
  TRANSMITTER(116, N_("4–20 mA from thermometer гр.21"), pt391_68, -200, 600),
  TRANSMITTER(117, N_("4–20 mA from thermometer гр.23"), cu426, -50, 180),
  TRANSMITTER(118, N_("4–20 mA from thermometer 100П 1.3850"), pt385_68, -200, 600),
  RESISTANCE(212, N_("Thermometer 100П 1.3910, 5 mA"), pt391_90, 100, -200, 250),
  RESISTANCE(213, N_("Thermometer 50П 1.3910, 5 mA"), pt391_90, 50, -200, 600),
  RESISTANCE(218, N_("Thermometer 100П 1.3850, 5 mA"), pt385_90, 100, -200, 250),
  RESISTANCE(232, N_("Thermometer 100П 1.3910, 5 mA, before 1999"), pt391_68, 100, -200, 250),
  RESISTANCE(233, N_("Thermometer 50П 1.3910, 5 mA, before 1999"), pt391_68, 50, -200, 600),
  RESISTANCE(238, N_("Thermometer 100П 1.3850, 5 mA, before 1999"), pt385_68, 100, -200, 250),
  { 0 },
};

/* Appendix D gives only the longest period. The highest frequency is that of appendix B. */
#define LONGEST_PERIOD 161.0
#define HIGHEST_FREQUENCY 1e5
#define UNIT_PERIOD(n, title, how) \
  PULSES(n, PERIOD, title, 1 / HIGHEST_FREQUENCY, LONGEST_PERIOD, 1, how)
#define UNIT_FREQUENCY(n, title, how) \
  PULSES(n, FREQUENCY, title, 1 / LONGEST_PERIOD, HIGHEST_FREQUENCY, 1, how)

const KlSensorType kl_sensors_trei_04[] = {
  LINEAR,
  TYPE(1, AVERAGED, N_("Linear, averaged"), .factor = 1),
  PLAIN_COUNTER,
  UNIT_PERIOD(51, N_("Period"), 0),
  UNIT_FREQUENCY(52, N_("The unit’s special function"), 0),
  UNIT_FREQUENCY(53, N_("Frequency"), 0),
  MARKED_COUNTER,
  PULSES(55, PULSE_LENGTH, N_("Pulse length"), 0, LONGEST_PERIOD, 1, 0),
  UNIT_PERIOD(61, N_("Period with break detection"), KL_SENSOR_BREAKS_WHEN_STILL),
  UNIT_FREQUENCY(63, N_("Frequency with break detection"), KL_SENSOR_BREAKS_WHEN_STILL),
  UNIT_FREQUENCY(73, N_("Frequency, zero on a break"), KL_SENSOR_ZERO_WHEN_STILL),
  { 0 },
};

const KlSensorType kl_sensors_trei_standard[] = {
  LINEAR,
  PULSES(50, COUNTER, N_("Pulse counter"), 0, UINT32_MAX, 1, 0),
  PULSES(53, FREQUENCY, N_("Frequency"), 1, 20000, 1, 0),
  MARKED_COUNTER,
  PULSES(59, ACCELERATION, N_("Acceleration, divided by 60"), -INFINITY, INFINITY, 1.0 / 60, 0),
  PULSES(60, ACCELERATION, N_("Acceleration"), -INFINITY, INFINITY, 1, 0),
  PULSES(63, FREQUENCY, N_("Frequency with break detection"), 1, 20000, 1,
         KL_SENSOR_BREAKS_ON_JUMP),
  { 0 },
};

const KlSensorType kl_sensors_linear[] = { LINEAR, { 0 } };

const KlSensorType kl_sensors_counting[] = { LINEAR, PLAIN_COUNTER, MARKED_COUNTER, { 0 } };
