/* Which passports leave the queue, and when (section 10.1). */
#include "engine/project/project.h"
#include "simio/plant/plant.h"
#include "tests/support/rig.h"
#include "tests/support/scratch.h"

typedef struct {
  KlIo base;
  GString *log;
} Listener;

static void note_passport(KlIo *io, KlIoMemory memory, const KlSentPassport *sent) {
  g_autofree char *name = kl_point_id_format(sent->id);
  g_string_append_printf(((Listener *)io)->log, "%d:%s=%g ",
                         (int)kl_image_header(memory.image)->cycle, name,
                         kl_passport_get_value(&sent->passport, sent->id.kind));
}

/* Twelve cycles of 400 ms. */
static void expect_sent(const char *settings, const char *first_cycle, const char *expected) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autofree char *xml = g_strconcat("<project version='1'><variables file='v.csv'/><programs>"
                                     "<program file='a.krg'/></programs>",
                                     settings, "</project>", NULL);
  g_autofree char *text =
      g_strconcat("Программа П Начало Если !пл1 { пл1 = 1 ", first_cycle, " } Конец", NULL);
  kl_scratch_write(scratch, "project.xml", xml);
  kl_scratch_write(scratch, "a.krg", text);
  kl_scratch_write(scratch, "v.csv", "name,board,input\nВА1\nВД1\nРВ1\nДВ1\nАВ1,1,1\n");
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProject) project = kl_project_open(scratch->folder, diagnostics);
  g_autoptr(KlProgram) program = kl_project_build(project, NULL, &kl_plant_service, diagnostics);
  g_assert_nonnull(program);

  static const KlIoBackend backend = { .id = "listener", .send_passport = note_passport };
  g_autoptr(GString) log = g_string_new(NULL);
  Listener listener = { { &backend }, log };
  KlRig rig = { .runtime = kl_runtime_new(program, &(KlRuntimeSettings){ .period_us = 400000 },
                                          &listener.base, NULL) };
  kl_rig_run(&rig, 12);
  kl_runtime_free(rig.runtime);
  g_assert_cmpstr(g_strchomp(log->str), ==, expected);
}

static void test_kinds(void) {
  expect_sent("", "ПосВА(1) ПосВД(1) ПосРВ(1) ПосДВ(1) ПосАВ(1) ПосПР(6, 1) ПосПР(4, 1) ПосВА(2)",
              "1:ВА1=0 1:ВД1=0 1:РВ1=0 1:ДВ1=0 2:АВ1=0 2:ДВ1=0");
}

/* The manual's example: a poll of 1200 ms takes a passport once in three cycles. */
static void test_controller(void) {
  expect_sent("<server poll='1200ms'/>", "Для к1[1…12] { РВ1 = к1 ПосРВ(1) }",
              "3:РВ1=3 6:РВ1=4 9:РВ1=5 12:РВ1=6");
}

static void test_station(void) {
  expect_sent("<platform name='station-2.2'/><server poll='2s'/>",
              "ПосВА(1) АВ1 = 1 ПосАВ(1) АВ1 = 2", "5:АВ1=2");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/queue/kinds", test_kinds);
  g_test_add_func("/queue/controller", test_controller);
  g_test_add_func("/queue/station", test_station);
  return g_test_run();
}
