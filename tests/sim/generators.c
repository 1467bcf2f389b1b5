#include "simio/sim/sim.h"
#include "tests/support/rig.h"

#include <string.h>

#define PROGRAM "пв2 = пв1  пц2 = пц1  пл2 = пл1"

static void drive(KlRig *rig, const char *name, const char *text) {
  KlGenerator generator = { 0 };
  g_assert_true(text == NULL || kl_generator_parse(text, &generator, NULL));
  KlSimRequest request = kl_sim_request_generator(kl_rig_find(rig, name), generator);
  kl_runtime_request(rig->runtime, &request, sizeof request);
}

static KlGenerator get_generator(const KlRig *rig, const char *name) {
  const uint8_t *image = kl_runtime_get_image(rig->runtime);
  return kl_sim_get_generator(image + kl_runtime_get_io_offset(rig->runtime),
                              kl_rig_find(rig, name));
}

static void expect_values(KlRig *rig, const char *name, const char *values) {
  g_auto(GStrv) texts = g_strsplit(values, " ", -1);
  for (char **text = texts; *text != NULL; text++) {
    kl_rig_run(rig, 1);
    g_assert_cmpfloat_with_epsilon(kl_rig_get(rig, name), g_ascii_strtod(*text, NULL), 1e-5);
  }
}

static void test_waves(void) {
  static const struct {
    const char *input, *copy, *generator, *values;
  } waves[] = {
    { "пв1", "пв2", "ramp:10:50:4s", "10 20 30 40 10 20" },
    { "пв1", "пв2", "ramp:8:0:4s", "8 6 4 2 8" },
    { "пв1", "пв2", "sine:0:100:4s", "50 100 50 0 50" },
    { "пв1", "пв2", "Sine:-2:2:12s", "0 1 1.732051 2" },
    { "пв1", "пв2", "square:-1:2,5:4s", "-1 -1 2.5 2.5 -1" },
    { "пц1", "пц2", "ramp:0:2:3s", "0 1 1 0" },
    { "пц1", "пц2", "square:-1e9:1e9:2s", "-32768 32767" },
    { "пл1", "пл2", "ramp:0:100:4s", "0 0 1 1 0" },
    { "пл1", "пл2", "square:1:0:2s", "1 0 1" },
    { "пл1", "пл2", "square:0:0:2s", "0 0" },
  };
  for (guint i = 0; i < G_N_ELEMENTS(waves); i++) {
    g_test_message("%s", waves[i].generator);
    g_autoptr(KlRig) rig = kl_rig_new(PROGRAM);
    drive(rig, waves[i].input, waves[i].generator);
    expect_values(rig, waves[i].copy, waves[i].values);
  }
}

static void test_noise_is_uniform(void) {
  g_autoptr(KlRig) rig = kl_rig_new(PROGRAM);
  drive(rig, "пв1", "noise:10:14");
  int quarters[4] = { 0 };
  for (int i = 0; i < 4000; i++) {
    kl_rig_run(rig, 1);
    double value = kl_rig_get(rig, "пв1");
    g_assert_true(value >= 10 && value <= 14);
    quarters[MIN((int)value - 10, 3)]++;
  }
  /* Five standard deviations of the binomial distribution. */
  for (int i = 0; i < 4; i++)
    g_assert_cmpfloat_with_epsilon(quarters[i], 1000, 137);
}

static void test_replace_and_remove(void) {
  g_autoptr(KlRig) rig = kl_rig_new(PROGRAM);
  kl_rig_run(rig, 3);
  drive(rig, "пв1", "ramp:0:10:10s");
  drive(rig, "пц1", "ramp:0:100:100s");
  expect_values(rig, "пв1", "0 1 2");
  drive(rig, "пв1", "ramp:50:60:10s");
  expect_values(rig, "пв1", "50 51");
  g_assert_cmpfloat(get_generator(rig, "пв1").low, ==, 50);

  drive(rig, "пв1", NULL);
  expect_values(rig, "пв1", "51 51");
  g_assert_cmpint(get_generator(rig, "пв1").wave, ==, KL_WAVE_NONE);
  expect_values(rig, "пц1", "7");
}

static void test_limit(void) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 1; i <= KL_SIM_MAX_GENERATORS + 1; i++)
    g_string_append_printf(text, "пв999 = пв%d\n", i);
  g_autoptr(KlRig) rig = kl_rig_new(text->str);
  for (int i = 1; i <= KL_SIM_MAX_GENERATORS + 1; i++) {
    g_autofree char *name = g_strdup_printf("пв%d", i);
    drive(rig, name, "square:7:8:1h");
    expect_values(rig, name, i <= KL_SIM_MAX_GENERATORS ? "7" : "0");
  }
}

static void test_replay_gives_the_same_bits(void) {
  g_autoptr(KlRig) rig = kl_rig_new(PROGRAM " пц3 = Hart0_Run(1, 1, 0)");
  drive(rig, "пв1", "noise:0:1");
  kl_rig_run(rig, 5);
  drive(rig, "пл1", "sine:0:1:3s");
  KlSimRequest request = kl_sim_request_transmitter((KlTransmitter){ 1, 1, .error = 3 });
  kl_runtime_request(rig->runtime, &request, sizeof request);
  kl_rig_run(rig, 5);

  g_autoptr(KlRig) replay =
      kl_rig_new_full(rig->program, NULL, kl_journal_copy(kl_runtime_get_journal(rig->runtime)));
  kl_rig_run(replay, 10);
  size_t size = kl_runtime_get_image_size(rig->runtime);
  g_assert_cmpmem(kl_runtime_get_image(rig->runtime), size, kl_runtime_get_image(replay->runtime),
                  size);
}

static void test_bad_text(void) {
  static const char *const texts[][2] = {
    { "", "WAVE:LOW" },          { "sine:0", "WAVE:LOW" },      { "sine:0:1:2s:3", "WAVE:LOW" },
    { "saw:0:1:2s", "“saw”" },   { "sine:0:x:2s", "“x”" },      { "sine:0:1", "period" },
    { "sine:0:1:soon", "soon" }, { "sine:nan:1:2s", "finite" }, { "noise:-1e308:1e308", "finite" },
  };
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
    KlGenerator generator;
    g_autoptr(GError) error = NULL;
    g_assert_false(kl_generator_parse(texts[i][0], &generator, &error));
    if (strstr(error->message, texts[i][1]) == NULL)
      g_test_fail_printf("%s gave: %s", texts[i][0], error->message);
  }
  KlGenerator generator;
  g_assert_false(kl_generator_parse("ramp:0:1:0s", &generator, NULL));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/generator/waves", test_waves);
  g_test_add_func("/generator/noise-is-uniform", test_noise_is_uniform);
  g_test_add_func("/generator/replace-and-remove", test_replace_and_remove);
  g_test_add_func("/generator/limit", test_limit);
  g_test_add_func("/generator/replay-gives-the-same-bits", test_replay_gives_the_same_bits);
  g_test_add_func("/generator/bad-text", test_bad_text);
  return g_test_run();
}
