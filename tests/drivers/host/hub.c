/* The host of drivers, cycle by cycle, with the puppet for a device. */
#include "simio/drivers/host/hub.h"
#include "engine/points/database.h"
#include "engine/project/project.h"
#include "engine/runtime/replay.h"
#include "simio/drivers/host/troubles.h"
#include "simio/plant/plant.h"
#include "tests/support/plant-rig.h"
#include "tests/support/scratch.h"

#include <stdio.h>

#define DEADLINE_US G_TIME_SPAN_MINUTE

#define WAIT_FOR(condition)                                                                 \
  for (int64_t end_us = g_get_monotonic_time() + DEADLINE_US; !(condition); g_usleep(1000)) \
  g_assert_cmpint(g_get_monotonic_time(), <, end_us)

static const char table[] = "name,board,input,min,max,replacement\n"
                            "ВА1,1,1,0,100,\nВА2,1,2,0,100,77\nВА3,1,3,0,100,\nВА4,9,1,0,100,\n"
                            "ВД1,2,1,,,\nДВ1,3,1,,,\nДВ2,3,2,,,\nАВ1,4,1,10,110,\n";

typedef struct {
  KlScratch *scratch;
  KlHub *hub;
  KlRig *rig;
  gsize heard; /* bytes of the puppet's log */
  int marks;
} Stand;

static void order(Stand *stand, const char *lines) {
  FILE *script = fopen(kl_scratch_path(stand->scratch, "П.script"), "ae");
  fprintf(script, "%s\n", lines);
  fclose(script);
}

static char *read_news(Stand *stand) {
  g_autofree char *log = NULL;
  g_file_get_contents(kl_scratch_path(stand->scratch, "П.log"), &log, NULL, NULL);
  return g_strdup(log != NULL ? log + stand->heard : "");
}

static bool has_said(Stand *stand, const char *text) {
  g_autofree char *news = read_news(stand);
  return strstr(news, text) != NULL;
}

/* Waits until the puppet has obeyed. */
static void tell(Stand *stand, const char *lines) {
  g_autofree char *mark = g_strdup_printf("#%d\n", ++stand->marks);
  g_autofree char *marked = g_strdup_printf("%s\nmark #%d", lines, stand->marks);
  order(stand, marked);
  WAIT_FOR(has_said(stand, mark));
}

/* All that it has been sent since the last time. */
static void assert_sent(Stand *stand, const char *expected) {
  /* It sends between any two readings of its script. */
  for (int i = 0; i < 2 && kl_hub_get_status(stand->hub, 0).state == KL_LINK_UP; i++)
    tell(stand, "up");
  g_autofree char *news = read_news(stand);
  stand->heard += strlen(news);
  g_auto(GStrv) lines = g_strsplit(news, "\n", -1);
  g_autoptr(GString) sent = g_string_new(NULL);
  for (char **line = lines; *line != NULL; line++)
    if (strchr(*line, '=') != NULL)
      g_string_append_printf(sent, "%s%s", sent->len > 0 ? " " : "", *line);
  g_assert_cmpstr(sent->str, ==, expected);
}

static void wait_for_state(const Stand *stand, KlLinkState state) {
  WAIT_FOR(kl_hub_get_status(stand->hub, 0).state == state);
}

static void attach(Stand *stand, KlProgram *program) {
  stand->rig = kl_rig_new_full(program, NULL, NULL);
  kl_runtime_set_outlet(stand->rig->runtime, kl_hub_get_outlet(stand->hub));
}

static Stand *open_link(const char *element, const char *attributes, const char *channels,
                        const char *body) {
  Stand *stand = g_new0(Stand, 1);
  stand->scratch = kl_scratch_new();
  g_autofree char *text = kl_rig_wrap(body);
  g_autofree char *xml = g_strdup_printf(
      "<project version='1'><variables file='t.csv'/><programs><program file='p.krg'/></programs>"
      "<plant><transmitter name='T1' input='42' output='ВА3'/>"
      "<transmitter name='T2' input='43' output='ВА4'/></plant>"
      "<hardware><%s name='П' driver='puppet' %s>%s</%s></hardware></project>",
      element, attributes, channels, element);
  kl_scratch_write(stand->scratch, "p.krg", text);
  kl_scratch_write(stand->scratch, "t.csv", table);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProject) project =
      kl_project_open(kl_scratch_write(stand->scratch, "project.xml", xml), diagnostics);
  g_autoptr(KlProgram) program = kl_project_build(project, NULL, &kl_plant_service, diagnostics);
  if (program != NULL)
    stand->hub = kl_hub_new(program, &(KlHubRequest){ .has_hardware = true }, diagnostics, NULL);
  g_autofree char *problems = kl_diagnostics_format(diagnostics, false);
  g_assert_cmpstr(problems, ==, "");
  g_assert_true(kl_hub_start(stand->hub, NULL));
  attach(stand, program);
  return stand;
}

static Stand *open_device(const char *attributes, const char *channels, const char *body) {
  g_autofree char *all = g_strconcat("boards='1-4' ", attributes, NULL);
  Stand *stand = open_link("device", all, channels, body);
  WAIT_FOR(has_said(stand, "connected"));
  return stand;
}

static void close_stand(Stand *stand) {
  kl_rig_free(stand->rig);
  kl_hub_unref(stand->hub);
  kl_scratch_free(stand->scratch);
  g_free(stand);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Stand, close_stand)

#define PATIENT "watchdog='1h' retry='10ms'"

static const KlPassport *get_passport(const Stand *stand, const char *name) {
  return (const void *)(kl_runtime_get_image(stand->rig->runtime) +
                        kl_rig_find(stand->rig, name).offset);
}

#define assert_reads(stand, name, value, its_quality) \
  kl_assert_value((stand)->rig, name, value);         \
  g_assert_cmpint(get_passport(stand, name)->quality, ==, its_quality)

static void test_mixed_boards(void) {
  g_autoptr(Stand) stand = open_device(PATIENT, "", "пл1 = 0");
  tell(stand, "put ВА3 5");
  kl_rig_inject(stand->rig, "ВА3:break");
  for (int i = 0; i < 3; i++) {
    kl_rig_set(stand->rig, "ВА3", 60);
    kl_rig_set(stand->rig, "ВД1", 1);
    kl_rig_run(stand->rig, 1);
    assert_reads(stand, "ВА3", 5, KL_QUALITY_GOOD);
    assert_reads(stand, "ВД1", 0, KL_QUALITY_GOOD);
    assert_reads(stand, "ВА4", 43, KL_QUALITY_GOOD);
  }
  order(stand, "down");
  wait_for_state(stand, KL_LINK_DOWN);
  kl_rig_set(stand->rig, "ВА3", 60);
  kl_rig_run(stand->rig, 2);
  assert_reads(stand, "ВА3", 5, KL_QUALITY_BAD);
}

static void test_conversions(void) {
  g_autoptr(Stand) stand = open_device(PATIENT,
                                       "<channel variable='ВА1' scale='0.5' offset='-10'/>"
                                       "<channel variable='ВА2' scale='0.001' signal='yes'/>"
                                       "<channel variable='АВ1' scale='0.001' signal='yes'/>",
                                       "АВ1 = ВА1");
  assert_sent(stand, "ДВ1=0 ДВ2=0 АВ1=4000");
  tell(stand, "put ВА1 140 1 1700000000250000\nput ВА2 8000\nput ВА3 1e300");
  kl_rig_run(stand->rig, 2);
  assert_reads(stand, "ВА1", 60, KL_QUALITY_UNCERTAIN);
  g_assert_cmpint(kl_passport_get_time_us(get_passport(stand, "ВА1")), ==, 1700000000250000);
  assert_reads(stand, "ВА2", 25, KL_QUALITY_GOOD);
  assert_reads(stand, "ВА3", 0, KL_QUALITY_BAD);
  assert_sent(stand, "АВ1=12000");
}

static void test_lost_link(void) {
  g_autoptr(Stand) stand = open_device(
      PATIENT, "<channel variable='ВА1' fallback='3'/><channel variable='ВД1' fallback='1'/>",
      "ДВ1 = ВД1");
  tell(stand, "put ВА1 10\nput ВА2 20\nput ВА3 30");
  kl_rig_run(stand->rig, 1);
  order(stand, "down");
  wait_for_state(stand, KL_LINK_DOWN);
  assert_sent(stand, "ДВ1=0 ДВ2=0 АВ1=10");
  kl_rig_run(stand->rig, 3);
  assert_reads(stand, "ВА1", 3, KL_QUALITY_BAD);
  assert_reads(stand, "ВА2", 77, KL_QUALITY_UNCERTAIN);
  assert_reads(stand, "ВА3", 30, KL_QUALITY_BAD);
  assert_reads(stand, "ВД1", 1, KL_QUALITY_BAD);
  g_assert_cmpint(kl_rig_count_events(stand->rig, "No link: cut"), ==, 1);
  g_assert_cmpint(stand->rig->events->len, ==, 1);

  /* So that the attempt that succeeds begins after those cycles. */
  tell(stand, "down");
  order(stand, "up");
  wait_for_state(stand, KL_LINK_UP);
  assert_sent(stand, "ДВ1=1 ДВ2=0 АВ1=10");
  kl_rig_run(stand->rig, 2);
  assert_reads(stand, "ВА1", 10, KL_QUALITY_GOOD);
  g_assert_cmpint(kl_rig_count_events(stand->rig, "restored"), ==, 1);
  g_assert_cmpint(stand->rig->events->len, ==, 2);
}

static void test_safe_values(void) {
  g_autoptr(Stand) stand = open_device(
      PATIENT, "<channel variable='ДВ1' safe='1'/><channel variable='ДВ2' safe='hold'/>",
      "ДВ1 = 0\nДВ2 = 1\nАВ1 = 500");
  KlOutlet *outlet = kl_hub_get_outlet(stand->hub);
  assert_sent(stand, "ДВ1=1 АВ1=10");
  kl_rig_run(stand->rig, 2);
  g_assert_true(kl_hub_are_outputs_live(stand->hub));
  assert_sent(stand, "ДВ1=0 ДВ2=1 АВ1=110");

  outlet->hold(outlet, true);
  kl_rig_run(stand->rig, 1);
  g_assert_false(kl_hub_are_outputs_live(stand->hub));
  assert_sent(stand, "ДВ1=1 ДВ2=1 АВ1=10");
  outlet->hold(outlet, false);
  kl_rig_run(stand->rig, 1);
  assert_sent(stand, "ДВ1=0 АВ1=110");

  kl_hub_stop(stand->hub);
  assert_sent(stand, "ДВ1=1 ДВ2=1 АВ1=10");
  g_assert_false(kl_hub_get_status(stand->hub, 0).is_left_unsafe);
}

static void test_pulses(void) {
  g_autoptr(Stand) stand = open_device(PATIENT, "", "ДВ1 = ВД1");
  assert_sent(stand, "ДВ1=0 ДВ2=0 АВ1=10");
  tell(stand, "put ВД1 1\nput ВД1 1\nput ВД1 0\nput ВД1 1\nput ВД1 0\nhang");
  kl_rig_run(stand->rig, 6);
  tell(stand, "wake");
  assert_sent(stand, "ДВ1=1 ДВ1=0 ДВ1=1 ДВ1=0");

  for (int i = 0; i < 10; i++)
    order(stand, "put ВД1 1\nput ВД1 0");
  tell(stand, "put ВД1 1");
  kl_rig_run(stand->rig, 20);
  assert_sent(stand, "ДВ1=1 ДВ1=0 ДВ1=1 ДВ1=0 ДВ1=1");
}

static void test_pulse_with_no_link(void) {
  g_autoptr(Stand) stand = open_device(PATIENT, "", "пц1 = пц1 + 1\nДВ1 = пц1 = 1");
  assert_sent(stand, "ДВ1=0 ДВ2=0 АВ1=10");
  order(stand, "down");
  wait_for_state(stand, KL_LINK_DOWN);
  tell(stand, "hang");
  kl_rig_run(stand->rig, 2);
  order(stand, "up\nwake");
  wait_for_state(stand, KL_LINK_UP);
  assert_sent(stand, "ДВ1=0 ДВ2=0 АВ1=10 ДВ1=0");
}

static void force(const Stand *stand, const char *name, double value) {
  uint8_t room[KL_STRING_SIZE];
  kl_runtime_enter(stand->rig->runtime,
                   kl_journal_entry_for_value(KL_JOURNAL_FORCE, kl_rig_find(stand->rig, name),
                                              kl_value_real(KL_TYPE_F64, value), room),
                   false);
}

static void test_forces(void) {
  g_autoptr(Stand) stand = open_device(PATIENT, "", "ДВ1 = 0\nАВ1 = ВА1");
  assert_sent(stand, "ДВ1=0 ДВ2=0 АВ1=10");
  force(stand, "ДВ1", 1);
  force(stand, "ВА1", 33);
  tell(stand, "put ВА1 20");
  kl_rig_run(stand->rig, 3);
  assert_sent(stand, "ДВ1=1 АВ1=33");
  kl_hub_stop(stand->hub);
  assert_sent(stand, "ДВ1=0 ДВ2=0 АВ1=10");
}

static void test_new_runtime(void) {
  g_autoptr(Stand) stand = open_device(PATIENT, "", "пл1 = 0");
  tell(stand, "put ВА3 5");
  kl_rig_run(stand->rig, 1);
  g_autoptr(KlRig) old = stand->rig;
  attach(stand, old->program);
  kl_rig_run(stand->rig, 1);
  assert_reads(stand, "ВА3", 5, KL_QUALITY_GOOD);
}

static void test_server(void) {
  g_autoptr(Stand) stand = open_link("server", "writable='yes'",
                                     "<channel variable='ВА4'/><channel variable='ДВ1'/>"
                                     "<channel variable='АВ1' signal='yes'/>",
                                     "пл1 = 0");
  kl_rig_run(stand->rig, 1);
  WAIT_FOR(has_said(stand, "connected"));
  assert_sent(stand, "ВА4=43 ДВ1=0 АВ1=4");
  tell(stand, "put ВА4 1\nput АВ1 1e300\nput АВ1 12\nput ДВ1 1\nput ДВ1 0");
  g_assert_true(has_said(stand, "refused ВА4\nrefused АВ1\n#"));
  kl_rig_run(stand->rig, 3);
  kl_assert_value(stand->rig, "АВ1", 60);
  assert_sent(stand, "ДВ1=1 АВ1=12 ДВ1=0");
}

static void test_forgetting(void) {
  enum { CYCLES = 10000 };
  g_autoptr(KlProgram) program = kl_rig_compile("пв1 = пв2 + пв3");
  g_autoptr(KlRig) probe = kl_rig_new_full(program, NULL, NULL);
  KlJournal *planned = kl_journal_new();
  kl_journal_add_write(planned, CYCLES, kl_rig_find(probe, "пв3"), kl_value_real(KL_TYPE_F32, 0.5));
  g_autoptr(KlRig) rig = kl_rig_new_full(program, NULL, planned);
  for (int i = 1; i <= CYCLES; i++) {
    kl_rig_set(rig, "пв2", i);
    kl_rig_run(rig, 1);
    kl_runtime_forget_past(rig->runtime);
    g_assert_cmpint(kl_journal_get_length(kl_runtime_get_journal(rig->runtime)), <, CYCLES / 5);
  }
  kl_assert_value(rig, "пв1", CYCLES + 0.5);
}

static void assert_news(GArray *troubles, int64_t now_us, const char *expected) {
  g_autoptr(GString) news = g_string_new(NULL);
  bool is_over = false;
  for (char *text; (text = kl_troubles_take_news(troubles, now_us, &is_over)) != NULL; g_free(text))
    g_string_append_printf(news, "%c%s", is_over ? '-' : '+', text);
  g_assert_cmpstr(news->str, ==, expected);
}

static void test_troubles_do_not_flood(void) {
  g_autoptr(GArray) troubles = kl_troubles_new();
  for (int i = 0; i < 100; i++) {
    kl_troubles_note(troubles, 1, "steady");
    kl_troubles_note(troubles, 2, "brief");
    kl_troubles_note(troubles, 2, NULL);
    assert_news(troubles, i, i == 0 ? "+steady+brief-brief" : "");
  }
  kl_troubles_note(troubles, 2, "lasting");
  assert_news(troubles, KL_TROUBLE_QUIET_US - 1, "");
  kl_troubles_note(troubles, 1, NULL);
  assert_news(troubles, KL_TROUBLE_QUIET_US, "-steady+lasting");
  g_assert_cmpuint(troubles->len, ==, 1);
  for (size_t subject = 0; subject < 1000; subject++)
    kl_troubles_note(troubles, subject, "many");
  g_assert_cmpuint(troubles->len, ==, KL_MOST_TROUBLES);
}

int main(int argc, char **argv) {
  g_autofree char *folder = g_strconcat(g_getenv("KLAPAN_BUILD_ROOT"), "/tests/drivers/host", NULL);
  g_setenv("KLAPAN_DRIVER_PATH", folder, TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/hub/mixed-boards", test_mixed_boards);
  g_test_add_func("/hub/conversions", test_conversions);
  g_test_add_func("/hub/lost-link", test_lost_link);
  g_test_add_func("/hub/safe-values", test_safe_values);
  g_test_add_func("/hub/pulses", test_pulses);
  g_test_add_func("/hub/pulse-with-no-link", test_pulse_with_no_link);
  g_test_add_func("/hub/forces", test_forces);
  g_test_add_func("/hub/new-runtime", test_new_runtime);
  g_test_add_func("/hub/server", test_server);
  g_test_add_func("/hub/troubles-do-not-flood", test_troubles_do_not_flood);
  g_test_add_func("/hub/forgetting", test_forgetting);
  return g_test_run();
}
