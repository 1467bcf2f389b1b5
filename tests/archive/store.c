#include "engine/archive/runs.h"
#include "engine/archive/schema.h"
#include "tests/support/scratch.h"

#include <math.h>

enum { TIMES = 40000, BUCKETS = 50 };

static const KlPenId pen = { 1, 1 };

static void add(KlArchive *archive, int64_t time_us, double value, uint8_t quality) {
  kl_archive_add_sample(archive, pen, (KlSample){ time_us, value, .quality = quality });
}

static void copy_sample(const KlSample *sample, void *values) {
  g_assert_cmpfloat(((double *)values)[sample->time_us], ==, 0);
  ((double *)values)[sample->time_us] = sample->value;
}

/* The model is a value for each time, or 0. */
static void compare(KlArchive *archive, const double *model, int now, GRand *random) {
  g_autofree double *values = g_new0(double, TIMES);
  kl_archive_read_samples(archive, pen, 0, TIMES, copy_sample, values);
  g_assert_cmpmem(values, TIMES * sizeof(double), model, TIMES * sizeof(double));

  kl_archive_flush(archive);
  int from = g_rand_int_range(random, 0, now / 2 + 1);
  int to = g_rand_int_range(random, from + BUCKETS, MIN(2 * now + BUCKETS, TIMES));
  KlTrendBucket buckets[BUCKETS];
  kl_archive_read_trend(archive, pen, from, to, buckets, BUCKETS);
  double expected = 0;
  double found = 0;
  for (int time = from; time >= 0 && expected == 0; time--)
    expected = model[time];
  for (int time = from; time < to; time++)
    expected = fmax(expected, model[time]);
  for (int i = 0; i < BUCKETS; i++)
    found = fmax(found, buckets[i].max);
  g_assert_cmpfloat(found, ==, expected);
}

/* The latest samples, or a stretch among the others. */
static void erase_some(KlArchive *archive, double *model, int now, GRand *random) {
  int length = g_rand_int_range(random, 1, MIN(now, 3000) + 1);
  int from = g_rand_boolean(random) ? now - length : g_rand_int_range(random, 0, now - length + 1);
  kl_archive_erase_samples(archive, pen, from, from + length);
  memset(&model[from], 0, (length + 1) * sizeof *model);
  kl_archive_flush(archive);
}

static void test_reads_match_a_model(gconstpointer is_on_disk) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlArchive) archive = kl_archive_open(is_on_disk != NULL ? scratch->folder : NULL);
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  g_autofree double *model = g_new0(double, TIMES);
  for (int now = 1; now < TIMES; now += g_rand_int_range(random, 1, 4)) {
    bool is_late = g_rand_int_range(random, 0, 2000) == 0;
    KlSample sample = { is_late ? g_rand_int_range(random, 0, now) : now,
                        g_rand_double_range(random, 1, is_late ? 3 : 2), KL_SAMPLE_GOOD,
                        g_rand_int_range(random, 0, 20) == 0 };
    kl_archive_add_sample(archive, pen, sample);
    if (!sample.yields || model[sample.time_us] == 0)
      model[sample.time_us] = sample.value;
    if (g_rand_int_range(random, 0, 1500) == 0)
      erase_some(archive, model, now, random);
    if (g_rand_int_range(random, 0, 400) == 0)
      compare(archive, model, now, random);
  }
}

static void test_pulse_and_gap_show(void) {
  g_autoptr(KlArchive) archive = kl_archive_open(NULL);
  for (int time = 0; time < 100000; time++)
    add(archive, time, time == 31234, time == 71234 ? KL_SAMPLE_BAD : KL_SAMPLE_GOOD);
  kl_archive_flush(archive);
  KlTrendBucket buckets[10];
  kl_archive_read_trend(archive, pen, 0, 100000, buckets, 10);
  for (int i = 0; i < 10; i++) {
    g_assert_cmpfloat(buckets[i].max, ==, i == 3);
    g_assert_cmpint(buckets[i].has_gap, ==, i == 7);
  }
}

static void test_tails_are_summarised_between_batches(void) {
  enum { COUNT = 20000, WIDTH = 1000, BATCH = 333, BAD = 7777 };
  g_autoptr(KlArchive) archive = kl_archive_open(NULL);
  for (int time = 0; time < COUNT; time++) {
    /* The middle of each bucket has a peak and a dip of its own. */
    int peak = (time % WIDTH == 400) - (time % WIDTH == 600);
    add(archive, time, peak * time, time == BAD ? KL_SAMPLE_BAD : KL_SAMPLE_GOOD);
    if (time % BATCH == 0)
      kl_archive_flush(archive);
  }
  kl_archive_flush(archive);
  KlTrendBucket buckets[COUNT / WIDTH];
  kl_archive_read_trend(archive, pen, 0, COUNT, buckets, COUNT / WIDTH);
  for (int i = 0; i < COUNT / WIDTH; i++) {
    g_assert_cmpfloat(buckets[i].max, ==, i * WIDTH + 400);
    g_assert_cmpfloat(buckets[i].min, ==, -(i * WIDTH + 600));
    /* A summary that spans two buckets may carry its gap into the second. */
    if (i != BAD / WIDTH + 1)
      g_assert_cmpint(buckets[i].has_gap, ==, i == BAD / WIDTH);
  }
}

static void test_downtime_is_a_gap(void) {
  g_autoptr(KlArchive) archive = kl_archive_open(NULL);
  g_autoptr(GArray) retention = g_array_new(FALSE, FALSE, sizeof(KlRetention));
  for (int start = 0; start <= 60; start += 60) {
    kl_archive_begin_run(archive, start, retention);
    add(archive, start, 5, KL_SAMPLE_GOOD);
    kl_archive_end_cycle(archive, start + 25, NULL, 0);
  }
  KlTrendBucket buckets[10];
  kl_archive_read_trend(archive, pen, 0, 100, buckets, 10);
  for (int i = 0; i < 10; i++)
    g_assert_cmpint(buckets[i].max == 5, ==, "1110001110"[i] == '1');
}

static void test_texts_outlive_the_archive(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  const char *const texts[] = { "'); DROP TABLE events; --", "второй %s" };
  for (guint run = 0; run < 2; run++) {
    g_autoptr(KlArchive) archive = kl_archive_open(scratch->folder);
    kl_archive_add_document(archive, 7, run, texts[run]);
    kl_archive_add_event(archive, &(KlEvent){ .status = 1, .text = (char *)texts[run] });
    g_autoptr(GPtrArray) events = kl_archive_read_events(archive, 0, 0, 10);
    g_assert_cmpuint(events->len, ==, run + 1);
    for (guint i = 0; i <= run; i++) {
      g_autofree char *text = kl_archive_read_document(archive, 7, run - i, NULL);
      g_assert_cmpstr(text, ==, texts[i]);
      g_assert_cmpstr(((KlEvent *)events->pdata[i])->text, ==, texts[i]);
    }
    g_assert_null(kl_archive_read_document(archive, 7, run + 1, NULL));
  }
}

static void test_migration_is_all_or_nothing(void) {
  const char *first[] = { "CREATE TABLE t (a); INSERT INTO t VALUES (5)", NULL };
  const char *broken[] = { first[0], "UPDATE t SET a = 0", "nonsense", NULL };
  const char *second[] = { first[0], "ALTER TABLE t ADD b; UPDATE t SET b = a + 1", NULL };
  KlConnection *connection = kl_connection_open(NULL, SQLITE_OPEN_READWRITE);
  g_assert_cmpint(kl_schema_settle(connection, first, true), ==, KL_ARCHIVE_SOUND);
  g_assert_cmpint(kl_schema_settle(connection, broken, true), !=, KL_ARCHIVE_SOUND);
  g_assert_cmpint(kl_schema_settle(connection, second, true), ==, KL_ARCHIVE_SOUND);
  g_assert_cmpint(
      kl_connection_get(connection, KL_QUERY(connection, "SELECT b FROM t WHERE a = ?", 5), 0), ==,
      6);
  g_assert_cmpint(kl_schema_settle(connection, first, true), ==, KL_ARCHIVE_NEWER);
  kl_connection_close(connection);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/archive/model/memory", NULL, test_reads_match_a_model);
  g_test_add_data_func("/archive/model/disk", "", test_reads_match_a_model);
  g_test_add_func("/archive/pulse-and-gap", test_pulse_and_gap_show);
  g_test_add_func("/archive/tails", test_tails_are_summarised_between_batches);
  g_test_add_func("/archive/downtime", test_downtime_is_a_gap);
  g_test_add_func("/archive/texts", test_texts_outlive_the_archive);
  g_test_add_func("/archive/migration", test_migration_is_all_or_nothing);
  return g_test_run();
}
