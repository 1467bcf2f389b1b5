/* The motor blocks in closed loop with the motor model, under each of the manual's samples. */
#include "tests/equipment/motors/bud-rig.h"
#include "tests/support/plant-rig.h"

#define BIT(number) (1U << (number))

enum { WAIT_S = 3, SETTLING_CYCLES = 40 };
enum { TWO_SWITCHES = BIT(0), POWER_SIGNAL = BIT(1), NEEDS_STANDBY = BIT(3) };
enum { TRIP_DROPS_OUTPUT = BIT(6) | BIT(12), ACKNOWLEDGES = BIT(15) };
/* The status bits that tell the story: all but the outputs and the state. */
enum { STORY = BIT(28) - 1, DUTY = BIT(2) };

#define ONE_OUTPUT "run='out_on'"
#define TWO_OUTPUTS "start='out_on' stop='out_off'"

typedef struct {
  uint32_t settings;
  double pulse_s;
  const char *wiring;
} Sample;

/* The manual's notes on the pulse time could be of either neighbouring scheme, so the middle one
 * runs both ways. */
static const Sample samples[] = {
  { 0, 0, ONE_OUTPUT },   { 126842, 0, ONE_OUTPUT },  { 130938, 0, ONE_OUTPUT },
  { 69, 0, TWO_OUTPUTS }, { 130943, 0, TWO_OUTPUTS }, { 130941, 0, TWO_OUTPUTS },
  { 69, 1, TWO_OUTPUTS }, { 130943, 1, TWO_OUTPUTS }, { 130941, 1, TWO_OUTPUTS },
  { 64, 1, TWO_OUTPUTS }, { 262143, 1, TWO_OUTPUTS }, { 262015, 1, TWO_OUTPUTS },
};

static KlRig *open_sample(const Sample *sample) {
  g_autofree char *plant = g_strdup_printf(
      "<motor name='M' %s running='ВД2' stopped='ВД1' powered='!no_power' tripped='sma'/>",
      sample->wiring);
  /* With no power signal, the switches are fed from the motor's own supply. */
  g_autofree char *switches =
      g_strdup_printf("Программа Цепи Начало on = ВД2 off = ВД1%s Конец",
                      sample->settings & POWER_SIGNAL ? "" : " & !no_power");
  return kl_bud_rig_new_in_plant(sample->settings, WAIT_S, sample->pulse_s, plant, switches);
}

/* Runs for longer than any process, then checks the motor and the status word. */
static void settle(KlRig *rig, bool is_running, uint32_t story) {
  uint32_t status = 0;
  for (int i = 0; i < SETTLING_CYCLES; i++)
    status = kl_bud_rig_step(rig);
  kl_assert_value(rig, "M.speed", is_running ? 100 : 0);
  g_assert_cmphex(status & STORY, ==, story);
  g_assert_cmpuint((status >> 30) & 1, ==, is_running);
}

static void press(KlRig *rig, const char *command) {
  kl_rig_set(rig, command, 1);
  kl_bud_rig_step(rig);
  kl_rig_set(rig, command, 0);
}

static void start_by_operator(KlRig *rig) {
  press(rig, "ko_on");
  settle(rig, true, DUTY | BIT(18));
}

static void check_commands(KlRig *rig, uint32_t settings) {
  start_by_operator(rig);
  press(rig, "ko_off");
  settle(rig, false, DUTY | BIT(17));
  if (settings & NEEDS_STANDBY) {
    press(rig, "lz_on");
    settle(rig, false, DUTY | BIT(17));
    press(rig, "standby");
  }
  press(rig, "lz_on");
  settle(rig, true, DUTY | BIT(16));
  press(rig, "lz_off");
  settle(rig, false, DUTY | BIT(15));
}

static void check_trip(KlRig *rig, uint32_t settings) {
  start_by_operator(rig);
  kl_rig_inject(rig, "M:trip");
  settle(rig, false, DUTY | BIT(12));
  kl_rig_clear(rig, "M:trip");
  bool restarts = !(settings & TRIP_DROPS_OUTPUT);
  settle(rig, restarts, DUTY | BIT(12));
  if (restarts)
    press(rig, "ko_off");
  press(rig, settings & ACKNOWLEDGES ? "ko_off" : "reset");
  settle(rig, false, DUTY | (restarts ? BIT(17) : 0));
}

static void check_power_loss(KlRig *rig, const Sample *sample) {
  start_by_operator(rig);
  kl_rig_inject(rig, "M:power-loss");
  if (sample->settings & (TWO_SWITCHES | POWER_SIGNAL)) {
    kl_bud_rig_step(rig);
    press(rig, "ko_on");
    /* Switches that are both dead tell of no stop yet. */
    settle(rig, false, DUTY | BIT(10) | (sample->settings & POWER_SIGNAL ? 0 : BIT(18)));
    kl_assert_value(rig, "out_on", 0);
    kl_rig_clear(rig, "M:power-loss");
    settle(rig, false, DUTY);
    return;
  }
  /* One switch cannot tell a loss of power from any other stop, so a held output restarts. */
  settle(rig, false, DUTY | BIT(19));
  kl_rig_clear(rig, "M:power-loss");
  settle(rig, sample->pulse_s == 0, DUTY | BIT(19));
  press(rig, "ko_off");
  settle(rig, false, DUTY | BIT(19) | (sample->pulse_s == 0 ? BIT(17) : 0));
  press(rig, "reset");
}

static void check_stuck_starter(KlRig *rig) {
  start_by_operator(rig);
  kl_rig_inject(rig, "M:stuck");
  press(rig, "ko_off");
  settle(rig, true, DUTY | BIT(26));
}

static void test_sample(gconstpointer data) {
  const Sample *sample = data;
  g_autoptr(KlRig) rig = open_sample(sample);
  settle(rig, false, DUTY);
  check_commands(rig, sample->settings);
  check_trip(rig, sample->settings);
  check_power_loss(rig, sample);
  check_stuck_starter(rig);
}

static void assert_code_after(KlRig *rig, const char *command, int code) {
  kl_rig_set(rig, command, 1);
  kl_rig_run_seconds(rig, WAIT_S + 1);
  kl_rig_set(rig, command, 0);
  kl_assert_value(rig, "пц1", code);
}

static void test_bud2(void) {
  g_autoptr(KlRig) rig = kl_plant_rig_new(&(KlPlantRigSetup){
      .program = "(ДВ1, ДВ2, ДВ3, ДВ4, пц1) = BUD_2(пл1, пл2, 0, 0, 0, 0, 1, 1, 1, 1, ВД1, ВД2, 3)",
      .plant = "<motor name='M' start='ДВ1' stop='ДВ2' running='ВД1' stopped='ВД2'/>" });
  static const char *const faults[] = { "M:trip", "M:power-loss" };
  for (guint i = 0; i < G_N_ELEMENTS(faults); i++) {
    assert_code_after(rig, "пл1", 0x1);
    kl_assert_value(rig, "M.speed", 100);
    kl_rig_inject(rig, faults[i]);
    kl_rig_run(rig, 1);
    kl_assert_value(rig, "пц1", 0x100);
    assert_code_after(rig, "пл2", 0x10);
    assert_code_after(rig, "пл1", 0x400);
    kl_rig_clear(rig, faults[i]);
    kl_rig_run(rig, 1);
  }
  assert_code_after(rig, "пл1", 0x1);
  assert_code_after(rig, "пл2", 0x10);
  kl_assert_value(rig, "M.speed", 0);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(samples); i++) {
    g_autofree char *path = g_strdup_printf("/motor-loop/%u-%s", samples[i].settings,
                                            samples[i].pulse_s > 0 ? "pulsed" : "held");
    g_test_add_data_func(path, &samples[i], test_sample);
  }
  g_test_add_func("/motor-loop/bud2", test_bud2);
  return g_test_run();
}
