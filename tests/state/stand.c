#include "tests/state/stand.h"

#include "engine/base/forces.h"
#include "engine/points/database.h"
#include "engine/runtime/resume.h"
#include "simio/plant/plant.h"
#include "simio/sim/sim.h"

KlLaunch stand_launch(const KlRig *model) {
  return (KlLaunch){ model->program, *kl_runtime_get_settings(model->runtime), kl_sim_new(),
                     kl_runtime_get_setup(model->runtime) };
}

static void keep_event(const KlEvent *event, void *events) {
  g_ptr_array_add(events, kl_event_copy(event));
}

void stand_install(KlRig *rig, KlRuntime *runtime) {
  kl_runtime_free(rig->runtime);
  rig->runtime = runtime;
  g_ptr_array_set_size(rig->events, 0);
  kl_runtime_set_event_func(runtime, keep_event, rig->events);
}

const char *stand_carry(const KlRig *old, KlRig *edited) {
  g_autoptr(KlSnapshot) snapshot = kl_snapshot_take(old->runtime);
  g_autoptr(KlCarryOver) carry_over = NULL;
  g_autoptr(GError) error = NULL;
  KlLaunch launch = stand_launch(edited);
  KlRuntime *runtime = kl_snapshot_start(snapshot, &launch, &carry_over, &error);
  g_assert_no_error(error);
  stand_install(edited, runtime);
  char *text = kl_carry_over_describe(carry_over, G_MAXUINT);
  g_test_queue_free(text);
  return text;
}

static guint pick(GRand *random, guint count) { return g_rand_int_range(random, 0, (int)count); }

static KlPlace pick_place(const KlRig *rig, GRand *random) {
  const GPtrArray *variables = kl_program_get_tree(rig->program)->variables;
  const KlVariable *variable = NULL;
  do
    variable = variables->pdata[pick(random, variables->len)];
  while (variable->storage == KL_STORAGE_CONSTANT || variable->type > KL_TYPE_F64);
  return kl_variable_get_place(variable);
}

static void inject(KlRig *rig, GRand *random) {
  const KlPlant *plant = kl_plant_of(rig->program);
  KlFailure failure = { .target.point =
                            kl_point_id_pack((KlPointId){ pick(random, 2), 1 + pick(random, 3) }) };
  if (kl_plant_count_models(plant) > 0 && pick(random, 2))
    failure.target = (KlFailureTarget){ .model = 1 + pick(random, kl_plant_count_models(plant)) };
  unsigned possible = kl_plant_list_possible_failures(plant, failure.target);
  if (possible == 0)
    return;
  do
    failure.kind = pick(random, KL_FAILURE_KIND_COUNT);
  while ((possible >> failure.kind & 1) == 0);
  failure.amount = kl_failure_get_info(failure.kind)->initial;
  kl_runtime_command(rig->runtime, &kl_plant_service, &failure, sizeof failure);
}

static void change(KlRig *rig, GRand *random) {
  KlPlace place = pick_place(rig, random);
  KlValue value = kl_value_real(KL_TYPE_F64, pick(random, 3) * pick(random, 40));
  uint8_t room[KL_STRING_SIZE];
  KlSimRequest request = kl_sim_request_generator(
      place, (KlGenerator){ KL_WAVE_RAMP + pick(random, 4), 0, 20, G_USEC_PER_SEC });
  guint kind = pick(random, 8);
  if (kind == 0)
    inject(rig, random);
  else if (kind == 1)
    kl_runtime_request(rig->runtime, &request, sizeof request);
  else if (kind == 2)
    kl_runtime_enter(rig->runtime, kl_journal_entry_for_value(KL_JOURNAL_FORCE, place, value, room),
                     false);
  else if (kind == 3)
    kl_runtime_command(rig->runtime, &kl_database_service, &(KlAcknowledgement){ KL_ALL_POINTS },
                       sizeof(KlAcknowledgement));
  else
    kl_runtime_write(rig->runtime, place, value);
}

void stand_stir(KlRig *rig, GRand *random, int moves) {
  for (int i = 0; i < moves; i++) {
    kl_rig_run(rig, (int)pick(random, 30));
    change(rig, random);
  }
}

void stand_assert_same_image(const KlRuntime *a, const KlRuntime *b) {
  g_assert_cmpmem(kl_runtime_get_image(a), kl_runtime_get_image_size(a), kl_runtime_get_image(b),
                  kl_runtime_get_image_size(b));
}

void stand_assert_same_events(const KlRig *a, guint a_first, const KlRig *b, guint b_first) {
  for (guint i = 0; a_first + i < a->events->len && b_first + i < b->events->len; i++) {
    const KlEvent *one = a->events->pdata[a_first + i], *other = b->events->pdata[b_first + i];
    g_assert_cmpstr(one->text, ==, other->text);
    g_assert_cmpint(one->time_us, ==, other->time_us);
  }
  g_assert_cmpuint(a->events->len - a_first, ==, b->events->len - b_first);
}
