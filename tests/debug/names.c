/* Block memory by name, and the cross-reference. */
#include "engine/debug/references.h"
#include "engine/vm/instances.h"
#include "tests/debug/desk.h"

static const char text[] =
    "Программа Главная Начало\n"                   /* 1 */
    "  пл1 = ТЗ(7, 1, 9)\n"                        /* 2 */
    "  пл2 = ТЗ(пл1, 9) | ТЗ(1, 2)\n"              /* 3 */
    "  Для к1[1..3] { пл3 = ТЗ(к1, к1 = 2, 9) }\n" /* 4 */
    "  Если пл1 { Задать(пл1) }\n"                 /* 5 */
    "Конец\n"                                      /* 6 */
    "Функция Задать Входные_Переменные Начало Лог х Конец Начало пл1 = х Конец\n";

static void test_fields(void) {
  g_autoptr(KlRig) rig = kl_rig_new(text);
  kl_rig_run(rig, 5);
  g_autoptr(GArray) instances = kl_program_list_instances(rig->program);
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < instances->len; i++)
    g_string_append_printf(names, "%s ", g_array_index(instances, KlInstance, i).name);
  g_assert_cmpstr(names->str, ==, "ТЗ[7] Главная.ТЗ@3 Главная.ТЗ@3[2] ТЗ ");
  kl_assert_value(rig, "ТЗ[7].Прошло", 4);
  kl_assert_value(rig, "тз@3.elapsed", 0);
  kl_assert_value(rig, "Главная.ТЗ@3[2].Прошло", 2);
  kl_assert_value(rig, "ТЗ[1].Прошло", 0);
  kl_assert_value(rig, "ТЗ[2].Прошло", 4);
  g_autoptr(KlExpression) sum =
      kl_expression_new(rig->program, "ТЗ[7].Прошло+ТЗ@3[2].Прошло", NULL, NULL);
  g_assert_cmpfloat(kl_expression_evaluate(sum, kl_runtime_get_image(rig->runtime)).f32, ==, 6);

  static const char *const wrong[] = { "ТЗ[4].Прошло",  "ТЗ[7]", "ТЗ[7].Нет", "Задать.ТЗ@3.Прошло",
                                       "Фил[7].Прошло", "@",     "[" };
  for (size_t i = 0; i < G_N_ELEMENTS(wrong); i++) {
    KlPlace place;
    g_autoptr(GError) error = NULL;
    g_assert_false(kl_program_find(rig->program, wrong[i], NULL, &place, &error));
    g_assert_nonnull(error);
  }
}

static void expect_references(const KlRig *rig, const char *name, const char *expected) {
  g_autoptr(GArray) references = kl_program_list_references(rig->program, kl_rig_find(rig, name));
  g_autoptr(GString) found = g_string_new(NULL);
  for (guint i = 0; i < references->len; i++) {
    const KlReference *reference = &g_array_index(references, KlReference, i);
    g_string_append_printf(found, "%s%d ", reference->writes ? "w" : "r",
                           kl_origin_get_start(reference->origin).line);
  }
  g_assert_cmpstr(g_strchomp(found->str), ==, expected);
}

static void test_references(void) {
  g_autoptr(KlRig) rig = kl_rig_new(text);
  expect_references(rig, "пл1", "w2 r3 r5 r5 w7");
  expect_references(rig, "к1", "w4 r4 r4");
  expect_references(rig, "Задать.х", "w5 r7");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/names/fields", test_fields);
  g_test_add_func("/names/references", test_references);
  return g_test_run();
}
