/* Seeded random walks through time in the example projects. Wherever a walk ends up, the state
 * image is that of a straight run with the same journal, and the log is too. */
#include "engine/archive/archive.h"
#include "engine/base/forces.h"
#include "engine/debug/why.h"
#include "simio/plant/plant.h"
#include "simio/sim/sim.h"
#include "tests/debug/desk.h"
#include "tests/support/scratch.h"

enum { MOVES = 150, SEEDS = 3 };

typedef struct {
  Desk *desk;
  GRand *random;
  GArray *places; /* KlPlace: every variable that is a number or logical */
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

static KlRig *start(KlProgram *program, KlRuntimeSettings settings, KlJournal *journal) {
  settings.archive = kl_archive_open(NULL);
  KlRig *rig = kl_rig_new_full(program, &settings, journal);
  kl_archive_unref(settings.archive);
  return rig;
}

/* It has the entries but none of the answers, so it reads an archive of its own making. */
static void compare_with_straight_run(Desk *desk) {
  KlRuntime *runtime = desk->rig->runtime;
  const KlJournal *walked = kl_runtime_get_journal(runtime);
  KlJournal *journal = kl_journal_new();
  for (guint i = 0; i < kl_runtime_get_journal_position(runtime); i++) {
    KlJournalEntry entry = kl_journal_get(walked, i);
    kl_journal_add(journal, &entry);
  }
  g_autoptr(KlRig) straight = start(desk->rig->program, *kl_runtime_get_settings(runtime), journal);
  kl_rig_run(straight, (int)desk_get_moment(desk).cycle);
  g_assert_cmpmem(kl_runtime_get_image(runtime), kl_runtime_get_image_size(runtime),
                  kl_runtime_get_image(straight->runtime),
                  kl_runtime_get_image_size(straight->runtime));
  g_assert_cmpuint(straight->events->len, <=, desk->rig->events->len);
  if (!kl_runtime_is_in_past(runtime))
    g_assert_cmpuint(straight->events->len, ==, desk->rig->events->len);
  for (guint i = 0; i < straight->events->len; i++)
    g_assert_cmpstr(((KlEvent *)straight->events->pdata[i])->text, ==,
                    ((KlEvent *)desk->rig->events->pdata[i])->text);
}

static void walk_from(const KlRig *model, guint32 seed) {
  KlRuntimeSettings settings = *kl_runtime_get_settings(model->runtime);
  /* Just before an hour ends, so that reports read the archive. */
  settings.start_us += G_TIME_SPAN_HOUR - 60 * settings.period_us;
  g_autoptr(Desk) desk = desk_new(
      start(model->program, settings, kl_journal_copy(kl_runtime_get_journal(model->runtime))));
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
  const Walk walk = { desk, random, places };
  for (int i = 1; i <= MOVES; i++) {
    move(&walk);
    if (i % 30 != 0)
      continue;
    /* A cycle on, so that no entry has been taken early for the next. */
    desk_seek(desk, i < MOVES ? desk_get_moment(desk).cycle + 1
                              : kl_runtime_get_present(desk->rig->runtime).cycle + 2);
    if (desk_get_moment(desk).cycle == kl_runtime_get_present(desk->rig->runtime).cycle)
      desk_seek(desk, desk_get_moment(desk).cycle + 1);
    compare_with_straight_run(desk);
  }
}

static void walk_many(const KlRig *model) {
  for (guint32 seed = 1; seed <= (g_test_thorough() ? 20 * SEEDS : SEEDS); seed++)
    walk_from(model, seed);
}

static void test_example(const void *folder) {
  g_autoptr(KlRig) model = kl_plant_rig_open(folder);
  walk_many(model);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/walks/tank", "projects/tank", test_example);
  g_test_add_data_func("/walks/pump-station", "projects/pump-station", test_example);
  g_test_add_data_func("/walks/gas-metering", "projects/gas-metering", test_example);
  return g_test_run();
}
