/* projects/gas-metering does what its comments promise. */
#include "engine/archive/archive.h"
#include "tests/support/plant-rig.h"

#include <math.h>
#include <string.h>

#define PROJECT "projects/gas-metering"

/* Hours end between cycles of this many seconds. */
enum { ODD_PERIOD = 7, HOUR = 3600, CONTRACT_HOUR = 10, HOURS = CONTRACT_HOUR + 24 };

static KlRig *open_with_odd_period(KlArchive *archive) {
  g_autoptr(KlRig) usual = kl_plant_rig_open(PROJECT);
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.period_us = (int64_t)ODD_PERIOD * G_USEC_PER_SEC;
  settings.archive = archive;
  return kl_rig_new_full(usual->program, &settings, NULL);
}

/* Adds up the measured flow second by second, until just after the first whole contract day. */
static void run_and_add_up(KlRig *rig, double hourly[HOURS + 1]) {
  kl_rig_run(rig, 1);
  for (int second = 0; second < HOURS * HOUR + ODD_PERIOD; second++) {
    if (second % ODD_PERIOD == 0)
      kl_rig_run(rig, 1);
    hourly[second / HOUR] += kl_rig_get(rig, "АВ1") / HOUR;
  }
}

/* The integral of the model's demand, 9000·(1 + 0.12·cos(π·(t - 8)/6)), over one hour. */
static double find_demand(int hour) {
  return 9000 * (1 + 0.12 * 6 / G_PI * (sin(G_PI * (hour - 7) / 6) - sin(G_PI * (hour - 8) / 6)));
}

/* The volume is the fourth figure after the row's label. */
static double read_volume(const char *report, const char *label) {
  char *rest = strstr(report, label);
  g_assert_nonnull(rest);
  rest += strlen(label);
  double figure = 0;
  for (int i = 0; i < 4; i++)
    figure = g_ascii_strtod(rest, &rest);
  return figure;
}

static void test_totals_and_report(void) {
  g_autoptr(KlArchive) archive = kl_archive_open(NULL);
  g_autoptr(KlRig) rig = open_with_odd_period(archive);
  double hourly[HOURS + 1] = { 0 };
  run_and_add_up(rig, hourly);
  g_autofree char *report = kl_archive_read_document(archive, 1, 0, NULL);
  g_assert_nonnull(report);
  g_assert_nonnull(strstr(report, "с 10:00 01.01.2026 до 10:00 02.01.2026"));

  double daily = 0;
  for (int hour = CONTRACT_HOUR; hour < HOURS; hour++) {
    g_autofree char *label = g_strdup_printf("%02d:00 – %02d:00", hour % 24, (hour + 1) % 24);
    g_assert_cmpfloat_with_epsilon(read_volume(report, label), hourly[hour], 0.06);
    g_assert_cmpfloat_with_epsilon(hourly[hour], find_demand(hour), 0.003 * hourly[hour]);
    daily += hourly[hour];
  }
  g_assert_cmpfloat_with_epsilon(read_volume(report, "За сутки"), daily, 0.1);
  kl_assert_near(rig, "АВ4", hourly[HOURS - 1], 0.01);
  kl_assert_near(rig, "АВ6", daily, 0.02);
  kl_assert_value(rig, "АВ3", kl_rig_get(rig, "АВ5"));
  g_assert_cmpint(kl_rig_count_events(rig, "Сутки закрыты"), ==, 2);
  g_assert_cmpint(rig->events->len, ==, 2);
}

static void test_moves_by_itself(void) {
  g_autoptr(KlRig) rig = kl_plant_rig_open(PROJECT);
  double least = INFINITY, most = 0;
  kl_rig_run_seconds(rig, 1);
  for (int second = 1; second < 60; second++) {
    kl_rig_run_seconds(rig, 1);
    least = fmin(least, kl_rig_get(rig, "АВ1"));
    most = fmax(most, kl_rig_get(rig, "АВ1"));
  }
  g_assert_cmpfloat(most - least, >, 0.05 * most);
  g_assert_cmpint(rig->events->len, ==, 0);
}

static void test_report_prints_on_request(void) {
  g_autoptr(KlRig) rig = open_with_odd_period(NULL);
  kl_rig_set(rig, "РВ2", 1);
  kl_rig_set(rig, "ВД1", 1);
  kl_rig_run_seconds(rig, HOUR + 60);
  g_assert_cmpint(kl_rig_count_events(rig, "Отчёт будет готов"), ==, 1);
  g_assert_cmpint(kl_rig_count_events(rig, "“Суточный отчёт”"), ==, 0);
  kl_rig_set(rig, "ВД1", 0);
  kl_rig_run(rig, 1);
  kl_rig_set(rig, "ВД1", 1);
  kl_rig_run(rig, 10);
  g_assert_cmpint(kl_rig_count_events(rig, "“Суточный отчёт”"), ==, 1);
}

static void test_broken_sensor_is_timed(void) {
  g_autoptr(KlRig) rig = open_with_odd_period(NULL);
  kl_rig_run(rig, 10);
  kl_rig_inject(rig, "ВА2:break");
  kl_rig_run(rig, 20);
  kl_assert_value(rig, "ДВ1", 1);
  g_assert_cmpfloat(kl_rig_get(rig, "АВ1"), >, 7000);
  kl_rig_clear(rig, "ВА2:break");
  kl_rig_run_seconds(rig, HOUR);
  kl_assert_value(rig, "АВ7", 20 * ODD_PERIOD);
  g_assert_cmpint(kl_rig_count_events(rig, "отказ датчика"), ==, 1);
  g_assert_cmpint(kl_rig_count_events(rig, "снова в норме"), ==, 1);
}

static void test_wrong_density_stops_the_count(void) {
  g_autoptr(KlRig) rig = kl_plant_rig_open(PROJECT);
  kl_rig_set(rig, "РВ3", 0.5);
  kl_rig_run_seconds(rig, 10);
  kl_assert_value(rig, "АВ3", 0);
  g_assert_cmpint(kl_rig_count_events(rig, "расход не вычисляется"), ==, 1);
}

static void test_ends_of_the_range(void) {
  g_autoptr(KlRig) rig = kl_plant_rig_open(PROJECT);
  kl_rig_set(rig, "РВ1", 0);
  kl_rig_run_seconds(rig, 30);
  double volume = kl_rig_get(rig, "АВ3");
  kl_rig_run_seconds(rig, 300);
  kl_assert_value(rig, "АВ3", volume);
  g_assert_cmpint(rig->events->len, ==, 0);

  kl_rig_set(rig, "РВ1", 14000);
  kl_rig_run_seconds(rig, 60);
  g_assert_cmpint(kl_rig_count_events(rig, "ПЕРЕГРУЗКА"), >, 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/gas-metering/totals-and-report", test_totals_and_report);
  g_test_add_func("/gas-metering/moves-by-itself", test_moves_by_itself);
  g_test_add_func("/gas-metering/report-prints-on-request", test_report_prints_on_request);
  g_test_add_func("/gas-metering/broken-sensor-is-timed", test_broken_sensor_is_timed);
  g_test_add_func("/gas-metering/wrong-density-stops-the-count",
                  test_wrong_density_stops_the_count);
  g_test_add_func("/gas-metering/ends-of-the-range", test_ends_of_the_range);
  return g_test_run();
}
