/* What the scenarios of projects/boiler cannot say: its model's balances, and a quiet log. */
#include "tests/support/plant-rig.h"

static KlRig *open_boiler(void) { return kl_plant_rig_open("projects/boiler"); }

/* In kJ, of the water and the steel. */
static double get_stored_heat(const KlRig *rig) {
  return (kl_rig_get(rig, "Котёл.Масса") * 4.25 + 4000) * kl_rig_get(rig, "Котёл.Температура");
}

/* Over a start, load and a trip, with the burner's heat all delivered by the end. */
static void test_conserves_mass_and_energy(void) {
  g_autoptr(KlRig) rig = open_boiler();
  kl_rig_run_seconds(rig, 1);
  double mass = kl_rig_get(rig, "Котёл.Масса");
  double heat = get_stored_heat(rig);
  const double hours = 0.1 / 3600;
  for (int cycle = 0; cycle < 4000; cycle++) {
    if (cycle == 3000)
      kl_rig_inject(rig, "Вентилятор:trip");
    kl_rig_run_seconds(rig, 0.1);
    double water = kl_rig_get(rig, "РПК.flow") * 1000 * hours;
    double steam = kl_rig_get(rig, "Расход_пара") * 1000 * hours;
    double burnt = kl_rig_get(rig, "Факел") * kl_rig_get(rig, "Расход_газа") * hours;
    double lost = 0.3 * (kl_rig_get(rig, "Котёл.Температура") - 20) * 0.1;
    mass += water - steam;
    heat += burnt * 35800 * 0.92 + water * 436 - steam * 2785 - lost;
  }
  g_assert_cmpint(kl_rig_count_events(rig, "котёл в работе"), ==, 1);
  kl_assert_near(rig, "Котёл.Масса", mass, 0.01);
  g_assert_cmpfloat_with_epsilon(get_stored_heat(rig), heat, 500);
}

static void test_holds_load_in_silence(void) {
  g_autoptr(KlRig) rig = open_boiler();
  kl_rig_run_seconds(rig, 1800);
  kl_assert_near(rig, "Уровень_воды", 50, 0.3);
  kl_assert_near(rig, "Давление_пара", 12, 0.02);
  /* Steam tables: water boils at 191.6 °C under 13 bar absolute. */
  kl_assert_near(rig, "Котёл.Температура", 191.6, 2);
  g_assert_cmpint(kl_rig_count_events(rig, "Шаг"), ==, 7);
  g_assert_cmpuint(rig->events->len, ==, 7);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/boiler/balances", test_conserves_mass_and_energy);
  g_test_add_func("/boiler/silence", test_holds_load_in_silence);
  return g_test_run();
}
