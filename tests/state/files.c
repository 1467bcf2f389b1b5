/* Snapshots and recorded runs in files: whole, damaged, and holding what no run can have left. */
#include "engine/base/text.h"
#include "engine/library/catalogue.h"
#include "engine/state/run-record-private.h"
#include "engine/state/run-record-tape.h"
#include "engine/state/snapshot-private.h"
#include "tests/state/stand.h"
#include "tests/support/scratch.h"

#define SAMPLES "tests/state/samples"

static KlRunRecord *reread(KlRunRecord *record, KlScratch *scratch) {
  g_autoptr(GError) error = NULL;
  kl_run_record_write(record, kl_scratch_path(scratch, "run"), &error);
  g_assert_no_error(error);
  kl_run_record_free(record);
  record = kl_run_record_read(kl_scratch_path(scratch, "run"), &error);
  g_assert_no_error(error);
  return record;
}

static void start_replay(KlRig *rig, const KlRunRecord *record) {
  g_autoptr(GError) error = NULL;
  KlLaunch launch = stand_launch(rig);
  KlRuntime *runtime = kl_run_record_start(record, &launch, NULL, &error);
  g_assert_no_error(error);
  stand_install(rig, runtime);
}

static KlRunRecord *record_stirring(KlRig *rig, guint32 seed, int moves) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  KlCheckpoint *start = kl_runtime_save(rig->runtime);
  stand_stir(rig, random, moves);
  KlRunRecord *record = kl_run_record_take(rig->runtime, start);
  kl_checkpoint_free(start);
  return record;
}

static void test_replay(gconstpointer project) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlRig) first = kl_plant_rig_open(project);
  /* Each record but the first starts in the middle of the run. */
  for (guint32 seed = 1; seed <= 3; seed++) {
    guint logged = first->events->len;
    g_autoptr(KlRunRecord) record = reread(record_stirring(first, seed, 20), scratch);
    g_autoptr(KlRig) second = kl_plant_rig_open(project);
    g_autofree char *differences = kl_run_record_compare(record, second->program);
    g_assert_cmpstr(differences, ==, "");
    start_replay(second, record);
    kl_rig_run(second, (int)(kl_run_record_get_last_cycle(record) -
                             kl_runtime_get_moment(second->runtime).cycle));
    g_assert_true(kl_run_record_finish(record, second->runtime));
    stand_assert_same_image(first->runtime, second->runtime);
    stand_assert_same_events(first, logged, second, 0);
  }
}

static void test_tape(void) {
  enum { BUDGET = 4000, CYCLES = 1000, SLACK = 400 };
  static const char text[] = "пв1 = пв1 + ВА1";
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlRig) first = kl_rig_new(text);
  const KlJournal *journal = kl_runtime_get_journal(first->runtime);
  g_autoptr(KlRunTape) tape = kl_run_tape_new(first->runtime, BUDGET);
  for (int i = 1; i <= CYCLES; i++) {
    kl_rig_set(first, "ВА1", i);
    kl_rig_run(first, 1);
    kl_run_tape_note_cycle(tape);
    g_assert_cmpuint(kl_journal_get_size(journal), <=, BUDGET + SLACK);
    if (kl_run_tape_get_forgotten(tape) > 0)
      g_assert_cmpuint(kl_journal_get_size(journal), >=, BUDGET / 2);
  }
  g_autoptr(KlRunRecord) record = reread(kl_run_tape_take_record(tape), scratch);
  g_autoptr(KlRig) second = kl_rig_new(text);
  start_replay(second, record);
  uint64_t start = kl_runtime_get_moment(second->runtime).cycle;
  g_assert_cmpuint(start, ==, kl_run_tape_get_forgotten(tape));
  kl_rig_run(second, CYCLES - (int)start);
  g_assert_true(kl_run_record_finish(record, second->runtime));
  kl_assert_value(second, "пв1", CYCLES * (CYCLES + 1.0) / 2);
}

static void step(KlDebugger *debugger, int times) {
  for (int i = 0; i < times; i++)
    for (kl_debugger_resume(debugger, KL_RESUME_STEP_INTO);
         kl_debugger_get_state(debugger) == KL_RUN_RUNNING;)
      kl_debugger_advance(debugger);
}

static void test_debugged_run(void) {
  static const char text[] = "Для к1[1…3] { пц1 = пц1 + пц2 }";
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlRig) first = kl_rig_new(text);
  g_autoptr(KlDebugger) recording = kl_debugger_new(first->runtime, NULL);
  kl_debugger_seek(recording, (KlMoment){ .cycle = 2 });
  /* The heading, the first pass and the heading again: two passes are left. */
  step(recording, 4);
  kl_debugger_write(recording, kl_rig_find(first, "пц2"), kl_value_integer(KL_TYPE_I16, 1));
  kl_debugger_seek(recording, (KlMoment){ .cycle = 5 });
  kl_debugger_seek(recording, (KlMoment){ .cycle = 1 });
  g_autoptr(KlRunRecord) record = reread(kl_debugger_take_record(recording), scratch);
  g_assert_cmpuint(kl_runtime_get_moment(first->runtime).cycle, ==, 1);

  g_autoptr(KlRig) second = kl_rig_new(text);
  start_replay(second, record);
  g_autoptr(KlDebugger) replaying = kl_debugger_new(second->runtime, NULL);
  g_assert_cmpint(kl_debugger_replay(replaying, record), ==, KL_REPLAY_SAME);
  kl_assert_value(second, "пц1", 2 + 3 + 3);
  kl_debugger_seek(replaying, (KlMoment){ .cycle = 3 });
  kl_assert_value(second, "пц1", 2);
  kl_debugger_seek(replaying, (KlMoment){ .cycle = 1 });
  kl_debugger_drop_future(replaying);
  kl_debugger_seek(replaying, (KlMoment){ .cycle = 5 });
  kl_assert_value(second, "пц1", 0);
}

static bool opens(const char *path, KlFileKind kind) {
  g_autoptr(GError) error = NULL;
  g_autoptr(KlSnapshot) snapshot = kind == KL_FILE_SNAPSHOT ? kl_snapshot_read(path, &error) : NULL;
  g_autoptr(KlRunRecord) record = kind == KL_FILE_RUN ? kl_run_record_read(path, &error) : NULL;
  g_assert_true((error == NULL) == (snapshot != NULL || record != NULL));
  return error == NULL;
}

static void check_corruption(const char *sample, KlFileKind kind) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(GRand) random = g_rand_new_with_seed(kind);
  g_autofree char *source = kl_test_source_path(sample);
  g_autoptr(GBytes) whole = kl_file_read(source, G_MAXINT, NULL);
  g_assert_true(opens(source, kind));
  g_assert_false(opens(source, !kind));
  const char *path = kl_scratch_path(scratch, "damaged");
  for (int i = 0; i < 600; i++) {
    g_autoptr(GString) bytes =
        g_string_new_len(g_bytes_get_data(whole, NULL), (gssize)g_bytes_get_size(whole));
    /* Every byte of the heading gets each kind of damage. */
    gsize at = i < 200 ? (gsize)i / 3 : (gsize)g_rand_int_range(random, 0, (int)bytes->len);
    if (i % 3 == 0)
      bytes->str[at] = (char)(bytes->str[at] ^ 1 << g_rand_int_range(random, 0, 8));
    else if (i % 3 == 1)
      g_string_truncate(bytes, at);
    else
      g_string_insert_c(bytes, (gssize)at + 1, (char)g_rand_int(random));
    g_assert_true(g_file_set_contents_full(path, bytes->str, (gssize)bytes->len,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    g_assert_false(opens(path, kind));
  }
}

static void test_corruption(void) {
  check_corruption(SAMPLES "/format-1.klsnap", KL_FILE_SNAPSHOT);
  check_corruption(SAMPLES "/format-1.klrun", KL_FILE_RUN);
}

static uint8_t pick_byte(GRand *random) {
  static const uint8_t bytes[] = { 0, 1, 2, 0x7F, 0x80, 0xFF };
  return g_rand_boolean(random) ? bytes[g_rand_int_range(random, 0, sizeof bytes)]
                                : (uint8_t)g_rand_int(random);
}

static void run_a_little(KlRuntime *runtime) {
  for (int cycle = 0; cycle < 4; cycle++)
    kl_runtime_run_cycle(runtime);
  kl_runtime_free(runtime);
}

/* A checksum is no help against a writer that has gone wrong. Whatever is let in must run. */
static void test_impossible_state(void) {
  g_autoptr(KlRig) rig = kl_plant_rig_open(SAMPLES);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  stand_stir(rig, random, 20);
  g_autoptr(KlSnapshot) snapshot = kl_snapshot_take(rig->runtime);
  guint refused = 0, trials = (g_test_thorough() ? 300 : 12) * snapshot->map->parts->len;
  for (guint i = 0; i < trials; i++) {
    const KlMemory *part = kl_map_get(snapshot->map, i % snapshot->map->parts->len);
    /* Counts come first, and the slots that are in use. */
    int reach = (int)(g_rand_boolean(random) ? MIN(part->size, 200) : part->size);
    for (int count = g_rand_int_range(random, 1, 4); count > 0; count--)
      snapshot->image[part->offset + g_rand_int_range(random, 0, reach)] = pick_byte(random);
    KlLaunch launch = stand_launch(rig);
    KlRuntime *runtime = kl_snapshot_start(snapshot, &launch, NULL, NULL);
    refused += runtime == NULL;
    if (runtime != NULL)
      run_a_little(runtime);
    memcpy(snapshot->image, kl_runtime_get_image(rig->runtime), snapshot->size);
  }
  g_assert_cmpuint(refused, >, trials / 20);
  g_assert_cmpuint(refused, <, trials / 2);
}

static GVariant *scramble(GVariant *value, GRand *random) {
  gsize size = g_variant_get_size(value);
  uint8_t *bytes = g_memdup2(g_variant_get_data(value), size);
  for (int count = g_rand_int_range(random, 1, 4); size > 0 && count > 0; count--)
    bytes[g_rand_int_range(random, 0, (int)size)] = pick_byte(random);
  return g_variant_ref_sink(
      g_variant_new_from_data(g_variant_get_type(value), bytes, size, FALSE, g_free, bytes));
}

static void test_impossible_journal(void) {
  g_autoptr(KlRig) rig = kl_plant_rig_open(SAMPLES);
  g_autoptr(KlRunRecord) record = record_stirring(rig, 2, 12);
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  int different = 0;
  for (int i = 0; i < (g_test_thorough() ? 5000 : 150); i++) {
    KlRunRecord spoiled = *record;
    g_autoptr(GVariant) entries = spoiled.entries = scramble(record->entries, random);
    g_autoptr(GVariant) answers = spoiled.answers = scramble(record->answers, random);
    KlLaunch launch = stand_launch(rig);
    g_autoptr(KlRuntime) runtime = kl_run_record_start(&spoiled, &launch, NULL, NULL);
    for (uint64_t cycle = 0; cycle < record->last_cycle; cycle++)
      kl_runtime_run_cycle(runtime);
    different += !kl_run_record_finish(&spoiled, runtime);
  }
  g_assert_cmpint(different, >, 20);
}

static void test_impossible_table(void) {
  g_autoptr(KlRig) rig = kl_rig_new("пл1 = ТЗ(, ВД1, 3) пв1 = 1 / пв2");
  g_autoptr(KlSnapshot) snapshot = kl_snapshot_take(rig->runtime);
  g_autoptr(GVariant) whole = g_variant_ref_sink(kl_snapshot_encode(snapshot));
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  int refused = 0;
  for (int i = 0; i < (g_test_thorough() ? 50000 : 1000); i++) {
    GVariant *members[5];
    for (gsize k = 0; k < G_N_ELEMENTS(members); k++)
      members[k] = g_variant_get_child_value(whole, k);
    g_autoptr(GVariant) sound = members[i % 2];
    members[i % 2] = scramble(sound, random);
    g_autoptr(GVariant) spoiled =
        g_variant_ref_sink(g_variant_new_tuple(members, G_N_ELEMENTS(members)));
    for (gsize k = 0; k < G_N_ELEMENTS(members); k++)
      g_variant_unref(members[k]);
    g_autoptr(KlSnapshot) decoded = kl_snapshot_decode(spoiled, NULL);
    refused += decoded == NULL;
    if (decoded == NULL)
      continue;
    KlLaunch launch = stand_launch(rig);
    KlRuntime *runtime = kl_snapshot_start(decoded, &launch, NULL, NULL);
    if (runtime != NULL)
      run_a_little(runtime);
  }
  g_assert_cmpint(refused, >, 100);
}

/* A function that gains a flag or a time must say so in its bounds too. */
static void test_fields_are_bounded(void) {
  const GPtrArray *entries = kl_catalogue_list();
  for (guint i = 0; i < entries->len; i++) {
    const KlFunction *function = ((const KlEntry *)entries->pdata[i])->function;
    /* Its fields are variables, and the hostile test fills them with any bytes. */
    if (function->needs_instance)
      continue;
    for (const KlField *field = function->fields; field != NULL && field->type != KL_TYPE_NONE;
         field++) {
      g_autofree uint8_t *state = g_malloc0(function->state_size);
      g_assert_true(kl_bounds_hold(function->bounds, state));
      if (field->type != KL_TYPE_BOOL && !field->is_duration)
        continue;
      memset(state + field->offset, 0x7F, kl_type_size(field->type));
      if (kl_bounds_hold(function->bounds, state))
        g_test_fail_printf("%s of %s has no bound", field->name_en, function->name_en);
    }
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/files/replay/tank", "projects/tank", test_replay);
  g_test_add_data_func("/files/replay/pump-station", "projects/pump-station", test_replay);
  g_test_add_data_func("/files/replay/gas-metering", "projects/gas-metering", test_replay);
  g_test_add_data_func("/files/replay/samples", SAMPLES, test_replay);
  g_test_add_func("/files/tape", test_tape);
  g_test_add_func("/files/debugged-run", test_debugged_run);
  g_test_add_func("/files/corruption", test_corruption);
  g_test_add_func("/files/impossible-state", test_impossible_state);
  g_test_add_func("/files/impossible-journal", test_impossible_journal);
  g_test_add_func("/files/impossible-table", test_impossible_table);
  g_test_add_func("/files/fields-are-bounded", test_fields_are_bounded);
  return g_test_run();
}
