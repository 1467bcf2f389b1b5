/* The files that a project is built from. Each input stands in for one file of a sound project. */
#include "engine/points/point-columns.h"
#include "engine/points/point-table.h"
#include "engine/project/inputs.h"
#include "simio/drivers/host/modules.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/workbench.h"
#include "tests/support/rig.h"

typedef struct {
  const char *project, *name;
} Slot;

#define INPUTS "входы.csv"

static const Slot project_slots[] = {
  { KL_SAMPLE_PROJECT, "project.xml" },
  { KL_SAMPLE_PLANT, "project.xml" },
};
static const Slot table_slots[] = {
  { KL_SAMPLE_PROJECT, INPUTS },
  { KL_SAMPLE_PROJECT, "объём.csv" },
  { KL_SAMPLE_PROJECT, "плотность.csv" },
  { KL_SAMPLE_PROJECT, "события.csv" },
};
static const Slot list_slots[] = {
  { KL_SAMPLE_PROJECT, "programs.lst" },
  { KL_SAMPLE_PROJECT, "PlaySound.ini" },
  { KL_SAMPLE_PROJECT, "ведомость.txt" },
  { KL_SAMPLE_PROJECT, "sounds/Гудок.wav" },
};

static void *copy_projects(void) {
  KlScratch *scratch = kl_scratch_new();
  kl_workbench_copy(KL_SAMPLE_PROJECT, kl_scratch_path(scratch, KL_SAMPLE_PROJECT));
  kl_workbench_copy(KL_SAMPLE_PLANT, kl_scratch_path(scratch, KL_SAMPLE_PLANT));
  return scratch;
}

/* With only what the small files need, so that it builds sooner. */
static void *copy_lean_project(void) {
  KlScratch *scratch = copy_projects();
  kl_scratch_write(
      scratch, KL_SAMPLE_PROJECT "/project.xml",
      "<project version='1'><programs><program file='наработка.st'/>"
      "<program file='главная программа.krg'/></programs>"
      "<tables><curve number='1' file='объём.csv'/><surface number='1' file='плотность.csv'/>"
      "</tables><dictionaries><dictionary file='события.csv'/></dictionaries>"
      "<documents><document number='1' template='ведомость.txt'/></documents><archive>"
      "<recorder number='1' period='1s'><pen variable='ВА1'/><pen variable='пц1'/></recorder>"
      "<recorder number='2' kind='derived' source='1' period='2s'><pen source='1'/></recorder>"
      "</archive></project>");
  kl_scratch_write(scratch, KL_SAMPLE_PROJECT "/главная программа.krg",
                   "Программа Главная Начало пц1 = пц1 + 1\n"
                   "пв1 = НЛн2(1, РВ1 + пц1) + НЛн3(1, РВ3, ВА1 + пц1 * 60)\n"
                   "Сообщение2(10, 1, 1, 1, РВ1) ПрЗвук(1, 0) ППД(1) Вызов(1) Конец\n");
  kl_scratch_write(scratch, KL_SAMPLE_PROJECT "/вызываемая.krg", "Программа Вторая Начало Конец\n");
  return scratch;
}

static bool run_slot(const KlScratch *scratch, const Slot *slots, guint count, KlFuzzInput input) {
  const Slot *slot = &slots[kl_fuzz_take_choice(&input, count)];
  g_autofree char *original = g_build_filename(slot->project, slot->name, NULL);
  g_autofree char *folder = g_build_filename(scratch->folder, slot->project, NULL);
  g_autofree char *path = g_build_filename(folder, slot->name, NULL);
  kl_workbench_write(path, input);

  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlWorkbench) built = kl_workbench_build(folder, diagnostics);
  bool is_accepted = built->program != NULL;
  if (is_accepted && g_str_equal(slot->name, INPUTS))
    is_accepted = kl_inputs_read(path, built->program, built->project->period_us, built->journal,
                                 diagnostics);
  kl_fuzz_check_diagnostics(diagnostics, is_accepted);
  if (is_accepted)
    kl_workbench_try(built->program, built->journal, built->project->period_us);
  kl_workbench_copy(original, path);
  return is_accepted;
}

static void seed_slots(GPtrArray *seeds, const Slot *slots, guint count) {
  for (guint i = 0; i < count; i++) {
    g_autofree char *path = g_build_filename(slots[i].project, slots[i].name, NULL);
    kl_seeds_add_files(seeds, (char[]){ (char)('0' + i), '\0' }, path);
  }
}

static bool run_project(void *scratch, KlFuzzInput input) {
  return run_slot(scratch, project_slots, G_N_ELEMENTS(project_slots), input);
}

/* A project for any element to go in. It is of the second slot, which has no programs.lst. */
#define BARE_START                                                  \
  "1<project version=\"1\">\n<variables file=\"variables.csv\"/>\n" \
  "<programs><program file=\"counter.krg\"/></programs>\n"
#define BARE_END "</project>\n"

static void append_options(GString *xml, const KlDriverOption *option) {
  for (; option != NULL && option->name != NULL; option++)
    if (option->usual != NULL || option->is_required)
      g_string_append_printf(xml, "\n  %s=\"%s\"", option->name,
                             option->usual != NULL ? option->usual : "1");
}

static void seed_role(GPtrArray *seeds, const char *driver, const KlDriverRole *role,
                      bool is_server) {
  if (role == NULL)
    return;
  const char *tag = is_server ? "server" : "device";
  g_autoptr(GString) xml = g_string_new(NULL);
  g_string_printf(xml, "<hardware><%s name=\"a\" driver=\"%s\" %s", tag, driver,
                  is_server ? "" : "boards=\"1-3\"");
  append_options(xml, role->options);
  g_string_append(xml, ">\n<channel variable=\"ВА1\"");
  append_options(xml, role->channel_options);
  g_string_append_printf(xml, "/>\n</%s></hardware>\n" BARE_END, tag);
  kl_seeds_add(seeds, BARE_START, xml->str, xml->len);
}

static void seed_project(GPtrArray *seeds) {
  seed_slots(seeds, project_slots, G_N_ELEMENTS(project_slots));
  kl_seeds_add_examples(seeds, "xml", BARE_START, BARE_END);
  g_auto(GStrv) names = kl_modules_list();
  for (char **name = names; *name != NULL; name++) {
    const KlDriver *driver = kl_module_load(*name, NULL);
    seed_role(seeds, *name, driver->device, false);
    seed_role(seeds, *name, driver->server, true);
  }
}

static bool run_tables(void *scratch, KlFuzzInput input) {
  return run_slot(scratch, table_slots, G_N_ELEMENTS(table_slots), input);
}

static void seed_tables(GPtrArray *seeds) {
  static const char timed[] = "Входы\r\nвремя;РВ1;ВА1;\"shift\";last.marks[2]\r\n"
                              "0,5;1 234,5;да;\"a;\"\"b\";-3\r\n2s;nan;;;0x10\r\n";
  seed_slots(seeds, table_slots, G_N_ELEMENTS(table_slots));
  kl_seeds_add(seeds, "0", timed, strlen(timed));
  kl_seeds_add_files(seeds, "3", "projects/*/events.csv");
}

static bool run_lists(void *scratch, KlFuzzInput input) {
  return run_slot(scratch, list_slots, G_N_ELEMENTS(list_slots), input);
}

static void seed_lists(GPtrArray *seeds) {
  seed_slots(seeds, list_slots, G_N_ELEMENTS(list_slots));
  kl_seeds_add_files(seeds, "2", "projects/*/*.txt");
}

/* With a program that needs no row, so that any table can run. */
static bool run_variables(void *fixture, KlFuzzInput input) {
  g_autoptr(KlSource) source = kl_fuzz_decode(input, "variables.csv");
  if (source == NULL)
    return false;
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlPointTable) table = kl_point_table_parse(source, diagnostics);
  const KlAnalysisOptions options = { .points = table };
  g_autoptr(KlProgram) program =
      table != NULL ? kl_rig_try_compile(KL_RIG_PATH, "пв1 = 1", &options, diagnostics) : NULL;
  kl_fuzz_check_diagnostics(diagnostics, program != NULL);
  if (program != NULL)
    kl_workbench_try(program, NULL, G_USEC_PER_SEC);
  return program != NULL;
}

/* Each column by itself, for each kind of variable. */
static void seed_variables(GPtrArray *seeds) {
  kl_seeds_add_files(seeds, "", "projects/*/variables.csv");
  kl_seeds_add_files(seeds, "", KL_SAMPLE_PROJECT "/переменные.csv");
  for (int column = 1; column < kl_point_column_count(); column++) {
    g_autofree char *seed =
        g_strdup_printf("name;min;max;%s\nВА1;0;100;2\nАВ1;0;100;1\nРВ1;0;1;\nВД1;;;1\nДВ1;;;1\n",
                        kl_point_column_get_heading(column, column % 2 == 0));
    kl_seeds_add(seeds, "", seed, strlen(seed));
  }
}

static void remove_copies(void *scratch) { kl_scratch_free(scratch); }

const KlFuzzTarget kl_fuzz_project = { "project", .add_seeds = seed_project, copy_projects,
                                       remove_copies, run_project };
const KlFuzzTarget kl_fuzz_tables = { "tables", .add_seeds = seed_tables, copy_lean_project,
                                      remove_copies, run_tables };
const KlFuzzTarget kl_fuzz_lists = { "lists", .add_seeds = seed_lists, copy_lean_project,
                                     remove_copies, run_lists };
const KlFuzzTarget kl_fuzz_variables = { "variables", .add_seeds = seed_variables,
                                         .run = run_variables };
