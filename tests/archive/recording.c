/* Recorders in a running project: qualities, replays, and changes of the clocks. */
#include "engine/archive/archive.h"
#include "engine/archive/periods.h"
#include "engine/base/time.h"
#include "engine/project/project.h"
#include "simio/plant/plant.h"
#include "tests/support/rig.h"
#include "tests/support/scratch.h"

/* In 2026, 02:00 becomes 03:00 on 29 March, and 03:00 becomes 02:00 on 25 October. */
#define CENTRAL_EUROPE "CET-1CEST,M3.5.0,M10.5.0/3"
#define SPRING_DAY "2026-03-29T00:00:00"
#define AUTUMN_DAY "2026-10-25T00:00:00"

static KlProgram *build(const char *recorders, const char *body) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autofree char *xml = g_strconcat("<project version='1'><variables file='v.csv'/><programs>"
                                     "<program file='a.krg'/></programs><archive>",
                                     recorders, "</archive></project>", NULL);
  g_autofree char *text = kl_rig_wrap(body);
  kl_scratch_write(scratch, "project.xml", xml);
  kl_scratch_write(scratch, "a.krg", text);
  kl_scratch_write(scratch, "v.csv", "name,board,input,initial\nВА1,1,1,0\nРВ1,0,0,1\n");
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProject) project = kl_project_open(scratch->folder, diagnostics);
  KlProgram *program =
      project != NULL ? kl_project_build(project, NULL, &kl_plant_service, diagnostics) : NULL;
  if (program == NULL)
    g_error("%s", kl_diagnostics_format(diagnostics, false));
  return program;
}

static int64_t parse_time(const char *text) {
  int64_t time_us = 0;
  g_assert_true(kl_time_parse(text, &time_us, NULL));
  return time_us;
}

typedef struct {
  GString *text;
  int64_t start_us, unit_us;
} Listing;

static void list_sample(const KlSample *sample, void *data) {
  const Listing *listing = data;
  g_string_append_printf(listing->text, "%g:%g",
                         (double)(sample->time_us - listing->start_us) / (double)listing->unit_us,
                         sample->value);
  if (sample->quality != KL_SAMPLE_GOOD)
    g_string_append_printf(listing->text, "/%d", sample->quality);
  g_string_append_c(listing->text, ' ');
}

/* Of the recorder's first pen: "TIME:VALUE" in cycles from the start, and "/QUALITY" if not good.
 */
static void expect_samples(const KlRuntimeSettings *settings, uint16_t recorder,
                           const char *expected) {
  g_autoptr(GString) text = g_string_new(NULL);
  kl_archive_read_samples(settings->archive, (KlPenId){ recorder, 1 }, 0, INT64_MAX, list_sample,
                          &(Listing){ text, settings->start_us, settings->period_us });
  g_assert_cmpstr(g_strchomp(text->str), ==, expected);
}

static void test_a_broken_signal_is_recorded_as_bad(void) {
  g_autoptr(KlProgram) program =
      build("<recorder number='1' period='1s'><pen variable='ВА1'/></recorder>"
            "<recorder number='2' kind='event'><pen variable='ВА1'/></recorder>"
            "<recorder number='3' kind='derived' source='1' period='2s'><pen/></recorder>",
            "(пв1,пв2,пв9,пв9,пв9,пц1)=Статистика(2,1,1,010126,0,0,010126,2,0,0)\n"
            "(пв3,пв4,пв9,пв9,пв9,пц2)=Статистика(2,1,1,010126,0,0,010126,6,0,0)");
  g_autoptr(KlArchive) archive = kl_archive_open(NULL);
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.archive = archive;
  g_autoptr(KlRig) rig = kl_rig_new_full(program, &settings, NULL);
  const double milliamperes[] = { 12, 12, 12, 0, 8, 8, 8 };
  for (size_t i = 0; i < G_N_ELEMENTS(milliamperes); i++) {
    kl_rig_set(rig, "ВА1.raw", milliamperes[i]);
    kl_rig_run(rig, 1);
  }
  expect_samples(&settings, 1, "0:50 1:50 2:50 3:50/0 4:25 5:25 6:25");
  expect_samples(&settings, 2, "0:50 3:50/0 4:25");
  expect_samples(&settings, 3, "2:50 4:37.5/0 6:25");
  /* Статистика's grades are 1 for good and 2 for bad. */
  g_assert_cmpfloat(kl_rig_get(rig, "пв2"), ==, 1);
  g_assert_cmpfloat(kl_rig_get(rig, "пв4"), ==, 2);

  for (uint16_t recorder = 1; recorder <= 2; recorder++) {
    KlTrendBucket buckets[6];
    kl_archive_read_trend(archive, (KlPenId){ recorder, 1 }, settings.start_us,
                          settings.start_us + 6 * G_TIME_SPAN_SECOND, buckets, 6);
    for (int i = 0; i < 6; i++)
      g_assert_cmpint(buckets[i].has_gap, ==, i == 3);
  }
}

static char *digest_file(const char *path) {
  g_autofree char *bytes = NULL;
  gsize size = 0;
  g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
  return g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)bytes, size);
}

static void expect_replay(const KlRig *original, KlRuntimeSettings settings, int cycles) {
  settings.replayed_cycles = cycles;
  g_autoptr(KlRig) replay = kl_rig_new_full(
      original->program, &settings, kl_journal_copy(kl_runtime_get_journal(original->runtime)));
  kl_rig_run(replay, cycles);
  g_assert_cmpmem(kl_runtime_get_image(replay->runtime), kl_runtime_get_image_size(replay->runtime),
                  kl_runtime_get_image(original->runtime),
                  kl_runtime_get_image_size(original->runtime));
  g_assert_cmpuint(replay->events->len, ==, original->events->len);
}

static void test_a_replay_is_identical_and_writes_nothing(void) {
  enum { CYCLES = 6 };
  g_autoptr(KlProgram) program =
      build("<recorder number='1' period='1s'><pen variable='пв1'/></recorder>"
            "<recorder number='2' kind='derived' source='1' period='4s'><pen/></recorder>"
            "<recorder number='3' kind='event'><pen/></recorder>",
            "пв1=ЧтТрТ(1,1)+1 пв2=пв2+ЧтТрТ(2,1)+ЧтТрТ(3,1) пц1=ЗпСбТр(3,1,пв1)\n"
            "(пв3,пв9,пв9,пв9,пв9,пц2)=Статистика(1,1,2,010126,0,0,020126,0,0,0)\n"
            "пв4=ReadR32(1)+1 WriteR32(1,пв4) Сообщение(\"цикл\")");
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlArchive) archive = kl_archive_open(scratch->folder);
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.archive = archive;
  KlRig *earlier = kl_rig_new_full(program, &settings, NULL);
  kl_rig_run(earlier, CYCLES);
  kl_rig_free(earlier);

  settings.start_us += CYCLES * settings.period_us;
  g_autoptr(KlRig) original = kl_rig_new_full(program, &settings, NULL);
  kl_rig_run(original, CYCLES);
  /* Both counters went on from the earlier run, so the image depends on the archive. */
  g_assert_cmpfloat(kl_rig_get(original, "пв1"), ==, 2 * CYCLES);
  g_assert_cmpfloat(kl_rig_get(original, "пв4"), ==, 2 * CYCLES);

  /* Every commit goes to the log. */
  const char *path = kl_scratch_path(scratch, "archive.sqlite-wal");
  kl_archive_flush(archive);
  g_autofree char *before = digest_file(path);
  expect_replay(original, settings, CYCLES);
  kl_archive_flush(archive);
  g_autofree char *after = digest_file(path);
  g_assert_cmpstr(after, ==, before);

  g_autoptr(KlArchive) empty = kl_archive_open(NULL);
  settings.archive = empty;
  expect_replay(original, settings, CYCLES);
  for (uint16_t recorder = 1; recorder <= 3; recorder++)
    expect_samples(&settings, recorder, "");
  g_autoptr(GPtrArray) events = kl_archive_read_events(empty, 0, INT64_MAX, 1);
  g_assert_cmpuint(events->len, ==, 0);
  g_assert_cmpint(kl_archive_get_end(empty), ==, INT64_MIN);

  settings.archive = NULL;
  expect_replay(original, settings, CYCLES);
}

/* Counts the quarters of an hour in each period of a derived recorder. */
static void expect_quarters(const char *day, const char *period, int cycles, const char *expected) {
  g_autofree char *recorders =
      g_strconcat("<recorder number='1' period='15m'><pen variable='РВ1'/></recorder>"
                  "<recorder number='2' kind='derived' source='1' period='",
                  period, "'><pen statistic='sum'/></recorder>", NULL);
  g_autoptr(KlProgram) program = build(recorders, "пв1=1");
  g_autoptr(KlArchive) archive = kl_archive_open(NULL);
  KlRuntimeSettings settings = { .period_us = 15 * G_TIME_SPAN_MINUTE,
                                 .start_us = parse_time(day),
                                 .archive = archive };
  g_autoptr(KlRig) rig = kl_rig_new_full(program, &settings, NULL);
  kl_rig_run(rig, cycles + 1);
  expect_samples(&settings, 2, expected);
}

static void test_a_recorder_crosses_a_change_of_the_clocks(void) {
  expect_quarters(SPRING_DAY, "1d", 188, "92:92 188:96");
  expect_quarters(AUTUMN_DAY, "1d", 196, "100:100 196:96");
  expect_quarters(SPRING_DAY, "1h", 16, "4:4 8:4 12:4 16:4");
  expect_quarters(AUTUMN_DAY, "1h", 16, "4:4 8:4 12:4 16:4");
  expect_quarters(SPRING_DAY, "2h", 20, "8:8 12:4 20:8");
  expect_quarters(AUTUMN_DAY, "2h", 28, "8:8 20:12 28:8");
  /* 00:45, 01:30, 03:00 and 03:45; then 00:45, 01:30, the first 02:15, and 03:00. */
  expect_quarters(SPRING_DAY, "45m", 11, "3:3 6:3 8:2 11:3");
  expect_quarters(AUTUMN_DAY, "45m", 16, "3:3 6:3 9:3 16:7");
}

static void test_periods_tile_the_day_of_a_change(void) {
  const char *const days[] = { SPRING_DAY, AUTUMN_DAY };
  for (size_t i = 0; i < G_N_ELEMENTS(days); i++) {
    int64_t start_us = parse_time(days[i]);
    for (int64_t period_us = G_TIME_SPAN_MINUTE; period_us <= G_TIME_SPAN_DAY;
         period_us += G_TIME_SPAN_MINUTE) {
      int64_t begin_us = start_us;
      int64_t end_us = start_us;
      for (int minute = 0; G_TIME_SPAN_DAY % period_us == 0 && minute < 6 * 60; minute++) {
        int64_t time_us = start_us + minute * G_TIME_SPAN_MINUTE;
        if (time_us == end_us) {
          begin_us = end_us;
          end_us = kl_period_next(begin_us, period_us);
        }
        g_assert_cmpint(kl_period_floor(time_us, period_us), ==, begin_us);
        g_assert_cmpint(kl_period_next(time_us, period_us), ==, end_us);
      }
    }
  }
}

int main(int argc, char **argv) {
  g_setenv("TZ", CENTRAL_EUROPE, TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/recording/bad-quality", test_a_broken_signal_is_recorded_as_bad);
  g_test_add_func("/recording/replay", test_a_replay_is_identical_and_writes_nothing);
  g_test_add_func("/recording/summer-time", test_a_recorder_crosses_a_change_of_the_clocks);
  g_test_add_func("/recording/periods", test_periods_tile_the_day_of_a_change);
  return g_test_run();
}
