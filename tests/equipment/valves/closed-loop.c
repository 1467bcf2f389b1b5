/* The valve blocks, in each wiring scheme, against the model of a motor-operated valve. */
#include "tests/support/plant-rig.h"

/* The valve travels for 10 s; a block allows 14 s, and 2 s for it to start. */
#define VARIABLES                                                                \
  "Глобальные_Переменные Начало\n"                     \
  "  Лог open, close, stop, protect, reset, to_open, to_close, to_stop\n"     \
  "  Лог opened, closed, opening, closing, powered\n"                         \
  "  Лог error, overtime, unconfirmed, stray, disconnected  Цел16 state\n" \
  "Конец\n"                                                                 \
  "Программа П Начало\n"
#define WIRES                                                                              \
  "name='З' travel='10' open='to_open' close='to_close' opened='opened' closed='closed' " \
  "opening='opening' closing='closing' powered='powered'"
/* Contacts that break at the ends, and are fed by the valve's own supply. */
#define NOT_OPEN "!opened & powered"
#define NOT_CLOSED "!closed & powered"

#define BUZ                                                                                     \
  "(to_open, to_close, to_stop, state) = BUZ_3K(1, open, close, stop, 0, 0, 0, 0, 0, protect, " \
  "1, 1, 1, " NOT_CLOSED ", " NOT_OPEN ", reset, 14, 2)\n"                                      \
  "open = 0  close = 0  stop = 0  reset = 0\n"                                                  \
  "overtime = state = 0x1000  unconfirmed = state = 0x100  disconnected = state = 0x4000"
#define FZADV(is_pulsed, by_switches)                                                            \
  "(to_open, open, to_close, close, error, overtime, unconfirmed, stray) = ФЗадв(1, open, " \
  "close, " NOT_OPEN ", " NOT_CLOSED ", opening, closing, " #is_pulsed                           \
  ", 14, 500, 2, 0, 0, " #by_switches ")\n"                                                      \
  "disconnected = error & !powered"
#define FZADV2(settings, switches, starters)                                                     \
  "(to_open, open, to_close, close, to_stop, stop, disconnected, overtime, unconfirmed, stray) " \
  "= ФЗадв2(1, 1, " #settings ", open, close, stop, " switches ", " starters                     \
  ", powered, 0, 0, protect, 0, 0, 14, 2, 1, 0.5, 0, 0)"
#define MAKING "opened, closed"
#define BREAKING NOT_OPEN ", " NOT_CLOSED
#define SEPARATE "closing, opening"
#define COMMON "closing | opening, 0"

#define HELD ""
#define DIRECT "latching='1' stop='to_stop'"
#define INDIRECT "latching='1' indirect-stop='1'"

typedef struct {
  const char *name, *call, *wiring;
  bool is_fzadv; /* has no stop input, and does not drive for a protection */
  bool is_buz;   /* has no flag for stray travel */
  bool ignores_switches;
  bool cannot_stop_blindly; /* is stopped through the opposite circuit, and sees no starter */
} Scheme;

static const Scheme schemes[] = {
  { .name = "buz", .call = BUZ, .wiring = DIRECT, .is_buz = true },
  { .name = "fzadv-steady-by-starter",
    .call = FZADV(0, 0),
    .wiring = INDIRECT,
    .is_fzadv = true,
    .ignores_switches = true },
  { .name = "fzadv-steady-by-switches", .call = FZADV(0, 1), .wiring = INDIRECT, .is_fzadv = true },
  { .name = "fzadv-pulsed-by-starter",
    .call = FZADV(1, 0),
    .wiring = INDIRECT,
    .is_fzadv = true,
    .ignores_switches = true },
  { .name = "fzadv-pulsed-by-switches", .call = FZADV(1, 1), .wiring = INDIRECT, .is_fzadv = true },
  { .name = "fzadv2-held-by-switches", .call = FZADV2(0x12A, BREAKING, "0, 0"), .wiring = HELD },
  { .name = "fzadv2-held-by-both", .call = FZADV2(0x1E9, MAKING, SEPARATE), .wiring = HELD },
  { .name = "fzadv2-direct-by-starter",
    .call = FZADV2(0x54D, MAKING, COMMON),
    .wiring = DIRECT,
    .ignores_switches = true },
  { .name = "fzadv2-direct-by-both", .call = FZADV2(0x5EF, BREAKING, SEPARATE), .wiring = DIRECT },
  { .name = "fzadv2-indirect-by-switches",
    .call = FZADV2(0x12D, MAKING, "0, 0"),
    .wiring = INDIRECT,
    .cannot_stop_blindly = true },
  { .name = "fzadv2-indirect-by-both",
    .call = FZADV2(0x16E, BREAKING, COMMON),
    .wiring = INDIRECT },
};

typedef struct {
  KlRig *rig;
} Loop;

static void set_up(Loop *loop, gconstpointer data) {
  const Scheme *scheme = data;
  g_autofree char *program = g_strconcat(VARIABLES, scheme->call, "\nКонец", NULL);
  g_autofree char *plant = g_strdup_printf("<valve " WIRES " %s/>", scheme->wiring);
  loop->rig = kl_plant_rig_new(&(KlPlantRigSetup){ .program = program, .plant = plant });
  kl_rig_run(loop->rig, 2);
}

static void tear_down(Loop *loop, gconstpointer unused) { kl_rig_free(loop->rig); }

static void press(KlRig *rig, const char *button, double then_seconds) {
  kl_rig_set(rig, button, 1);
  kl_rig_run_seconds(rig, then_seconds);
}

static void assert_at_rest(const KlRig *rig, double position) {
  static const char *const idle[] = { "to_open", "to_close", "to_stop", "opening", "closing" };
  kl_assert_near(rig, "З.position", position, 1.01); /* one cycle's travel */
  for (guint i = 0; i < G_N_ELEMENTS(idle); i++)
    kl_assert_value(rig, idle[i], 0);
}

static void test_full_travel(Loop *loop, gconstpointer data) {
  const Scheme *scheme = data;
  press(loop->rig, "open", 20);
  assert_at_rest(loop->rig, 100);
  kl_assert_value(loop->rig, "state", scheme->is_buz ? 0x1 : 0);
  press(loop->rig, "close", 20);
  assert_at_rest(loop->rig, 0);
  kl_assert_value(loop->rig, "state", scheme->is_buz ? 0x8 : 0);
  g_assert_cmpuint(loop->rig->events->len, ==, 0);
}

static void test_stop_and_reverse(Loop *loop, gconstpointer data) {
  const Scheme *scheme = data;
  press(loop->rig, "open", 4);
  press(loop->rig, scheme->is_fzadv ? "close" : "stop", 20);
  assert_at_rest(loop->rig, 40);
  press(loop->rig, "close", 20);
  assert_at_rest(loop->rig, 0);
  g_assert_cmpuint(loop->rig->events->len, ==, 0);
}

static void test_protection(Loop *loop, gconstpointer unused) {
  press(loop->rig, "open", 4);
  press(loop->rig, "protect", 1);
  press(loop->rig, "open", 1);
  press(loop->rig, "stop", 4);
  kl_assert_value(loop->rig, "З.position", 0);
  kl_assert_value(loop->rig, "stray", 0);
}

static void test_stuck_on_seat(Loop *loop, gconstpointer data) {
  const Scheme *scheme = data;
  kl_rig_inject(loop->rig, "З:stuck");
  press(loop->rig, "open", 20);
  assert_at_rest(loop->rig, 0);
  kl_assert_value(loop->rig, "unconfirmed", !scheme->ignores_switches);
  kl_assert_value(loop->rig, "overtime", scheme->ignores_switches);

  kl_rig_clear(loop->rig, "З:stuck");
  kl_rig_set(loop->rig, "reset", 1);
  press(loop->rig, "open", 20);
  assert_at_rest(loop->rig, 100);
  g_assert_false(kl_rig_get(loop->rig, "unconfirmed") || kl_rig_get(loop->rig, "overtime"));
}

/* The motor presses on at the end, since the switch that would stop it has failed. */
static void test_failed_switch(Loop *loop, gconstpointer data) {
  const Scheme *scheme = data;
  kl_rig_inject(loop->rig, "З:opened-switch=0");
  press(loop->rig, "open", 13.5);
  kl_assert_value(loop->rig, "overtime", 0);
  kl_rig_run_seconds(loop->rig, 10);
  kl_assert_value(loop->rig, "overtime", 1);
  kl_assert_value(loop->rig, "З.position", 100);
  kl_assert_value(loop->rig, "З.stalled", scheme->cannot_stop_blindly);
}

static void test_power_loss(Loop *loop, gconstpointer unused) {
  press(loop->rig, "open", 4);
  kl_rig_inject(loop->rig, "З:power-loss");
  kl_rig_run_seconds(loop->rig, 2);
  press(loop->rig, "close", 0.2);
  kl_assert_value(loop->rig, "disconnected", 1);
  kl_assert_value(loop->rig, "to_close", 0);
  kl_rig_clear(loop->rig, "З:power-loss");
  kl_rig_run_seconds(loop->rig, 20);
  assert_at_rest(loop->rig, 40);
  g_assert_false(kl_rig_get(loop->rig, "disconnected") || kl_rig_get(loop->rig, "overtime"));
}

static void test_handwheel(Loop *loop, gconstpointer data) {
  const Scheme *scheme = data;
  kl_rig_set(loop->rig, "З.position", 30);
  kl_rig_run_seconds(loop->rig, 1);
  assert_at_rest(loop->rig, 30);
  if (scheme->is_buz)
    kl_assert_value(loop->rig, "state", 0xC00);
  else
    kl_assert_value(loop->rig, "stray", scheme->is_fzadv || !scheme->ignores_switches);
}

static void add(const Scheme *scheme, const char *name, void (*test)(Loop *, gconstpointer)) {
  g_autofree char *path = g_strdup_printf("/%s/%s", scheme->name, name);
  g_test_add(path, Loop, scheme, set_up, test, tear_down);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(schemes); i++) {
    const Scheme *scheme = &schemes[i];
    add(scheme, "full-travel", test_full_travel);
    add(scheme, "stop-and-reverse", test_stop_and_reverse);
    add(scheme, "stuck-on-seat", test_stuck_on_seat);
    add(scheme, "failed-switch", test_failed_switch);
    add(scheme, "power-loss", test_power_loss);
    add(scheme, "handwheel", test_handwheel);
    if (!scheme->is_fzadv)
      add(scheme, "protection", test_protection);
  }
  return g_test_run();
}
