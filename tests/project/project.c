#include "engine/project/project.h"

#include "simio/plant/plant.h"
#include "tests/support/scratch.h"

#include <unistd.h>

#define PROGRAMS "<programs><program file='main.krg'/></programs>"
#define WITH(line) "<project version='1'>" PROGRAMS "\n" line "\n</project>"

static KlProject *open_project(KlScratch *scratch, const char *xml, const char *problems) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlProject *project =
      kl_project_open(kl_scratch_write(scratch, "p/project.xml", xml), diagnostics);
  g_assert_cmpstr(kl_scratch_list(scratch, diagnostics), ==, problems);
  return project;
}

static void test_settings(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlProject) project = open_project(
      scratch,
      "<project version='1' name='А &amp; Б'><description> <![CDATA[<1>]]> &lt; </description>"
      "<cycle period='2s' loop-limit='50'/><platform name='controller-7.1'/>"
      "<variables file='v.csv'/><programs><program file='б.krg'/><program file='lib\\а.KRG'/>"
      "</programs><attributes><attribute kind='ВА' number='26' name='код' type='Цел16'/>"
      "<attribute kind='ВА' number='15' field='high_alarm'/></attributes>\n"
      "<simulation><any thing='1'/></simulation><trend><pen variable='ВА1'/></trend></project>",
      "");
  g_assert_cmpstr(project->name, ==, "А & Б");
  g_assert_cmpstr(project->description, ==, "<1> <");
  g_assert_cmpint(project->period_us, ==, 2000000);
  g_assert_cmpint(project->loop_limit, ==, 50);
  g_assert_cmpint(project->platform.version, ==, KL_PLATFORM_VERSION(7, 1));
  g_assert_cmpstr(project->variables_path, ==, kl_scratch_path(scratch, "p/v.csv"));
  g_assert_cmpstr(project->programs->pdata[1], ==, kl_scratch_path(scratch, "p/lib/а.KRG"));
  g_assert_cmpstr(project->pens->pdata[0], ==, "ВА1");
  const KlAttributeTable *table = project->attributes;
  g_assert_cmpint(kl_attribute_table_find(table, KL_POINT_ANALOG_INPUT, "код", false)->number, ==,
                  26);
  g_assert_cmpint(kl_attribute_table_find(table, KL_POINT_ANALOG_INPUT, "а15", false)->field, ==,
                  offsetof(KlPassport, high_alarm));
  const KlXmlElement *element = project->simulation->pdata[0];
  g_assert_cmpstr(g_hash_table_lookup(element->attributes, "thing"), ==, "1");
  g_assert_cmpint(kl_origin_get_start(element->origin).column, ==, 13);
}

static void test_errors(void) {
  static const char *const cases[][2] = {
    { "", "1:1 bad-xml" },
    { "<project version='1'>\n<a></b>", "2:8 bad-xml" },
    { "<!DOCTYPE project [<!ENTITY e SYSTEM 'main.krg'>]>" WITH("&e;"), "1:1 bad-xml" },
    { "<project>" PROGRAMS "</project>", "1:1 not-a-project" },
    { "\n<project version='2'><cycle period='soon'/></project>", "2:1 newer-version" },
    { "<project version='1'/>", "1:1 no-programs" },
    { WITH("<cycle period='0s'/><platform/>"), "2:1 bad-setting; 2:21 bad-setting" },
    { WITH("<cycle loop-limit='0'/>"), "2:1 bad-setting" },
    { WITH(PROGRAMS), "2:1 duplicate-element" },
    { WITH("<attributes><attribute kind='ВА' number='14' type='Лог'/></attributes>"),
      "2:13 bad-setting" },
    { WITH("<variables file='../v.csv'/>"), "2:1 bad-setting" },
    { WITH("<variables file='/v.csv'/>"), "2:1 bad-setting" },
    { WITH("<variables file='out/v.csv'/>"), "2:1 bad-setting" },
    { WITH("<variables file='broken'/>"), "2:1 bad-setting" },
  };
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  kl_scratch_write(scratch, "p/main.krg", "");
  g_assert_no_errno(symlink("..", kl_scratch_path(scratch, "p/out")));
  g_assert_no_errno(symlink("../missing", kl_scratch_path(scratch, "p/broken")));
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    g_assert_null(open_project(scratch, cases[i][0], cases[i][1]));
}

static void test_nesting_limit(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(GString) xml = g_string_new(NULL);
  for (int i = 0; i < 1000; i++)
    g_string_append(xml, "<a>\n");
  g_assert_null(open_project(scratch, xml->str, "201:1 bad-xml"));
}

#define HEAD \
  "<project  version='1'>\r\n\t<future a='1'/><!-- \xED\xE0\xF1\xEE\xF1 -->\r\n\t<programs>"
#define FIRST "\r\n\t\t<program file='main.krg'/> <!-- first -->"
#define TAIL "\r\n\t</programs>\r\n</project>\r\n"

static void test_add_program(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlProject) project = open_project(scratch, HEAD FIRST TAIL, "2:2 unknown-element");
  kl_scratch_write(scratch, "p/main.krg", "Программа А Начало Конец");
  g_assert_true(kl_project_add_program(project, "lib/a&b.krg", NULL));
  static const char *const refused[] = { "./main.krg", "../x.krg", "x.txt", "", "насос³.krg" };
  for (size_t i = 0; i < G_N_ELEMENTS(refused); i++)
    g_assert_false(kl_project_add_program(project, refused[i], NULL));
  g_assert_false(g_file_test(kl_scratch_path(scratch, "p/насос³.krg"), G_FILE_TEST_EXISTS));
  g_assert_cmpstr(kl_scratch_read(scratch, "p/project.xml"), ==,
                  HEAD FIRST "\r\n\t\t<program file=\"lib/a&amp;b.krg\"/>" TAIL);

  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProgram) program = kl_project_build(project, NULL, &kl_plant_service, diagnostics);
  g_assert_cmpstr(kl_scratch_list(scratch, diagnostics), ==, "");
  g_assert_cmpuint(kl_program_get_tree(program)->entries->len, ==, 2);
}

static void test_add_diagram(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlProject) project = open_project(scratch, WITH(""), "");
  kl_scratch_write(scratch, "p/main.krg", "Программа А Начало Конец");
  g_assert_true(kl_project_add_program(project, "насос 2.xml", NULL));
  g_assert_false(kl_project_add_program(project, "project.xml", NULL));
  g_assert_false(kl_project_add_program(project, "lib/Project.XML", NULL));

  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProgram) program = kl_project_build(project, NULL, &kl_plant_service, diagnostics);
  g_assert_cmpstr(kl_scratch_list(scratch, diagnostics), ==, "");
  const KlUnit *added = kl_program_get_tree(program)->entries->pdata[1];
  g_assert_cmpstr(added->name.text, ==, "Программа_насос_2");

  kl_scratch_write(scratch, "p/programs.lst", "project\nproject.xml\n");
  g_assert_null(kl_project_open(project->path, diagnostics));
  g_assert_cmpstr(kl_scratch_list(scratch, diagnostics), ==, "1:1 missing-program; 2:1 bad-path");
}

static void test_edited_text_stands_in(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlProject) project = open_project(scratch, WITH(""), "");
  g_autoptr(KlSource) source =
      kl_source_new(kl_scratch_path(scratch, "p/./main.krg"), "Программа А Начало Конец");
  g_autoptr(GPtrArray) edited = g_ptr_array_new();
  g_ptr_array_add(edited, source);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProgram) program = kl_project_build(project, edited, &kl_plant_service, diagnostics);
  g_assert_nonnull(program);
  g_assert_null(kl_project_build(project, NULL, &kl_plant_service, diagnostics));
  g_assert_cmpstr(kl_scratch_list(scratch, diagnostics), ==, "1:1 file");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/project/settings", test_settings);
  g_test_add_func("/project/errors", test_errors);
  g_test_add_func("/project/nesting-limit", test_nesting_limit);
  g_test_add_func("/project/add-program", test_add_program);
  g_test_add_func("/project/add-diagram", test_add_diagram);
  g_test_add_func("/project/edited-text-stands-in", test_edited_text_stands_in);
  return g_test_run();
}
