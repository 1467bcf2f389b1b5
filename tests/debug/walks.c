/* Seeded random walks through time in the example projects. Wherever a walk ends up, the state
 * image is that of a straight run with the same journal, and so are the log and the archive. */
#include "engine/archive/archive.h"
#include "engine/base/forces.h"
#include "engine/debug/why.h"
#include "simio/plant/plant.h"
#include "simio/sim/sim.h"
#include "tests/debug/archives.h"
#include "tests/debug/desk.h"

enum { MOVES = 150, SEEDS = 3 };

/* What the walks have really checked. */
typedef struct {
  guint inside_cycles, archives, answers;
} Tally;

typedef struct {
  const KlRig *model;
  guint32 seed;
  Desk *desk;
  GRand *random;
  GArray *places; /* KlPlace: every variable that is a number or logical */
  Tally *tally;
} Walk;

static int pick(const Walk *walk, guint count) {
  return g_rand_int_range(walk->random, 0, (int)count);
}
static KlPlace pick_place(const Walk *walk) {
  return g_array_index(walk->places, KlPlace, pick(walk, walk->places->len));
}

static void inject(const Walk *walk) {
  const KlPlant *plant = kl_plant_of(walk->desk->rig->program);
  KlFailure failure = { .target.point =
                            kl_point_id_pack((KlPointId){ pick(walk, 2), 1 + pick(walk, 3) }) };
  if (kl_plant_count_models(plant) > 0 && pick(walk, 2))
    failure.target = (KlFailureTarget){ .model = 1 + pick(walk, kl_plant_count_models(plant)) };
  unsigned possible = kl_plant_list_possible_failures(plant, failure.target);
  do
    failure.kind = pick(walk, KL_FAILURE_KIND_COUNT);
  while (possible != 0 && (possible >> failure.kind & 1) == 0);
  failure.amount = kl_failure_get_info(failure.kind)->initial;
  failure.is_cleared = pick(walk, 3) == 0;
  kl_debugger_enter(walk->desk->debugger,
                    kl_journal_entry_for_bytes(&kl_plant_service, &failure, sizeof failure));
}

static void change(const Walk *walk) {
  KlDebugger *debugger = walk->desk->debugger;
  const KlForces *forces = kl_image_get_forces(kl_runtime_get_image(walk->desk->rig->runtime));
  KlValue value = kl_value_real(KL_TYPE_F64, pick(walk, 3) * pick(walk, 40));
  int kind = pick(walk, 4);
  if (kind == 0)
    inject(walk);
  else if (kind == 1)
    kl_debugger_write(debugger, pick_place(walk), value);
  else if (forces->count < 2)
    kl_debugger_force(debugger, pick_place(walk), value);
  else
    kl_debugger_release(debugger, forces->slots[pick(walk, 2)].place);
}

static void set_breakpoints(const Walk *walk) {
  const GArray *stops = walk->desk->rig->program->stops;
  KlOrigin origin = g_array_index(stops, KlStop, pick(walk, stops->len)).origin;
  const KlBreakpoint breakpoints[] = {
    { .path = kl_source_get_path(origin.source),
      .line = kl_origin_get_start(origin).line,
      .condition = "cycle mod 7 = 0" },
    { .kind = KL_BREAK_ON_CHANGE, .name = "ВД1" },
    { .kind = KL_BREAK_ON_EVENT },
  };
  kl_debugger_set_breakpoints(walk->desk->debugger, breakpoints,
                              pick(walk, G_N_ELEMENTS(breakpoints) + 1));
}

static void move(const Walk *walk) {
  Desk *desk = walk->desk;
  uint64_t present = kl_runtime_get_present(desk->rig->runtime).cycle;
  /* So that a future is dropped both when it is written and when it is not. */
  if (pick(walk, 4) == 0)
    kl_archive_flush(kl_runtime_get_settings(desk->rig->runtime)->archive);
  int kind = pick(walk, 12);
  if (kind < 2)
    desk_seek(desk, present + pick(walk, 60));
  else if (kind == 2)
    desk_seek(desk, present - pick(walk, MIN(present, 50) + 1));
  else if (kind < 7)
    desk_go(desk, KL_RESUME_CYCLE + pick(walk, KL_RESUME_BACK_OVER), 1 + pick(walk, 3));
  else if (kind < 9)
    change(walk);
  else if (kind == 9)
    set_breakpoints(walk);
  else if (kind == 10)
    kl_why_free(kl_debugger_why(desk->debugger, pick_place(walk), desk_get_moment(desk)));
  else if (desk_get_moment(desk).cycle > 0)
    kl_coverage_free(kl_debugger_trace_cycle(desk->debugger));
}

/* For an odd seed, the archive already has a run that reaches into this one's time. */
static KlRig *start(const KlRig *model, guint32 seed, KlJournal *journal) {
  g_autoptr(KlArchive) archive = kl_archive_open(NULL);
  KlRuntimeSettings settings = *kl_runtime_get_settings(model->runtime);
  settings.archive = archive;
  /* Just before an hour ends, so that reports read the archive. */
  settings.start_us += G_TIME_SPAN_HOUR - 60 * settings.period_us;
  if (seed % 2 == 1) {
    KlRuntimeSettings earlier = settings;
    earlier.start_us -= 10 * settings.period_us;
    g_autoptr(KlRig) rig = kl_rig_new_full(model->program, &earlier, NULL);
    kl_rig_run(rig, 90);
  }
  return kl_rig_new_full(model->program, &settings, journal);
}

static void run_to(KlRuntime *runtime, KlMoment moment) {
  KlMachine *machine = kl_runtime_get_machine(runtime);
  kl_machine_set_trap(machine, moment.spot.pc, KL_TRAP_SEEK, kl_moment_is_in_cycle(moment));
  while (!kl_moment_equals(kl_runtime_get_moment(runtime), moment)) {
    g_assert_cmpint(kl_runtime_advance(runtime), !=, KL_PROGRESS_FAULT);
    g_assert_cmpuint(kl_runtime_get_moment(runtime).cycle, <=, moment.cycle);
  }
}

/* It has the entries but none of the answers, so it reads an archive of its own making. */
static KlRig *run_straight(const Walk *walk) {
  const KlRuntime *walked = walk->desk->rig->runtime;
  const KlJournal *entries = kl_runtime_get_journal(walked);
  KlMoment moment = desk_get_moment(walk->desk);
  KlJournal *journal = kl_journal_new();
  guint count = kl_runtime_get_journal_position(walked), next = 0;
  for (; next < count && kl_journal_get(entries, next).cycle <= MAX(moment.cycle, 1); next++) {
    KlJournalEntry entry = kl_journal_get(entries, next);
    kl_journal_add(journal, &entry);
  }
  KlRig *straight = start(walk->model, walk->seed, journal);
  run_to(straight->runtime, moment);
  /* What was entered after the last cycle has taken effect at once. */
  for (; next < count; next++)
    kl_runtime_enter(straight->runtime, kl_journal_get(entries, next), false);
  return straight;
}

static void compare_with_straight_run(const Walk *walk) {
  const KlRig *walked = walk->desk->rig;
  g_autoptr(KlRig) straight = run_straight(walk);
  g_assert_cmpmem(kl_runtime_get_image(walked->runtime), kl_runtime_get_image_size(walked->runtime),
                  kl_runtime_get_image(straight->runtime),
                  kl_runtime_get_image_size(straight->runtime));
  g_assert_cmpuint(straight->events->len, <=, walked->events->len);
  for (guint i = 0; i < straight->events->len; i++)
    g_assert_cmpstr(((KlEvent *)straight->events->pdata[i])->text, ==,
                    ((KlEvent *)walked->events->pdata[i])->text);
  walk->tally->inside_cycles += kl_runtime_is_in_cycle(walked->runtime);
  if (kl_runtime_is_in_past(walked->runtime))
    return;
  g_assert_cmpuint(straight->events->len, ==, walked->events->len);
  assert_same_archives(walked->runtime, straight->runtime);
  walk->tally->archives++;
}

static void walk_from(const KlRig *model, guint32 seed, Tally *tally) {
  g_autoptr(Desk) desk =
      desk_new(start(model, seed, kl_journal_copy(kl_runtime_get_journal(model->runtime))));
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(KlPlace));
  const GPtrArray *variables = kl_program_get_tree(model->program)->variables;
  for (guint i = 0; i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    KlPlace place = kl_variable_get_place(variable);
    if (place.type != KL_TYPE_STRING && variable->storage != KL_STORAGE_CONSTANT)
      g_array_append_val(places, place);
  }
  kl_debugger_configure_history(
      desk->debugger, (KlHistorySettings){ 12 * kl_runtime_get_image_size(model->runtime), 5 });
  const Walk walk = { model, seed, desk, random, places, tally };
  guint first_answers = kl_journal_count_answers(kl_runtime_get_journal(desk->rig->runtime));
  for (int i = 1; i <= MOVES; i++) {
    move(&walk);
    if (i % 30 == 0)
      kl_debugger_seek(desk->debugger, kl_runtime_get_present(desk->rig->runtime));
    if (i % 15 == 0)
      compare_with_straight_run(&walk);
  }
  tally->answers +=
      kl_journal_count_answers(kl_runtime_get_journal(desk->rig->runtime)) - first_answers;
}

static Tally walk_many(const char *folder) {
  g_autoptr(KlRig) model = kl_plant_rig_open(folder);
  Tally tally = { 0 };
  for (guint32 seed = 1; seed <= (g_test_thorough() ? 20 * SEEDS : SEEDS); seed++)
    walk_from(model, seed, &tally);
  g_assert_cmpuint(tally.inside_cycles, >, 0);
  g_assert_cmpuint(tally.archives, >, 0);
  return tally;
}

static void test_example(const void *folder) { walk_many(folder); }

static void test_archive_reads(void) {
  g_assert_cmpuint(walk_many("tests/debug/ledger").answers, >, 100);
}

static const char *note_stop(Desk *desk, GStringChunk *texts) {
  KlMoment moment = desk_get_moment(desk);
  g_autofree char *text =
      g_strdup_printf("%s, pass %d: %s", desk_where(desk), (int)moment.spot.ticks,
                      kl_debugger_explain_stop(desk->debugger));
  return g_string_chunk_insert(texts, text);
}

static void test_running_back_meets_the_same_stops(const void *folder) {
  g_autoptr(KlRig) model = kl_plant_rig_open(folder);
  g_autoptr(Desk) desk =
      desk_new(start(model, 0, kl_journal_copy(kl_runtime_get_journal(model->runtime))));
  const KlBreakpoint breakpoints[] = {
    { .kind = KL_BREAK_ON_EVENT },
    { .kind = KL_BREAK_ON_CHANGE, .name = "ВД1" },
    { .kind = KL_BREAK_ON_CHANGE, .name = "ВА1", .condition = "cycle mod 9 = 0" },
  };
  kl_debugger_set_breakpoints(desk->debugger, breakpoints, G_N_ELEMENTS(breakpoints));
  g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
  const char *stops[40];
  for (size_t i = 0; i < G_N_ELEMENTS(stops); i++) {
    desk_go(desk, KL_RESUME_RUN, 1);
    stops[i] = note_stop(desk, texts);
  }
  for (size_t i = G_N_ELEMENTS(stops) - 1; i-- > 0;) {
    desk_go(desk, KL_RESUME_BACK_RUN, 1);
    g_assert_cmpstr(note_stop(desk, texts), ==, stops[i]);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/walks/tank", "projects/tank", test_example);
  g_test_add_data_func("/walks/pump-station", "projects/pump-station", test_example);
  g_test_add_data_func("/walks/gas-metering", "projects/gas-metering", test_example);
  g_test_add_data_func("/walks/boiler", "projects/boiler", test_example);
  g_test_add_func("/walks/archive-reads", test_archive_reads);
  g_test_add_data_func("/walks/stops/pump-station", "projects/pump-station",
                       test_running_back_meets_the_same_stops);
  g_test_add_data_func("/walks/stops/ledger", "tests/debug/ledger",
                       test_running_back_meets_the_same_stops);
  return g_test_run();
}
