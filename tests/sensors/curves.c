/* The temperature sensors against published tables. */
#include "engine/points/profile.h"
#include "tests/support/rig.h"

#include <math.h>

static const KlSensorScale scale = { 0, 100, 4, 20 };

static const KlSensorType *get_type(int number) {
  const KlSensorType *type = kl_profile_find_sensor(kl_profiles, number);
  g_assert_nonnull(type);
  return type;
}

/* With no `tolerance`, the signal is too flat to be read back. */
static void check_point(int number, double celsius, double signal, double tolerance) {
  const KlSensorType *type = get_type(number);
  double made = kl_sensor_get_signal(type, &scale, celsius, 0);
  double slope = kl_sensor_get_signal(type, &scale, celsius + 1, 0) - made;
  double error = fabs(made - signal);
  if (tolerance == 0) {
    made = kl_curve_get_junction(type->curve, celsius);
    g_assert_cmpfloat_with_epsilon(made, signal, 0.0006);
    return;
  }
  KlSensorReading reading = kl_sensor_read(type, &scale, signal, 0, NULL);
  if (error > tolerance * slope || fabs(reading.value - celsius) > tolerance)
    g_test_fail_printf("type %d at %g °C gives %g, and %g reads as %g °C", number, celsius, made,
                       signal, reading.value);
  if (celsius >= type->low && celsius <= type->high)
    g_assert_cmpint(reading.state, ==, KL_SIGNAL_GOOD);
}

/* NIST Monograph 175, GOST R 8.585-2001, NBS Monograph 125, IEC 751 and GOST 6651-2009. */
static void test_well_known(void) {
  static const struct {
    int number;
    double celsius, signal;
  } points[] = {
    { 1, 1768, 18.693 }, { 3, -40, -1.961 },  { 4, -200, -5.603 },  { 6, 100, 4.096 },
    { 6, 500, 20.644 },  { 7, 100, 2.774 },   { 9, 100, 1.338 },    { 10, 1200, 18.981 },
    { 11, 300, 22.843 }, { 20, 600, 5.583 },  { 21, 1600, 16.771 }, { 22, 1790, 13.470 },
    { 24, 400, 20.869 }, { 26, 600, 24.902 }, { 18, 200, 175.86 },  { 38, 200, 175.84 },
    { 14, -50, 78.46 },  { 12, 100, 139.10 }, { 16, 0, 46 },        { 17, 0, 53 },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(points); i++)
    check_point(points[i].number, points[i].celsius, points[i].signal, 0.1);
}

/* The types that each curve of the check values serves: at its own resistance, and at half. */
static const struct {
  const char *curve;
  int whole[4], half[4];
} uses[] = {
#define TC(name, number)                  \
  {                                       \
    .curve = (name), .whole = {(number) } \
  }
  TC("S-90", 1),
  TC("B-90", 2),
  TC("J-90", 3),
  TC("T-90", 4),
  TC("E-90", 5),
  TC("K-90", 6),
  TC("N-90", 7),
  TC("A1-90", 8),
  TC("A2-90", 9),
  TC("A3-90", 10),
  TC("L-90", 11),
  TC("R-90", 20),
  TC("S-68", 21),
  TC("B-68", 22),
  TC("J-68", 23),
  TC("T-68", 24),
  TC("E-68", 25),
  TC("K-68", 26),
  { "Pt385-90", { 18, 218 }, { 39 } },
  { "Pt385-68", { 38, 238 }, { 0 } },
  { "Pt391-94", { 12, 212 }, { 13, 213 } },
  { "Pt391-old", { 32, 232 }, { 33, 233 } },
  { "Cu428", { 14, 34 }, { 15, 35 } },
  { "Cu426", { 40 }, { 41 } },
  { "gr21", { 16 }, { 0 } },
  { "gr23", { 17 }, { 0 } },
};

static void check_row(char **cells) {
  double celsius = g_ascii_strtod(cells[1], NULL);
  double signal = g_ascii_strtod(cells[2], NULL);
  double tolerance = g_ascii_strtod(cells[4], NULL);
  if (g_str_equal(cells[0], "t90-t68")) {
    g_assert_cmpfloat_with_epsilon(kl_temperature_scale_difference(celsius), signal, tolerance);
    return;
  }
  for (size_t i = 0; i < G_N_ELEMENTS(uses); i++) {
    if (!g_str_equal(cells[0], uses[i].curve))
      continue;
    for (const int *number = uses[i].whole; *number != 0; number++)
      check_point(*number, celsius, signal, tolerance);
    for (const int *number = uses[i].half; *number != 0; number++)
      check_point(*number, celsius, signal / 2, tolerance);
    return;
  }
  g_assert_cmpstr(cells[0], ==, "Pt391-2009"); /* no sensor type has it */
}

static void test_check_values(void) {
  g_autofree char *path = kl_test_source_path("../shared/reference/sensor-check-values.csv");
  g_autofree char *text = NULL;
  if (!g_file_get_contents(path, &text, NULL, NULL)) {
    g_test_skip("the check values are not beside the checkout");
    return;
  }
  g_auto(GStrv) lines = g_strsplit(g_strstrip(text), "\n", -1);
  g_assert_cmpuint(g_strv_length(lines), >, 100);
  for (char **line = lines + 1; *line != NULL; line++) {
    g_auto(GStrv) cells = g_strsplit(*line, ",", 6);
    check_row(cells);
  }
}

static void test_round_trip(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  for (const KlSensorType *type = kl_profiles->sensors; type->name != NULL; type++) {
    const KlSensorScale whole = { type->low, type->high, 4, 20 };
    double start = type->kind == KL_SENSOR_TRANSMITTER ? type->low : MIN(type->low, -40);
    for (int i = 0; type->curve != NULL && i <= 2000; i++) {
      double celsius = start + (type->high - start) * i / 2000;
      double junction = g_rand_double_range(random, -30, 70);
      double signal = kl_sensor_get_signal(type, &whole, celsius, junction);
      KlSensorReading reading = kl_sensor_read(type, &whole, signal, junction, NULL);
      if (reading.state != KL_SIGNAL_GOOD || !(fabs(reading.value - celsius) < 0.002))
        g_test_fail_printf("type %d reads %g °C as %g", type->number, celsius, reading.value);
    }
  }
}

/* Type K gives 1.000 mV at 25 °C, and type B -0.002 mV. */
static void test_cold_junction(void) {
  g_assert_cmpfloat_with_epsilon(kl_sensor_read(get_type(6), &scale, 19.644, 25, NULL).value, 500,
                                 0.05);
  g_assert_cmpfloat_with_epsilon(kl_sensor_read(get_type(6), &scale, 0, 25, NULL).value, 25, 1e-4);
  g_assert_cmpfloat_with_epsilon(kl_sensor_get_signal(get_type(2), &scale, 1000, 25), 4.836,
                                 0.0015);
  g_assert_cmpfloat_with_epsilon(kl_sensor_get_signal(get_type(18), &scale, 0, 25), 100, 1e-9);
}

/* Type K gives 20.644 mV at 500 °C and 41.276 mV at 1000 °C. */
static void test_transmitter(void) {
  const KlSensorScale furnace = { 0, 1000, 4, 20 };
  double current = 4 + 16 * 20.644 / 41.276;
  g_assert_cmpfloat_with_epsilon(kl_sensor_read(get_type(106), &furnace, current, 25, NULL).value,
                                 500, 0.03);
  g_assert_cmpfloat_with_epsilon(kl_sensor_read(get_type(106), &furnace, 20, 0, NULL).value, 1000,
                                 1e-4);
}

/* At 1500 °C the two scales differ by 0.44 °C. */
static void test_shifted(void) {
  double signal = kl_sensor_get_signal(get_type(8), &scale, 1500, 0);
  g_assert_cmpfloat_with_epsilon(kl_sensor_read(get_type(28), &scale, signal, 0, NULL).value,
                                 1500.44, 0.01);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/curves/well-known", test_well_known);
  g_test_add_func("/curves/check-values", test_check_values);
  g_test_add_func("/curves/round-trip", test_round_trip);
  g_test_add_func("/curves/cold-junction", test_cold_junction);
  g_test_add_func("/curves/transmitter", test_transmitter);
  g_test_add_func("/curves/shifted", test_shifted);
  return g_test_run();
}
