/* Building a mimic panel in the studio. */
#include "tests/window/driver.h"
#include "ui/mimic-editor/kl-mimic-tab.h"

static KlDocument *get_document(KlDriver *driver) {
  KlMimicTab *tab = KL_MIMIC_TAB(kl_driver_find(driver, "KlMimicTab", NULL));
  return kl_mimic_draft_get_document(kl_mimic_tab_get_draft(tab));
}

static bool has_text(KlDriver *driver, const char *part) {
  g_autofree char *text = kl_document_dup_text(get_document(driver));
  return strstr(text, part) != NULL;
}

static bool form_says(KlDriver *driver, const char *text) {
  return kl_driver_find(driver, "KlMimicForm", text) != NULL;
}

static void assert_checks(const char *project) {
  const char *arguments[] = { g_getenv("KLAPAN"), "check", project, NULL };
  g_autoptr(GSubprocess) check = g_subprocess_newv(arguments, G_SUBPROCESS_FLAGS_NONE, NULL);
  g_assert_true(g_subprocess_wait_check(check, NULL, NULL));
}

static void test_building(KlDriver *driver, const void *data) {
  kl_driver_write(driver, "main.krg",
                  "Программа Главная\nПеременные Начало Лог Runs Конец\n"
                  "Начало\n  Runs = 1\nКонец\n");
  kl_driver_write(driver, "project.xml",
                  "<project version='1' name='P'><programs><program file='main.krg'/></programs>"
                  "</project>");
  kl_driver_open(driver, driver->folder);
  KL_WAIT(driver, kl_driver_find(driver, "KlEditor", NULL) != NULL);
  g_action_group_activate_action(G_ACTION_GROUP(driver->window), "add-panel", NULL);
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  kl_driver_type(driver, "pumps");
  kl_driver_answer(driver, "New Mimic Panel", "Create");
  KL_WAIT(driver, form_says(driver, "Order"));
  KL_WAIT(driver, kl_driver_find(driver, "KlLinkList", "pumps.mimic") != NULL);

  kl_driver_press(driver, "alt+p Right Return");
  KL_WAIT(driver, has_text(driver, "<pump") && form_says(driver, "must be filled in"));
  kl_driver_press(driver, "Return");
  kl_driver_type(driver, "Runs > 0");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, has_text(driver, "running=\"Runs") && !form_says(driver, "must be filled in"));
  kl_driver_type(driver, "Missing");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, form_says(driver, "Missing"));
  kl_workbench_show_problems(KL_WORKBENCH(kl_driver_find(driver, "KlWorkbench", NULL)));
  KL_WAIT(driver, kl_driver_find(driver, "KlLinkList", "Missing") != NULL);

  kl_driver_press(driver, "ctrl+z");
  KL_WAIT(driver, has_text(driver, "running=\"Runs") && !form_says(driver, "Missing"));
  kl_driver_press(driver, "ctrl+s");
  KL_WAIT(driver, !kl_document_is_modified(get_document(driver)));
  g_autofree char *text = kl_document_dup_text(get_document(driver));
  g_assert_true(kl_driver_file_is(driver, "mimics/pumps.mimic", text));
  assert_checks(driver->folder);
  kl_driver_press(driver, "ctrl+w");
  KL_WAIT(driver, kl_driver_find(driver, "KlMimicTab", NULL) == NULL);
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/mimic-editor/building", test_building);
  return g_test_run();
}
