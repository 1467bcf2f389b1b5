#include "engine/base/time.h"

/* -1 if it is refused. */
static int64_t read_with(bool (*parse)(const char *, int64_t *, GError **), const char *text) {
  int64_t microseconds = 0;
  return parse(text, &microseconds, NULL) ? microseconds : -1;
}

static void test_durations(void) {
  static const struct {
    const char *text;
    int64_t microseconds;
  } cases[] = {
    { "100ms", 100000 },    { "1,5 S", 1500000 }, { "1h30m", 5400000000 },
    { "2d", 172800000000 }, { "250 мс", 250000 }, { "0s", 0 },
    { "100", -1 },          { "", -1 },           { "-1s", -1 },
    { "1s1h", -1 },         { "s", -1 },          { "1e3s", -1 },
    { "36501d", -1 },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    g_assert_cmpint(read_with(kl_duration_parse, cases[i].text), ==, cases[i].microseconds);
  g_autofree char *text = kl_duration_format(5400000000);
  g_assert_cmpstr(text, ==, "90m");
  g_assert_cmpint(read_with(kl_period_parse, "1ms"), ==, 1000);
  g_assert_cmpint(read_with(kl_period_parse, "0ms"), ==, -1);
  g_assert_cmpint(read_with(kl_period_parse, "25h"), ==, -1);
}

/* The zone is UTC+1 in winter, and 2026-01-01T00:00:00Z is second 1767225600. */
static void test_instants(void) {
  const int64_t new_year_us = INT64_C(1767225600) * G_USEC_PER_SEC;
  g_assert_cmpint(read_with(kl_time_parse, "2026-01-01T01:00:00.25"), ==, new_year_us + 250000);
  g_assert_cmpint(read_with(kl_time_parse, "01.01.2026 1:00"), ==, new_year_us);
  g_assert_cmpint(read_with(kl_time_parse, "2026-01-01"), ==, new_year_us - G_TIME_SPAN_HOUR);
  g_assert_cmpint(read_with(kl_time_parse, "2026-01-01T00:00:00Z"), ==, new_year_us);
  g_assert_cmpint(read_with(kl_time_parse, "2026-02-30T00:00:00"), ==, -1);
  g_assert_cmpint(read_with(kl_time_parse, "2026-03-29T02:30:00"), ==, -1);
  g_autofree char *text = kl_time_format(-1000);
  g_assert_cmpstr(text, ==, "1970-01-01T00:59:59.999");
  g_assert_null(kl_time_to_local(INT64_MAX));
}

static void test_round_trips(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int round = 0; round < 500; round++) {
    int64_t duration_us = (int64_t)g_rand_int(random) * (round % 2 ? 1 : 60000);
    g_autofree char *duration = kl_duration_format(duration_us);
    g_assert_cmpint(read_with(kl_duration_parse, duration), ==, duration_us);
    /* As text, since an hour of each autumn comes twice. */
    g_autofree char *time = kl_time_format((int64_t)g_rand_int(random) * 977000);
    g_autofree char *again = kl_time_format(read_with(kl_time_parse, time));
    g_assert_cmpstr(again, ==, time);
  }
}

int main(int argc, char **argv) {
  g_setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/time/durations", test_durations);
  g_test_add_func("/time/instants", test_instants);
  g_test_add_func("/time/round-trips", test_round_trips);
  return g_test_run();
}
