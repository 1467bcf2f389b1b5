/* `bench-soak [DAYS]`: the boiler works for so many virtual days, 30 by default, in a session like
 * the studio's. Exits with 1 unless memory stays flat and the archive within its times of keeping.
 * docs/performance.md has the method. */
#include "engine/archive/service.h"
#include "engine/debug/session.h"
#include "simio/plant/plant.h"
#include "simio/sim/world.h"
#include "tests/bench/soak-audit.h"
#include "tests/bench/soak-shifts.h"
#include "tests/support/rig.h"
#include "tests/support/scratch.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

/* By the end of the second day, SQLite's caches are full and old samples are being deleted. */
enum { DEFAULT_DAYS = 30, SETTLED_DAY = 2, FEWEST_DAYS = 4, MOST_DAYS = 1000 };
/* As in the studio: how often a report is taken, and after how many the trend is read. */
enum { FRAME_US = 40000, FRAMES_PER_TREND = 10, TREND_WIDTH = 1000 };

static const double MEBIBYTE = 1024 * 1024;
static const double MOST_MEMORY_GROWTH = 1.02, MOST_FILE_GROWTH = 1.25, LEAST_BURNING = 0.95;

typedef struct {
  uint64_t last_cycle;
  char *digest; /* of the image after it */
  ShiftTally tally;
  guint events, alarms;
  size_t resident, history;
  Audit archive;
} Day;

typedef struct {
  KlSuite *suite;
  KlArchive *archive;
  KlSession *session;
  Shifts *shifts;
  size_t image_size;
  KlReport *report; /* the latest */
  Day *days, *today;
  int day_count;
  bool has_failed;
} Soak;

static void require(Soak *soak, bool holds, const char *what) {
  if (!holds)
    printf("FAILED: %s\n", what);
  soak->has_failed |= !holds;
}

static const KlRecorders *get_recorders(const Soak *soak) {
  return kl_archive_setup_get_recorders(
      kl_program_get_setup(soak->suite->program, &kl_archive_service));
}

static KlPenId get_first_pen(const Soak *soak) {
  const KlArchiveRecorder *recorder = get_recorders(soak)->list->pdata[0];
  return ((const KlArchivePen *)recorder->pens->pdata[0])->id;
}

static KlPlace find(const Soak *soak, const char *name) {
  KlPlace place;
  g_assert_true(kl_program_find(soak->suite->program, name, NULL, &place, NULL));
  return place;
}

static int64_t get_now(const Soak *soak) { return kl_image_header(soak->report->image)->now_us; }

static char *digest_image(const Soak *soak) {
  return g_compute_checksum_for_data(G_CHECKSUM_SHA256, soak->report->image, soak->image_size);
}

static size_t measure_resident(void) {
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents("/proc/self/statm", &text, NULL, NULL));
  return strtoull(strchr(text, ' '), NULL, 10) * (size_t)sysconf(_SC_PAGESIZE);
}

/* Starting */

static KlSuite *build(const KlProject *project, KlDiagnostics *diagnostics) {
  g_autofree char *scenarios = kl_test_source_path("tests/bench/soak.scenario");
  g_autoptr(KlProgram) program = kl_project_build(project, NULL, &kl_plant_service, diagnostics);
  KlSuite *suite = kl_suite_new(project, program, &kl_sim_world);
  kl_suite_add_file(suite, scenarios, NULL, diagnostics);
  g_autofree char *report = kl_diagnostics_format(diagnostics, false);
  g_assert_cmpstr(report, ==, "");
  return suite;
}

static KlRuntime *start_runtime(const Soak *soak, int64_t start_us) {
  KlRuntimeSettings settings = soak->suite->settings;
  settings.period_us = soak->suite->context.period_us;
  settings.start_us = start_us;
  settings.archive = soak->archive;
  return kl_runtime_new(soak->suite->program, &settings, kl_sim_world.new_io(),
                        kl_journal_copy(soak->suite->journal));
}

/* Events and hourly figures may be kept for longer than the soak lasts. So the archive gets a short
 * earlier run, whose records come of age halfway through. */
static void run_earlier(const Soak *soak, int64_t start_us) {
  const int64_t length_us = 4 * G_TIME_SPAN_HOUR;
  int64_t age_us = get_recorders(soak)->keep_us - soak->day_count * G_TIME_SPAN_DAY / 2;
  g_autoptr(KlRuntime) runtime = start_runtime(soak, start_us - MAX(age_us, 0) - length_us);
  for (int64_t time_us = 0; time_us < length_us; time_us += soak->suite->context.period_us)
    g_assert_true(kl_runtime_run_cycle(runtime));
  kl_archive_flush(soak->archive);
}

static void start_session(Soak *soak, const GPtrArray *pens, int64_t start_us) {
  KlRuntime *runtime = start_runtime(soak, start_us);
  soak->image_size = kl_runtime_get_image_size(runtime);
  soak->session = kl_session_new(runtime);
  soak->shifts = shifts_start(soak->session, soak->suite->files->pdata[0], find(soak, "ВД7"));
  g_autofree KlPlace *places = g_new(KlPlace, pens->len);
  for (guint i = 0; i < pens->len; i++)
    places[i] = find(soak, pens->pdata[i]);
  kl_session_set_pens(soak->session, places, pens->len);
  kl_session_set_tracing(soak->session, true);
  kl_session_set_speed(soak->session, 0);
}

/* Running */

static void read_trend(const Soak *soak) {
  KlTrendBucket buckets[TREND_WIDTH];
  kl_archive_read_trend(soak->archive, get_first_pen(soak), get_now(soak) - G_TIME_SPAN_DAY,
                        get_now(soak), buckets, TREND_WIDTH);
}

static void take_report(Soak *soak) {
  KlReport *report = NULL;
  while ((report = kl_session_take_report(soak->session)) == NULL)
    g_usleep(FRAME_US);
  g_clear_pointer(&soak->report, kl_report_unref);
  soak->report = report;
  kl_session_finish_calls(soak->session);
  g_assert_null(report->fault);
  soak->today->events += report->events->len;
  for (guint i = 0; i < report->events->len; i++) {
    const KlEvent *event = report->events->pdata[i];
    soak->today->alarms += kl_status_get_info(event->status)->sound == KL_SOUND_ALARM;
  }
}

/* Does what the window does, until the session has carried out its commands and is paused. */
static void watch(Soak *soak) {
  for (int frame = 1;; frame++) {
    take_report(soak);
    if (soak->report->is_current && soak->report->state != KL_RUN_RUNNING)
      return;
    if (frame % FRAMES_PER_TREND == 0)
      read_trend(soak);
    g_usleep(FRAME_US);
  }
}

static void measure_history(KlDebugger *debugger, void *size) {
  *(size_t *)size = kl_history_get_size(kl_debugger_get_history(debugger));
}

static void run_day(Soak *soak) {
  Day *day = soak->today;
  kl_session_resume(soak->session, KL_RESUME_RUN);
  watch(soak);
  kl_session_call(soak->session, (KlSessionCall){ .work = measure_history, .data = &day->history });
  watch(soak);
  day->last_cycle = soak->report->moment.cycle;
  day->digest = digest_image(soak);
  day->tally = shifts_take_tally(soak->shifts);
  day->archive = audit_archive(soak->archive, get_recorders(soak), get_now(soak));
  day->resident = measure_resident();
}

static double get_burning(const Day *day) {
  return (double)day->tally.burning_cycles / (double)day->tally.cycles;
}

static void print_day(const Day *day, int number) {
  if (number == 1)
    puts("day  burning entries events alarms | MiB: resident history archive   WAL | oldest, days: "
         "1 s pens, events");
  printf("%3d %7.1f%% %7u %6u %6u | %13.1f %7.1f %7.1f %5.1f | %22.2f %7.2f\n", number,
         100 * get_burning(day), day->tally.entries, day->events, day->alarms,
         (double)day->resident / MEBIBYTE, (double)day->history / MEBIBYTE,
         (double)day->archive.file_size / MEBIBYTE, (double)day->archive.log_size / MEBIBYTE,
         (double)day->archive.sample_age_us / G_TIME_SPAN_DAY,
         (double)day->archive.event_age_us / G_TIME_SPAN_DAY);
  fflush(stdout);
}

/* Judging */

static void judge_day(Soak *soak, const Day *day) {
  require(soak, day->tally.failures == 0, "the boiler behaves as the scenarios expect");
  require(soak, get_burning(day) >= LEAST_BURNING, "the boiler burns nearly all day");
  require(soak, day->tally.entries > 0 && day->alarms > 0, "each day has actions and alarms");
  require(soak, kl_archive_get_problem(soak->archive) == KL_ARCHIVE_SOUND, "the archive is sound");
  require(soak, day->archive.overdue_rows == 0, "no row outlives its time of keeping");
  require(soak, day->archive.missing_samples == 0, "the last day's samples are all there");
  require(soak, day->archive.recent_events == day->events, "the last day's events are all there");
}

static void judge_memory(Soak *soak) {
  const Day *full = &soak->days[SETTLED_DAY - 1];
  while (full < soak->today && full->history + 2 * soak->image_size < KL_DEFAULT_HISTORY_BYTES)
    full++;
  size_t most = 0;
  for (const Day *day = full; day <= soak->today; day++)
    most = MAX(most, day->resident);
  double growth = (double)most / (double)full->resident;
  printf("memory: %.1f MiB on day %d, and at most %.3f × that from then on; the target is %.2f\n",
         (double)full->resident / MEBIBYTE, (int)(full - soak->days) + 1, growth,
         MOST_MEMORY_GROWTH);
  require(soak, full < soak->today, "the history's budget is full before the last day");
  require(soak, growth <= MOST_MEMORY_GROWTH, "memory is flat");
}

static double get_disk_size(const Day *day) {
  return (double)(day->archive.file_size + day->archive.log_size);
}

static void judge_archive(Soak *soak) {
  const Day *settled = &soak->days[SETTLED_DAY - 1];
  double most = 0;
  for (const Day *day = settled; day <= soak->today; day++)
    most = MAX(most, get_disk_size(day));
  double growth = most / get_disk_size(settled);
  printf("archive: %.1f MiB on day %d, and at most %.3f × that from then on; the target is %.2f\n",
         get_disk_size(settled) / MEBIBYTE, SETTLED_DAY, growth, MOST_FILE_GROWTH);
  require(soak, growth <= MOST_FILE_GROWTH, "the archive stops growing");
  require(soak, soak->today->archive.first_event > soak->days[0].archive.first_event,
          "old events have been deleted");
}

static double read_clock(void) { return (double)clock() / CLOCKS_PER_SEC; }

static void judge_going_back(Soak *soak) {
  double slowest = 0;
  for (int i = soak->day_count - 2; i >= 0; i--) {
    double start = read_clock();
    kl_session_seek(soak->session, (KlMoment){ .cycle = soak->days[i].last_cycle });
    watch(soak);
    slowest = MAX(slowest, read_clock() - start);
    g_autofree char *digest = digest_image(soak);
    require(soak, g_str_equal(digest, soak->days[i].digest), "a day ends as it did, bit for bit");
  }
  printf("going back to the end of each day: at most %.0f ms\n", slowest * 1000);
}

static void judge_new_future(Soak *soak) {
  uint64_t cycle = soak->today->last_cycle - soak->today->tally.cycles / 2;
  shifts_end(soak->session);
  kl_session_seek(soak->session, (KlMoment){ .cycle = cycle });
  KlPlace load = find(soak, "РВ1");
  kl_session_write(soak->session, load, kl_value_zero(load.type));
  watch(soak);
  int64_t first_us = 0, last_us = 0;
  kl_archive_get_extent(soak->archive, get_first_pen(soak), &first_us, &last_us);
  g_autoptr(GPtrArray) later =
      kl_archive_read_events(soak->archive, get_now(soak) + G_USEC_PER_SEC, INT64_MAX, 1);
  require(soak,
          soak->report->present.cycle == cycle && later->len == 0 && last_us <= get_now(soak) &&
              last_us > get_now(soak) - G_USEC_PER_SEC,
          "a change half a day ago takes the archive back");
}

static void run(Soak *soak) {
  for (int i = 0; i < soak->day_count; i++) {
    soak->today = &soak->days[i];
    run_day(soak);
    print_day(soak->today, i + 1);
    judge_day(soak, soak->today);
    if (soak->has_failed)
      return;
  }
  printf("%d days: %.0f s of processor time\n", soak->day_count, read_clock());
  judge_memory(soak);
  judge_archive(soak);
  judge_going_back(soak);
  judge_new_future(soak);
}

static void clear(Soak *soak) {
  kl_session_free(soak->session);
  kl_report_unref(soak->report);
  kl_archive_unref(soak->archive);
  kl_suite_unref(soak->suite);
  for (int i = 0; i < soak->day_count; i++)
    g_free(soak->days[i].digest);
  g_free(soak->days);
}

int main(int argc, char **argv) {
  gint64 days = DEFAULT_DAYS;
  if (argc > 2 ||
      (argc == 2 && !g_ascii_string_to_signed(argv[1], 10, FEWEST_DAYS, MOST_DAYS, &days, NULL))) {
    fprintf(stderr, "usage: bench-soak [DAYS], from %d to %d\n", FEWEST_DAYS, MOST_DAYS);
    return 2;
  }
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autofree char *folder = kl_test_source_path("projects/boiler");
  g_autoptr(KlProject) project = kl_project_open(folder, diagnostics);
  g_assert_nonnull(project);
  Soak soak = { .suite = build(project, diagnostics),
                .archive = kl_archive_open(scratch->folder),
                .days = g_new0(Day, days),
                .day_count = (int)days };
  kl_archive_set_waiting(soak.archive, true);
  int64_t start_us = kl_rig_default_settings().start_us;
  run_earlier(&soak, start_us);
  start_session(&soak, project->pens, start_us);
  run(&soak);
  clear(&soak);
  return soak.has_failed;
}
