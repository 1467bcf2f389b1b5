#include "tests/equipment/motors/bud-rig.h"

#include "tests/support/plant-rig.h"

#define SIGNALS                                                                              \
  "sma, mu, mu_on, mu_off, on, off, no_power, lz_on, lz_off, repair, standby, duty, ko_on, " \
  "ko_off, no_on, no_off"

const char *const kl_bud_rig_signals[] = {
  "sma",    "mu",      "mu_on", "mu_off", "on",     "off",   "no_power", "lz_on", "lz_off",
  "repair", "standby", "duty",  "ko_on",  "ko_off", "no_on", "no_off",   "reset", NULL,
};

static const char program[] =
    "Глобальные_Переменные Начало\n"
    "  Лог " SIGNALS ", reset, out_on, out_off, y1, y2, y3, y4, y5, y6, y7, y8\n"
    "  Цел32 ops, status  Цел16 ops_1, ops_2, status_1, status_2  Вещ32 wait, pulse\n"
    "Конец\n"
    "Программа Двигатель Начало\n"
    "  (y1, y2, y3, y4, y5, y6, y7, y8, status_1, status_2) =\n"
    "    BUD_4(ops_1, ops_2, " SIGNALS ", wait, pulse, reset, status_1, status_2)\n"
    "  (out_on, ko_on, out_off, ko_off, repair, standby, duty, reset, status) =\n"
    "    BUD_3(ops, " SIGNALS ", wait, pulse, reset, status)\n"
    "Конец";

static KlRig *set_up(KlRig *rig, uint32_t settings, double wait_s, double pulse_s) {
  kl_bud_rig_set_word(rig, "ops", settings);
  kl_rig_set(rig, "wait", wait_s);
  kl_rig_set(rig, "pulse", pulse_s);
  return rig;
}

KlRig *kl_bud_rig_new(uint32_t settings, double wait_s, double pulse_s) {
  return set_up(kl_rig_new(program), settings, wait_s, pulse_s);
}

KlRig *kl_bud_rig_new_in_plant(uint32_t settings, double wait_s, double pulse_s, const char *plant,
                               const char *plant_program) {
  KlPlantRigSetup setup = { .program = program, .plant = plant, .plant_program = plant_program };
  return set_up(kl_plant_rig_new(&setup), settings, wait_s, pulse_s);
}

void kl_bud_rig_set_word(KlRig *rig, const char *name, uint32_t word) {
  g_autofree char *low = g_strconcat(name, "_1", NULL);
  g_autofree char *high = g_strconcat(name, "_2", NULL);
  kl_rig_set(rig, name, (int32_t)word);
  kl_rig_set(rig, low, (int16_t)word);
  kl_rig_set(rig, high, (int16_t)(word >> 16));
}

static uint32_t get_word(const KlRig *rig, const char *name) {
  return (uint32_t)(int32_t)kl_rig_get(rig, name);
}

uint32_t kl_bud_rig_step(KlRig *rig) {
  static const char *const cleared[] = { "ko_on", "ko_off", "repair", "standby", "duty", "reset",
                                         "y2",    "y4",     "y5",     "y6",      "y7",   "y8" };
  kl_rig_run(rig, 1);
  uint32_t status = get_word(rig, "status");
  g_assert_cmphex(get_word(rig, "status_1") & 0xFFFF, ==, status & 0xFFFF);
  g_assert_cmphex(get_word(rig, "status_2") & 0xFFFF, ==, status >> 16);
  uint32_t on = (status >> 28) & 1, off = (status >> 29) & (get_word(rig, "ops") >> 6) & 1;
  g_assert_cmpuint(get_word(rig, "out_on"), ==, on);
  g_assert_cmpuint(get_word(rig, "y1"), ==, on);
  g_assert_cmpuint(get_word(rig, "out_off"), ==, off);
  g_assert_cmpuint(get_word(rig, "y3"), ==, off);
  for (guint i = 0; i < G_N_ELEMENTS(cleared); i++)
    g_assert_cmpuint(get_word(rig, cleared[i]), ==, 0);
  return status;
}
