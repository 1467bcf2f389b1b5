/* Linear and pulse types, and what each type takes for a break or an overload. */
#include "engine/points/profile.h"

#include <float.h>
#include <math.h>

#define B "TREI-5B-00"
#define D "TREI-5B-04"
#define STANDARD "TREI-STANDARD"
#define GOOD(value) KL_SIGNAL_GOOD, (value)
#define BREAK KL_SIGNAL_BREAK, 0
#define OVERLOAD KL_SIGNAL_OVERLOAD, 0

static const KlSensorScale scale = { -50, 150, 4, 20 };

static const KlSensorType *get_type(const char *controller, int number) {
  return kl_profile_find_sensor(kl_profile_find(controller), number);
}

static void test_readings(void) {
  static const struct {
    const char *controller;
    int number;
    float signal;
    KlSignalState state;
    double value;
  } cases[] = {
    { B, 0, 12, GOOD(50) },
    { B, 0, 3.6F, GOOD(-55) },
    { B, 0, 3.59F, BREAK },
    { B, 0, 21, GOOD(162.5) },
    { B, 0, 21.01F, OVERLOAD },
    { B, 0, NAN, BREAK },
    { D, 1, 8, GOOD(0) },
    { B, 106, 3.5F, BREAK },
    { B, 106, 22, OVERLOAD },
    { B, 6, 78, OVERLOAD },
    { B, 6, -10, BREAK },
    { B, 1, 0, GOOD(0) },
    { B, 18, 1e6F, BREAK },
    { B, 18, 0, OVERLOAD },
    { B, 218, 212.05F, BREAK },
    { B, 50, 7.9F, GOOD(7) },
    { B, 50, 16777215, GOOD(16777215) },
    { B, 50, 16777220.0F, GOOD(4) },
    { B, 50, -1, BREAK },
    { STANDARD, 50, 16777220.0F, GOOD(16777220) },
    { B, 51, 50, GOOD(0.02) },
    { B, 51, 0, GOOD(6840) },
    { B, 51, 101, OVERLOAD },
    { B, 52, 50, GOOD(3000) },
    { B, 53, 50, GOOD(50) },
    { B, 53, 0, GOOD(0) },
    { B, 53, 2e5F, OVERLOAD },
    { D, 55, 0.25F, GOOD(0.25) },
    { D, 51, 0.005F, GOOD(161) },
    { D, 61, 0.005F, BREAK },
    { D, 61, 0.5F, GOOD(2) },
    { D, 63, 0, BREAK },
    { D, 73, 0.005F, GOOD(0) },
    { D, 73, 2e5F, OVERLOAD },
    { STANDARD, 59, -120, GOOD(-2) },
    { STANDARD, 60, -120, GOOD(-120) },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    const KlSensorType *type = get_type(cases[i].controller, cases[i].number);
    KlSensorReading reading = kl_sensor_read(type, &scale, cases[i].signal, 0, NULL);
    if (reading.state != cases[i].state ||
        (reading.state == KL_SIGNAL_GOOD && !(fabs(reading.value - cases[i].value) < 1e-4)))
      g_test_fail_printf("%s type %d reads %g as %g, state %d", cases[i].controller, type->number,
                         cases[i].signal, reading.value, reading.state);
  }
}

static void test_overflow_mark(void) {
  static const double counts[] = { 16777215, 16777216, 16777300, 33554000, 5, 6 };
  static const bool marks[] = { false, true, false, false, true, false };
  KlSensorMemory marking = { 0 };
  KlSensorMemory plain = { 0 };
  for (size_t i = 0; i < G_N_ELEMENTS(counts); i++) {
    g_assert_cmpint(kl_sensor_read(get_type(B, 54), &scale, counts[i], 0, &marking).has_overflowed,
                    ==, marks[i]);
    g_assert_false(kl_sensor_read(get_type(B, 50), &scale, counts[i], 0, &plain).has_overflowed);
  }
}

static void test_frequency_jump(void) {
  static const double hertz[] = { 3, 0, 100, 26, 0, 0, 30, 120, 120 };
  static const bool breaks[] = { false, false, false, false, true, true, false, true, false };
  KlSensorMemory memory = { 0 };
  for (size_t i = 0; i < G_N_ELEMENTS(hertz); i++) {
    KlSensorReading reading = kl_sensor_read(get_type(STANDARD, 63), &scale, hertz[i], 0, &memory);
    g_assert_cmpint(reading.state == KL_SIGNAL_BREAK, ==, breaks[i]);
  }
}

static void check_type(const KlSensorType *type) {
  static const double hostile[] = { 0, -1, FLT_MAX, -FLT_MAX, FLT_TRUE_MIN, INFINITY, NAN, 12 };
  const size_t count = G_N_ELEMENTS(hostile);
  for (size_t i = 0; i < count * count * count; i++) {
    const KlSensorScale odd = { 0, hostile[i % count], 4, hostile[i % count] };
    KlSensorReading reading =
        kl_sensor_read(type, &odd, hostile[i / count % count], hostile[i / count / count], NULL);
    g_assert_true(reading.state != KL_SIGNAL_GOOD || isfinite(reading.value));
  }
  double signal = kl_sensor_get_signal(type, &scale, 120, 20);
  g_assert_cmpfloat_with_epsilon(kl_sensor_read(type, &scale, signal, 20, NULL).value, 120, 1e-3);
}

static void test_every_type(void) {
  for (const KlProfile *profile = kl_profiles; profile->name != NULL; profile++)
    for (const KlSensorType *type = profile->sensors; type->name != NULL; type++)
      check_type(type);
}

/* Table B.1.3. */
static void test_numbers(void) {
  for (int n = 0; n < 300; n++) {
    bool is_listed = n <= 18 || (n >= 20 && n <= 35) || (n >= 38 && n <= 41) ||
                     (n >= 50 && n <= 54) || (n >= 101 && n <= 118) || n == 212 || n == 213 ||
                     n == 218 || n == 232 || n == 233 || n == 238;
    g_assert_cmpint(get_type(B, n) != NULL, ==, is_listed);
  }
  const KlProfile *mds = kl_profile_find("mds cpu");
  g_assert_cmpint(kl_profile_get_sensor(mds, 1, 8, 0)->kind, ==, KL_SENSOR_COUNTER);
  g_assert_cmpint(kl_profile_get_sensor(mds, 200, 8, 0)->kind, ==, KL_SENSOR_LINEAR);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/types/readings", test_readings);
  g_test_add_func("/types/overflow-mark", test_overflow_mark);
  g_test_add_func("/types/frequency-jump", test_frequency_jump);
  g_test_add_func("/types/every-type", test_every_type);
  g_test_add_func("/types/numbers", test_numbers);
  return g_test_run();
}
