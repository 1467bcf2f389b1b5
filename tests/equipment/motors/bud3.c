/* БУД_3 and БУД_4 against the manual's lists of bits.
 *
 * A script is cycles of 1 s, separated by ";". A cycle names the signals that are 1 and then, after
 * a ":", may give the numbers of all the status bits that must be set after it. */
#include "tests/equipment/motors/bud-rig.h"

#include <math.h>

#define BIT(number) (1U << (number))

/* Two switches, local control through the block, two outputs. */
enum { USUAL = 69, WITH_POWER = USUAL | BIT(1), BYPASSED = USUAL & ~BIT(2) };
enum { WAIT_S = 3, PULSE_S = 2 };

typedef struct {
  const char *name;
  uint32_t settings;
  double pulse_s;
  const char *script;
} Story;

/* clang-format off */
static const Story stories[] = {
  { "operator", USUAL, 2,
    "off: 2 31; off ko_on: 2 9 28 31; off: 2 9 28 31; on: 2 18 30;"
    "on ko_off: 2 8 29 30; off: 2 17 29 31; off: 2 17 31" },
  { "logic", USUAL, 2,
    "off lz_on: 2 7 28 31; on lz_on: 2 16 28 30; on lz_on: 2 16 30;"
    "on lz_off: 2 6 29 30; off: 2 15 29 31; off: 2 15 31; off lz_on: 2 7 28 31" },
  { "local", USUAL, 1,
    "off mu_on: 2 31; off mu mu_on: 2 5 28 31; on mu: 2 14 30; on mu_off: 2 14 30;"
    "on mu mu_off: 2 4 29 30; off mu: 2 13 31" },
  { "trip", USUAL, 2, "on; on sma: 2 3 30; off sma: 2 12 31; off: 2 12 31; off reset: 2 31" },
  { "trip-with-the-stop", USUAL | BIT(12), 2,
    "on; off sma: 2 3 12 29 31; off sma: 2 3 12 29 31; off sma: 2 12 31; off ko_on: 2 9 28 31" },
  { "trip-at-rest", USUAL, 2, "off sma: 2 31; off sma lz_on: 2 31" },
  { "watched-trip-lets-a-stop-through", USUAL, 2, "on sma: 2 3 30; on sma ko_off: 2 3 29 30" },
  { "trip-withdraws-a-held-start", BIT(6), 0, "ko_on; on: 2 18 28 30; on sma: 2 3 30; : 2 12 31" },
  { "watched-trip-leaves-one-output", 0, 0,
    "ko_on; on; on sma: 2 3 28 30; sma: 2 12 28 31; sma ko_off: 2 12 29 31" },
  { "acknowledging-drops-one-output", BIT(15), 0, "ko_on; on; sma; sma ko_off: 2 29 31" },
  { "trip-sends-off-on-one-output", BIT(12), 0, "ko_on; on; on sma: 2 3 29 30" },
  { "bypass-leaves-one-output", 0, 0, "lz_on; on; on mu mu_off: 2 4 28 30" },

  { "trip-overdue", USUAL, 2, "on sma; on sma; on sma: 2 3 30; on sma: 2 21 30; on sma: 2 21 30" },
  { "local-off-overdue", USUAL, 2, "on mu mu_off; on mu; on mu: 2 4 30; on mu: 2 22 30" },
  { "local-on-overdue", BYPASSED, 2, "off mu mu_on; off mu; off mu: 2 5 31; off mu: 2 23 31" },
  { "logic-off-overdue", USUAL, 2, "on lz_off; on; on: 2 6 30; on: 2 24 30; on reset: 2 30" },
  { "logic-on-overdue", USUAL, 2,
    "off lz_on; off lz_on; off lz_on: 2 7 31; off lz_on: 2 25 31; off lz_on: 2 25 31;"
    "off lz_on reset: 2 7 28 31" },
  { "operator-off-overdue", USUAL, 2, "on ko_off; on; on: 2 8 30; on: 2 26 30" },
  { "operator-on-overdue", USUAL, 2,
    "off ko_on; off; off: 2 9 31; off: 2 27 31; off ko_on: 2 9 27 28 31; on reset: 2 18 28 30" },
  { "just-in-time", USUAL, 2, "off ko_on; off; off; on: 2 18 30" },
  { "overdue-cuts-a-long-pulse", USUAL, 9, "off ko_on; off; off: 2 9 28 31; off: 2 27 31" },
  { "held-outputs", USUAL | BIT(7), 0,
    "off ko_on; on; on; on; on: 2 18 28 30; on ko_off: 2 8 29 30; off; off; off; off: 2 17 29 31" },
  { "one-output-ignores-the-pulse-time", BIT(7), 2, "ko_on; on; on; on; on: 2 18 28 30" },
  { "held-output-outlasts-the-wait", 0, 0, "ko_on; ; ; : 2 27 28 31; on: 2 27 28 30" },

  { "unbidden", USUAL, 2, "off; on: 2 20 30; off: 2 19 20 31; off reset: 2 31" },
  { "running-at-first", USUAL, 2, "on: 2 30" },
  { "held-start-is-repeated", USUAL, 1, "off lz_on; on lz_on; off lz_on: 2 7 16 19 28 31" },
  { "power-loss-is-not-unbidden", WITH_POWER, 2, "on; off no_power: 2 10 31; off: 2 31" },
  { "inferred-power-loss", USUAL, 2, "on; : 2 10; lz_on: 2 10; off: 2 31" },
  { "no-start-without-power", WITH_POWER, 2,
    "off no_power ko_on: 2 10 31; off no_power mu mu_on: 2 10 31; off no_power lz_on: 2 10 31;"
    "off lz_on: 2 7 28 31" },
  { "power-loss-withdraws-a-held-start", BIT(1), 0, "ko_on; on; no_power: 2 10 31; : 2 31" },
  { "start-resumes-with-the-power", WITH_POWER, 2,
    "off lz_on; off lz_on no_power: 2 7 10 31; off lz_on: 2 7 28 31" },
  { "held-start-is-sent-once-through-transit", USUAL, 2,
    "off lz_on; lz_on: 2 7 10 28; on lz_on: 2 16 30" },
  { "start-passes-between-the-switches", USUAL, 0, "off ko_on; : 2 9 10 28; on: 2 18 28 30" },
  { "switch-fault-blocks-only-the-operator", USUAL, 2,
    "on off ko_on: 2 11; on off lz_on: 2 7 11 28" },
  { "one-switch-is-never-at-fault", BIT(1) | BIT(17), 0, "on off: 2 30; reset: 2 19 31" },
  { "bypass-is-not-watched", BYPASSED, 2, "off mu; on mu: 2 30; on off mu: 2; off mu: 2 31" },
  { "bypass-keeps-the-power-signal", BYPASSED | BIT(1), 2, "mu no_power: 2 10" },
  { "bypass-watched-on-request", BYPASSED | BIT(17), 2, "off mu; on mu: 2 20 30" },

  { "trip-beats-logic", USUAL | BIT(12), 2, "on sma lz_off lz_on: 2 3 29 30" },
  { "logic-off-beats-on", USUAL, 2, "on lz_off lz_on: 2 6 29 30" },
  { "logic-beats-local", USUAL, 2, "off mu lz_on mu_off: 2 7 28 31" },
  { "logic-beats-operator", USUAL, 2, "on; on lz_on; on lz_on; on lz_on ko_off: 2 30" },
  { "local-off-beats-on", USUAL, 2, "on mu mu_on mu_off: 2 4 29 30" },
  { "local-ignores-operator", USUAL, 2, "off mu ko_on: 2 31; off mu repair: 2 31; off mu ko_off: 2 31" },
  { "operator-off-beats-on", USUAL, 2, "on ko_on ko_off: 2 8 29 30" },
  { "stop-cancels-a-start", USUAL, 2, "off lz_on; off ko_off: 2 29 31" },
  { "start-waits-for-a-stop", USUAL, 2, "on lz_off; on ko_on: 2 6 29 30" },
  { "higher-stop-takes-over", USUAL, 2, "on ko_off; on lz_off: 2 6 29 30; off: 2 15 29 31" },
  { "inhibits-block-the-operator", USUAL | BIT(4) | BIT(5), 2,
    "off no_on ko_on: 2 31; off no_off ko_off: 2 31" },
  { "inhibits-spare-local-control", USUAL, 1,
    "off mu no_on mu_on: 2 5 28 31; on mu no_off mu_off: 2 4 29 30" },
  { "logic-starts-in-standby", USUAL | BIT(3), 2, "off standby; off lz_on: 1 7 28 31" },
  { "reset-acknowledges-logic", USUAL, 1, "off lz_on; on reset: 2 16 30; on reset: 2 30" },
  { "operator-acknowledges-a-trip", USUAL | BIT(15), 2, "on; off sma; off ko_off: 2 31" },

  { "modes", USUAL, 2, "off repair: 0 31; off standby: 1 31; off duty: 2 31" },
  { "modes-that-clash", USUAL, 2,
    "off repair standby: 2 31; off repair duty: 2 31; off standby duty: 2 31" },
  { "modes-need-a-stopped-motor", USUAL, 2, "on repair: 2 30; on standby: 2 30" },
  { "modes-need-no-command", USUAL, 2, "off no_on lz_on standby: 2 31; off no_off ko_off repair: 2 31" },
  { "modes-wait-for-the-pulse", USUAL, 2,
    "on ko_off; off repair: 2 17 29 31; off repair: 0 17 31" },
  { "duty-waits-for-the-process", USUAL, 1, "off standby; off ko_on; off duty: 1 9 31" },
  { "tripped-motor-may-be-repaired", USUAL, 2, "off sma standby: 2 31; off sma repair: 0 31" },
  { "repair-blocks-all", USUAL | BIT(12), 0,
    "off ko_off: 2 29 31; off repair: 0 31; off ko_on: 0 31; off lz_on: 0 31; off sma: 0 31;"
    "off lz_off: 0 31" },
  { "local-waits-for-the-process", USUAL, 2,
    "off standby; off ko_on; off mu mu_on: 1 9 28 31; on mu: 2 18 30" },
  { "local-stop-waits-for-the-pulse", USUAL, 2,
    "off ko_on; on mu mu_off: 2 18 28 30; on mu mu_off: 2 4 29 30" },
  { "bypass-drops-the-operator", BYPASSED, 2, "off standby; off ko_on; off mu: 2 31" },
  { "bypass-keeps-logic", BYPASSED, 2, "off lz_on; off mu: 2 7 28 31" },
  { "local-ends-repair", USUAL, 2, "off repair; off mu: 2 31" },
};

/* What a settings bit does: the status after the script, with the bit clear and with it set. */
static const struct {
  uint32_t others;
  const char *script, *if_clear, *if_set;
} settings[] = {
  [0] = { USUAL, "on off", "2 30", "2 11" },
  [1] = { USUAL, "ko_on", "2 10", "2 11" },
  [2] = { USUAL, "off mu mu_on", "2 5 31", "2 5 28 31" },
  [3] = { USUAL, "off lz_on", "2 7 28 31", "2 31" },
  [4] = { USUAL, "on no_off lz_off", "2 30", "2 6 29 30" },
  [5] = { USUAL, "off no_on lz_on", "2 31", "2 7 28 31" },
  [6] = { USUAL, "off ko_on; on; on", "2 18 28 30", "2 18 30" },
  [7] = { USUAL, "off ko_on; on", "2 18 28 30", "2 18 30" },
  [8] = { USUAL, "off standby; off lz_on; on; on", "1 16 30", "2 16 30" },
  [9] = { USUAL, "off standby; off ko_on; on; on lz_off; off; off", "1 15 31", "2 15 31" },
  [10] = { USUAL, "off standby; off ko_on; on; on", "1 18 30", "2 18 30" },
  [11] = { USUAL, "off standby; off lz_on; on; on ko_off; off; off", "1 17 31", "2 17 31" },
  [12] = { USUAL, "on; on sma", "2 3 30", "2 3 29 30" },
  [13] = { USUAL, "on off standby", "2 11", "1 11" },
  [14] = { WITH_POWER, "off no_power standby", "2 10 31", "1 10 31" },
  [15] = { USUAL, "on lz_off; off; off; off ko_off", "2 15 29 31", "2 31" },
  [16] = { USUAL, "off lz_on; on; on; on ko_on", "2 16 28 30", "2 30" },
  [17] = { BYPASSED, "mu", "2", "2 10" },
  [18] = { USUAL, "on; on off", "2 11", "2 11 30" },
  [19] = { USUAL | BIT(18), "on; on off", "2 11 30", "2 11 31" },
  [20] = { USUAL | BIT(18) | BIT(19), "off; on off", "2 11 31", "2 11 30" },
};
/* clang-format on */
G_STATIC_ASSERT(G_N_ELEMENTS(settings) == 21);

static uint32_t parse_bits(const char *numbers) {
  g_auto(GStrv) words = g_strsplit(numbers, " ", 0);
  uint32_t bits = 0;
  for (char **word = words; *word != NULL; word++)
    if (**word != '\0')
      bits |= BIT(g_ascii_strtoull(*word, NULL, 10));
  return bits;
}

static void raise_only(KlRig *rig, const char *names) {
  for (const char *const *name = kl_bud_rig_signals; *name != NULL; name++)
    kl_rig_set(rig, *name, 0);
  g_auto(GStrv) words = g_strsplit(names, " ", 0);
  for (char **word = words; *word != NULL; word++)
    if (**word != '\0')
      kl_rig_set(rig, *word, 1);
}

/* Returns every bit that the script expects. */
static uint32_t play(KlRig *rig, const char *script) {
  g_auto(GStrv) cycles = g_strsplit(script, ";", 0);
  uint32_t seen = 0;
  for (guint i = 0; cycles[i] != NULL; i++) {
    char *bits = strchr(cycles[i], ':');
    if (bits != NULL)
      *bits++ = '\0';
    raise_only(rig, cycles[i]);
    uint32_t status = kl_bud_rig_step(rig);
    if (bits == NULL)
      continue;
    seen |= parse_bits(bits);
    if (status != parse_bits(bits))
      g_test_fail_printf("cycle %u of “%s” gives 0x%08X, not 0x%08X", i + 1, script, status,
                         parse_bits(bits));
  }
  return seen;
}

static uint32_t play_story(const Story *story) {
  g_autoptr(KlRig) rig = kl_bud_rig_new(story->settings, WAIT_S, story->pulse_s);
  uint32_t seen = play(rig, story->script);
  g_assert_cmpuint(rig->events->len, ==, 0);
  return seen;
}

static void test_story(gconstpointer story) { g_assert_cmphex(play_story(story), !=, 0); }

static void test_every_status_bit(void) {
  uint32_t seen = 0;
  for (guint i = 0; i < G_N_ELEMENTS(stories); i++)
    seen |= play_story(&stories[i]);
  g_assert_cmphex(seen, ==, UINT32_MAX);
}

static void test_setting(gconstpointer data) {
  guint bit = GPOINTER_TO_UINT(data);
  g_autofree char *clear = g_strconcat(settings[bit].script, ":", settings[bit].if_clear, NULL);
  g_autofree char *set = g_strconcat(settings[bit].script, ":", settings[bit].if_set, NULL);
  play_story(&(Story){ NULL, settings[bit].others & ~BIT(bit), PULSE_S, clear });
  play_story(&(Story){ NULL, settings[bit].others | BIT(bit), PULSE_S, set });
}

static void test_stored_word(void) {
  g_autoptr(KlRig) rig = kl_bud_rig_new(USUAL, WAIT_S, 0);
  kl_bud_rig_set_word(rig, "status", parse_bits("1 7 19 28 31"));
  play(rig, "on: 1 16 19 28 30");
  g_assert_cmpuint(rig->events->len, ==, 0);
}

/* Each of the two blocks logs once. */
static void assert_logged(const KlRig *rig, const char *text) {
  g_assert_cmpuint(rig->events->len, ==, 2);
  for (guint i = 0; i < rig->events->len; i++)
    g_assert_nonnull(strstr(((const KlEvent *)rig->events->pdata[i])->text, text));
}

static void test_clashing_status(void) {
  static const char *const clashes[][2] = {
    { "0 1 2", "off: 0 31" },      { "0 9 28", "off: 0 31" },  { "1 2", "off: 2 31" },
    { "2 28 29", "off: 2 29 31" }, { "2 7 9", "off: 2 7 31" },
  };
  for (guint i = 0; i < G_N_ELEMENTS(clashes); i++) {
    g_autoptr(KlRig) rig = kl_bud_rig_new(USUAL, WAIT_S, PULSE_S);
    kl_bud_rig_set_word(rig, "status", parse_bits(clashes[i][0]));
    play(rig, clashes[i][1]);
    assert_logged(rig, "exclude each other");
  }
}

static void test_unknown_settings(void) {
  g_autoptr(KlRig) rig = kl_bud_rig_new(USUAL | BIT(21), WAIT_S, PULSE_S);
  play(rig, "off; off ko_on: 2 9 28 31");
  assert_logged(rig, "0x00200045");
}

static void test_odd_times(void) {
  static const double times[] = { 0, -1, NAN };
  for (guint i = 0; i < G_N_ELEMENTS(times); i++) {
    g_autoptr(KlRig) no_wait = kl_bud_rig_new(USUAL, times[i], PULSE_S);
    g_autoptr(KlRig) no_pulse = kl_bud_rig_new(USUAL, WAIT_S, times[i]);
    play(no_wait, "off ko_on: 2 9 28 31; off: 2 27 31; off ko_on reset; on: 2 18 28 30");
    play(no_pulse, "off ko_on; on; on; on; on: 2 18 28 30");
    if (times[i] == 0) {
      g_assert_cmpuint(no_wait->events->len + no_pulse->events->len, ==, 0);
    } else {
      assert_logged(no_wait, "“Wait” is negative or not a number");
      assert_logged(no_pulse, "“Pulse” is negative or not a number");
    }
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(stories); i++) {
    g_autofree char *path = g_strconcat("/bud3/story/", stories[i].name, NULL);
    g_test_add_data_func(path, &stories[i], test_story);
  }
  for (guint bit = 0; bit < G_N_ELEMENTS(settings); bit++) {
    g_autofree char *path = g_strdup_printf("/bud3/setting/%u", bit);
    g_test_add_data_func(path, GUINT_TO_POINTER(bit), test_setting);
  }
  g_test_add_func("/bud3/every-status-bit", test_every_status_bit);
  g_test_add_func("/bud3/stored-word", test_stored_word);
  g_test_add_func("/bud3/clashing-status", test_clashing_status);
  g_test_add_func("/bud3/unknown-settings", test_unknown_settings);
  g_test_add_func("/bud3/odd-times", test_odd_times);
  return g_test_run();
}
