/* What Klapan stores itself: snapshots, recorded runs, the archive and attempts. */
#include "engine/archive/archive.h"
#include "engine/scenario/training/play.h"
#include "engine/state/run-record.h"
#include "engine/state/snapshot-private.h"
#include "simio/sim/sim.h"
#include "simio/sim/world.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/workbench.h"
#include "tests/support/rig.h"

typedef struct {
  KlScratch *scratch;
  KlWorkbench *sample, *plant;
} Fixture;

static void *set_up(void) {
  Fixture *fixture = g_new(Fixture, 1);
  *fixture = (Fixture){ kl_scratch_new(), kl_workbench_open(KL_SAMPLE_PROJECT),
                        kl_workbench_open(KL_SAMPLE_PLANT) };
  return fixture;
}

static void tear_down(void *data) {
  Fixture *fixture = data;
  kl_workbench_free(fixture->plant);
  kl_workbench_free(fixture->sample);
  kl_scratch_free(fixture->scratch);
  g_free(fixture);
}

/* The checksum would stop every change to a file, so most inputs are only its content. */
static const struct {
  const char *seed;
  KlFileKind kind;
  bool is_wrapped, is_of_plant;
} state_kinds[] = {
  { KL_SAMPLES "/cycle-40.klsnap", KL_FILE_SNAPSHOT, .is_wrapped = true },
  { KL_SAMPLES "/cycle-40.klsnap", KL_FILE_SNAPSHOT, .is_wrapped = false },
  { KL_SAMPLES "/hardware.klrun", KL_FILE_RUN, .is_wrapped = false },
  { KL_SAMPLE_PLANT "/format-1.klsnap", KL_FILE_SNAPSHOT, .is_of_plant = true },
};

static KlLaunch make_launch(const KlWorkbench *built) {
  return (KlLaunch){ built->program, kl_rig_default_settings(), kl_sim_new(), built->journal };
}

static KlRuntime *start_snapshot(KlFuzzInput input, bool is_wrapped, const char *path,
                                 const KlWorkbench *built, GError **error) {
  g_autoptr(KlSnapshot) snapshot = NULL;
  if (is_wrapped) {
    kl_workbench_write(path, input);
    snapshot = kl_snapshot_read(path, error);
  } else {
    g_autoptr(GBytes) bytes = g_bytes_new(input.bytes, input.size);
    g_autoptr(GVariant) content = g_variant_ref_sink(
        g_variant_new_from_bytes(G_VARIANT_TYPE(KL_SNAPSHOT_TYPE), bytes, FALSE));
    snapshot = kl_snapshot_decode(content, error);
  }
  if (snapshot == NULL)
    return NULL;
  const KlLaunch launch = make_launch(built);
  return kl_snapshot_start(snapshot, &launch, NULL, error);
}

static KlRuntime *start_record(KlFuzzInput content, const char *path, const KlWorkbench *built,
                               GError **error) {
  g_autoptr(GBytes) file =
      kl_container_pack(KL_FILE_RUN, kl_variant_new_bytes(content.bytes, content.size), NULL, NULL);
  kl_workbench_write(path, (KlFuzzInput){ g_bytes_get_data(file, NULL), g_bytes_get_size(file) });
  g_autoptr(KlRunRecord) record = kl_run_record_read(path, error);
  if (record == NULL)
    return NULL;
  g_free(kl_run_record_compare(record, built->program));
  const KlLaunch launch = make_launch(built);
  return kl_run_record_start(record, &launch, NULL, error);
}

static bool run_state(void *data, KlFuzzInput input) {
  const Fixture *fixture = data;
  guint choice = kl_fuzz_take_choice(&input, G_N_ELEMENTS(state_kinds));
  const KlWorkbench *built = state_kinds[choice].is_of_plant ? fixture->plant : fixture->sample;
  g_autofree char *path = g_build_filename(fixture->scratch->folder, "state", NULL);
  g_autoptr(GError) error = NULL;
  g_autoptr(KlRuntime) runtime =
      state_kinds[choice].kind == KL_FILE_RUN
          ? start_record(input, path, built, &error)
          : start_snapshot(input, state_kinds[choice].is_wrapped, path, built, &error);
  if (runtime != NULL)
    kl_workbench_run(runtime);
  return kl_fuzz_check_error(runtime != NULL, &error);
}

static void seed_state(GPtrArray *seeds) {
  for (guint i = 0; i < G_N_ELEMENTS(state_kinds); i++) {
    const char choice[] = { (char)('0' + i), '\0' };
    if (state_kinds[i].is_wrapped) {
      kl_seeds_add_files(seeds, choice, state_kinds[i].seed);
      continue;
    }
    g_autofree char *path = kl_test_source_path(state_kinds[i].seed);
    g_autoptr(GVariant) content = kl_container_read(path, state_kinds[i].kind, "ay", NULL);
    kl_seeds_add(seeds, choice, g_variant_get_data(content), g_variant_get_size(content));
  }
}

static bool try_archive(const char *folder, const KlWorkbench *built) {
  g_autoptr(KlArchive) archive = kl_archive_open(folder);
  KlRuntimeSettings settings = kl_rig_default_settings();
  for (uint16_t recorder = 1; recorder <= 3; recorder++) {
    KlTrendBucket buckets[8];
    int64_t span_us = recorder == 1 ? G_TIME_SPAN_MINUTE : G_TIME_SPAN_DAY;
    kl_archive_read_trend(archive, (KlPenId){ recorder, 1 }, settings.start_us,
                          settings.start_us + span_us, buckets, G_N_ELEMENTS(buckets));
  }
  g_free(kl_archive_read_document(archive, 1, 0, NULL));
  settings.start_us += G_TIME_SPAN_HOUR;
  settings.archive = archive;
  g_autoptr(KlRuntime) runtime = kl_runtime_new(built->program, &settings, kl_sim_new(), NULL);
  kl_runtime_run_cycle(runtime);
  kl_archive_flush(archive);
  return kl_archive_get_problem(archive) == KL_ARCHIVE_SOUND;
}

static bool try_attempts(const char *path, const KlWorkbench *built) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GPtrArray) listing = kl_attempts_list(path, NULL, &error);
  kl_fuzz_check_error(listing != NULL, &error);
  g_autoptr(KlAttempt) attempt = kl_attempts_load(path, 1, &error);
  kl_fuzz_check_error(attempt != NULL, &error);
  if (attempt == NULL || attempt->standing->elapsed_us > G_TIME_SPAN_HOUR)
    return attempt != NULL;
  g_autoptr(KlSuite) suite = kl_suite_new(built->project, built->program, &kl_sim_world);
  g_autoptr(KlReplay) replay = kl_attempt_replay(attempt, suite, NULL, &error);
  return kl_fuzz_check_error(replay != NULL, &error);
}

static bool run_database(void *data, KlFuzzInput input) {
  const Fixture *fixture = data;
  bool is_archive = kl_fuzz_take_choice(&input, 2) == 0;
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  const char *path = kl_scratch_path(scratch, is_archive ? "archive.sqlite" : KL_ATTEMPTS_FILE);
  kl_workbench_write(path, input);
  return is_archive ? try_archive(scratch->folder, fixture->sample)
                    : try_attempts(path, fixture->sample);
}

static void seed_database(GPtrArray *seeds) {
  kl_seeds_add_files(seeds, "0", KL_SAMPLES "/archive.sqlite");
  kl_seeds_add_files(seeds, "1", KL_SAMPLES "/" KL_ATTEMPTS_FILE);
}

const KlFuzzTarget kl_fuzz_state = { "state", true, seed_state, set_up, tear_down, run_state };
const KlFuzzTarget kl_fuzz_database = { "database", true,      seed_database,
                                        set_up,     tear_down, run_database };
