#include "engine/base/limits.h"
#include "engine/runtime/pacer.h"
#include "simio/sim/sim.h"
#include "tests/support/rig.h"

static const char plant[] =
    "пв2 = Фил(пв1 + пв3, 3)  (пл2, пв4) = ТЗ(пл1, 2)  пц1 = пц1 + 1 / пц2\n"
    "Если пц1 > 3 { пц3 = HartAdr_Run(1, 1, 0) }  ВА1 = пв2";

static void assert_same_images(const KlRuntime *a, const KlRuntime *b) {
  g_assert_cmpmem(kl_runtime_get_image(a), kl_runtime_get_image_size(a), kl_runtime_get_image(b),
                  kl_runtime_get_image_size(b));
}

static void test_journal_replays_bit_for_bit(void) {
  static const char *const inputs[] = { "пв1", "пл1", "пц2" };
  g_autoptr(GRand) random = g_rand_new_with_seed(7);
  g_autoptr(KlRig) live = kl_rig_new(plant);
  KlSimRequest noise = kl_sim_request_generator(
      kl_rig_find(live, "пв3"), (KlGenerator){ .wave = KL_WAVE_NOISE, .high = 1, .period_us = 1 });
  for (int cycle = 0; cycle < 300; cycle++) {
    if (cycle == 40)
      kl_runtime_request(live->runtime, &noise, sizeof noise);
    while (g_rand_int_range(random, 0, 3) == 0)
      kl_rig_set(live, inputs[g_rand_int_range(random, 0, 3)], g_rand_int_range(random, 0, 2));
    kl_rig_run(live, 1);
  }
  g_autoptr(KlRig) replay =
      kl_rig_new_full(live->program, NULL, kl_journal_copy(kl_runtime_get_journal(live->runtime)));
  kl_rig_run(replay, 300);
  g_assert_cmpfloat(kl_rig_get(live, "пв3"), >, 0);
  assert_same_images(live->runtime, replay->runtime);
  g_assert_cmpuint(live->events->len, ==, replay->events->len);
}

static void test_two_runtimes_share_nothing(void) {
  g_autoptr(KlRig) first = kl_rig_new("пц1 = пц1 + 1");
  g_autoptr(KlRig) second = kl_rig_new_full(first->program, NULL, NULL);
  kl_rig_run(first, 5);
  kl_rig_run(second, 2);
  g_assert_cmpfloat(kl_rig_get(first, "пц1"), ==, 5);
  g_assert_cmpfloat(kl_rig_get(second, "пц1"), ==, 2);
}

static size_t image_size(const char *text) {
  g_autoptr(KlRig) rig = kl_rig_new(text);
  return kl_runtime_get_image_size(rig->runtime);
}

static void test_memory_follows_reachable_instances(void) {
  size_t one = image_size("пл1 = ТЗ(1, 1, 1)");
  g_assert_cmpuint(image_size("пл1 = ТЗ(20000, 1, 1)"), <, one + 100);
  g_assert_cmpuint(image_size("Для к1[1..5] { пл1 = ТЗ(2 * к1, 1, 1) }"), <, one + 1000);
  g_assert_cmpuint(image_size("пл1 = ТЗ(пц1, 1, 1)"), >, one + KL_MAX_INSTANCE * sizeof(int64_t));
}

static void test_nan_keeps_its_bits(void) {
  g_autoptr(KlRig) rig = kl_rig_new("РВ1 = пв1  пв2 = РВ1");
  const uint32_t signalling = 0x7F800001;
  kl_runtime_write(rig->runtime, kl_rig_find(rig, "пв1"),
                   kl_value_load((const uint8_t *)&signalling, (KlPlace){ 0, KL_TYPE_F32 }));
  kl_rig_run(rig, 1);
  g_assert_cmpmem(kl_runtime_get_image(rig->runtime) + kl_rig_find(rig, "пв2").offset, 4,
                  &signalling, 4);
}

static void test_warning_is_logged_once_and_counted(void) {
  g_autoptr(KlRig) rig = kl_rig_new("\nпц1 = 1 / пц2");
  kl_rig_run(rig, 25);
  g_assert_cmpuint(rig->events->len, ==, 1);
  const KlEvent *event = rig->events->pdata[0];
  g_assert_cmpstr(event->text, ==, "Division by zero (test.krg:2)");
  g_assert_cmpuint(kl_event_get_repeats(event, kl_runtime_get_image(rig->runtime)), ==, 25);
}

static void test_flood_of_events_is_cut(void) {
  g_autoptr(KlRig) rig = kl_rig_new("Для к1[1..10003] { Сообщение(к1) }");
  kl_rig_run(rig, 1);
  g_assert_cmpuint(rig->events->len, ==, KL_MAX_EVENTS_PER_CYCLE + 1);
  g_assert_true(g_str_has_prefix(((KlEvent *)rig->events->pdata[KL_MAX_EVENTS_PER_CYCLE])->text,
                                 "Events dropped: 3;"));
}

static void test_flood_of_warnings(void) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 0; i < KL_MAX_EVENTS_PER_CYCLE + 3; i++)
    g_string_append(text, "пц1 = 1 / пц2\n");
  g_autoptr(KlRig) rig = kl_rig_new(text->str);
  kl_rig_run(rig, 1);
  g_assert_cmpuint(rig->events->len, ==, KL_MAX_EVENTS_PER_CYCLE + 1);
  g_assert_true(g_str_has_prefix(((KlEvent *)rig->events->pdata[KL_MAX_EVENTS_PER_CYCLE])->text,
                                 "Events dropped: 3;"));
}

static void test_fault_is_final(void) {
  g_autoptr(KlRig) rig = kl_rig_new("пц1 = пц1 + 1  Пока 1 { }");
  g_assert_false(kl_runtime_run_cycle(rig->runtime));
  g_assert_false(kl_runtime_run_cycle(rig->runtime));
  g_assert_cmpfloat(kl_rig_get(rig, "пц1"), ==, 1);
  g_assert_nonnull(strstr(kl_runtime_get_fault(rig->runtime)->text, "10000000"));
}

static void test_finding_names(void) {
  g_autoptr(KlRig) rig = kl_rig_new(
      "Глобальные_Константы Начало Цел16 предел = 3 Конец\n"
      "Программа Главная Начало Переменные Начало Цел16 счёт = 4 Конец пц7 = 5 ВА2.а26 = 6 Конец\n"
      "Процедура Другая Начало Переменные Начало Цел16 счет = 7, своя Конец Конец");
  kl_rig_run(rig, 1);
  static const struct {
    const char *name;
    double value;
  } names[] = { { "ПРЕДЕЛ", 3 },  { "счет", 4 },    { "cчет", 4 },        { "Главная.счет", 4 },
                { " пц007 ", 5 }, { "BA2.a26", 6 }, { "другая.счёт", 7 }, { "ва2.max", 100 } };
  for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
    g_assert_cmpfloat(kl_rig_get(rig, names[i].name), ==, names[i].value);

  KlPlace place;
  static const char *const absent[] = {
    "", ".", "пц8", "ВА1", "ВА2.а27", "ВА2.", "пц7.а13", "\xff"
  };
  for (size_t i = 0; i < G_N_ELEMENTS(absent); i++)
    g_assert_false(kl_program_find(rig->program, absent[i], NULL, &place, NULL));
  g_assert_false(kl_program_find_writable(rig->program, "предел", NULL, &place, NULL));
  g_autoptr(GError) error = NULL;
  g_assert_false(kl_program_find(rig->program, "своя", NULL, &place, &error));
  g_assert_nonnull(strstr(error->message, "“Другая.своя”"));
}

static void test_pacer_does_not_drift(void) {
  KlPacer pacer;
  kl_pacer_start(&pacer, 100000, 3, 5000);
  for (int i = 0; i < 3000; i++)
    kl_pacer_tick(&pacer, kl_pacer_get_due(&pacer) + 700);
  g_assert_cmpint(ABS(kl_pacer_get_due(&pacer) - 100005000), <=, 1);
  kl_pacer_tick(&pacer, 900000000);
  g_assert_cmpint(kl_pacer_get_due(&pacer), ==, 900033333);

  /* On time; late by less than a period; too long; and after a stall. */
  static const int64_t cycles[][3] = { { 10, 30, false },
                                       { 1300000, 1300050, false },
                                       { 2000000, 3100000, true },
                                       { 8000000, 8000100, true } };
  KlPaceFigures figures = { 0 };
  kl_pacer_start(&pacer, 1000000, 1, 0);
  for (int64_t i = 0; i < (int64_t)G_N_ELEMENTS(cycles); i++) {
    int64_t due_us = kl_pacer_get_due(&pacer);
    g_assert_cmpint(due_us, ==, i * 1000000);
    kl_pacer_tick(&pacer, cycles[i][0]);
    g_assert_cmpint(kl_pace_figures_add(&figures, &pacer, due_us, cycles[i][0], cycles[i][1]), ==,
                    cycles[i][2]);
  }
  const KlPaceFigures expected = { 4, 2, 5300010, 5000000, 1100170, 1100000, 5000000 };
  g_assert_cmpmem(&figures, sizeof figures, &expected, sizeof expected);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/runtime/journal-replays-bit-for-bit", test_journal_replays_bit_for_bit);
  g_test_add_func("/runtime/two-runtimes-share-nothing", test_two_runtimes_share_nothing);
  g_test_add_func("/runtime/memory-follows-reachable-instances",
                  test_memory_follows_reachable_instances);
  g_test_add_func("/runtime/nan-keeps-its-bits", test_nan_keeps_its_bits);
  g_test_add_func("/runtime/warning-is-logged-once-and-counted",
                  test_warning_is_logged_once_and_counted);
  g_test_add_func("/runtime/flood-of-events-is-cut", test_flood_of_events_is_cut);
  g_test_add_func("/runtime/flood-of-warnings", test_flood_of_warnings);
  g_test_add_func("/runtime/fault-is-final", test_fault_is_final);
  g_test_add_func("/runtime/finding-names", test_finding_names);
  g_test_add_func("/runtime/pacer-does-not-drift", test_pacer_does_not_drift);
  return g_test_run();
}
